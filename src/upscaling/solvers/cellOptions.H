// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellOptions_H
#define twoScale_cellOptions_H

#include "argList.H"

namespace Foam
{
namespace twoScale
{

//- What a command line asks of a cellSolver
struct cellOptions
{
    //- The axes to solve along, such as "xz"; if empty, those of fvSolution, or all
    std::string directions;

    //- Whether to write the fields that are not written anyway
    bool writeFields = false;

    cellOptions() = default;
    explicit cellOptions(const argList& args);

    //- Offer -directions and -writeFields
    static void declare();
};

} // namespace twoScale
} // namespace Foam

#endif
