// SPDX-License-Identifier: GPL-3.0-or-later

// Prepares blockMesh and snappyHexMesh for the cell that a surface describes.

#include "application.H"
#include "runRecord.H"
#include "surfaceCell.H"

int main(int argc, char* argv[])
{
    using namespace Foam;
    argList::addNote(
        "From system/surfaceCellDict and an STL or OBJ file, write what blockMesh and "
        "snappyHexMesh need to mesh a periodic or mirrored cell.");
    argList::noParallel();
    return twoScale::runApplication(
        argc, argv,
        [](const argList& args)
        {
            twoScale::lockCase(args.path());
            twoScale::surfaceCell(args.path()).write();
            return 0;
        });
}
