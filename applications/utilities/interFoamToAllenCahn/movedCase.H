// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_movedCase_H
#define twoScale_movedCase_H

#include "volFields.H"

namespace Foam
{
namespace twoScale
{

//- An interFoam case on its way into a folder for allenCahnFoam. The old case is only
//  read.
class movedCase
{
    const fvMesh& mesh_;
    const fileName from_, to_;
    const dictionary properties_;
    wordList phases_;

    //- interFoam's name of alpha, such as alpha.water
    word alphaName_;

    //- A file's bytes, with that name changed to alpha
    std::string renamed(const fileName& file) const;

    //- A field's file at the start, without its header
    dictionary fieldEntries(const word& name) const;

    void write(const fileName& name, const dictionary& entries) const;

    // Defined in movedCase.C
    void copyFiles();

    // Defined in movedFluids.C
    void convertWall(dictionary& condition, const word& patch);
    scalar writeAlpha();
    scalar speedScale(scalar densityContrast) const;
    void writeProperties(scalar width);

    // Defined in movedNumerics.C
    void writeControls();
    void writeSchemes();
    void writeSolution();

public:
    //- What has been chosen for the user, and what has been left behind
    std::vector<std::string> chosen, left;

    movedCase(const fvMesh& mesh, const fileName& to);

    void writeAll();
};

} // namespace twoScale
} // namespace Foam

#endif
