// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceInput_H
#define twoScale_surfaceInput_H

#include "caseFiles.H"
#include "argList.H"

namespace Foam
{
namespace twoScale
{

//- An STL or OBJ file, and the flags that say how to mesh it
class surfaceInput
{
    const fileName file_;

    //- The entries of surfaceCellDict
    std::string settings_;

    //- The name of the case's copy of the file
    word copyName() const;

public:
    static void declare();

    //- Name those of the flags that a case with a mesh has no use for
    static void nameUnused(const argList& args);

    explicit surfaceInput(const argList& args);

    //- Digests of the file and of the flags
    dictionary digests() const;

    //- Copy the file into a case, with the dictionaries that mesh it. Of those that are
    //  there, the flags' is replaced if they are new, and snappyHexMesh's only if the
    //  case is to be overwritten.
    void write(const fileName& folder, bool isNew, bool overwrite) const;
};

} // namespace twoScale
} // namespace Foam

#endif
