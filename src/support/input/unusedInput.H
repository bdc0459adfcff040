// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_unusedInput_H
#define twoScale_unusedInput_H

#include "Time.H"

namespace Foam
{
namespace twoScale
{

//- What a solver reads of a case, beyond what OpenFOAM itself does. Lists hold words
//  with spaces between them.
struct usedInput
{
    //- Files in the folder constant
    std::string files;

    //- Keywords of controlDict, and of fvSolution
    std::string controls, solution;

    //- The fields that have a linear solver in fvSolution
    std::string solvers;

    //- The terms that have a scheme in fvSchemes, such as div(phi,alpha)
    std::string schemes;

    //- Name all other input in the log. A default scheme of the usual kind is passed
    //  over.
    void nameTheRest(const Time& runTime) const;
};

//- Name the entries of a file's dictionary that are not among the used ones, unless the
//  file refers to them by $
void nameOtherEntries(const dictionary& dict, const std::string& used);

//- Name some input that has no effect, and perhaps say why
void nameIgnored(const std::string& what, const std::string& reason = "");

} // namespace twoScale
} // namespace Foam

#endif
