// SPDX-License-Identifier: GPL-3.0-or-later

// Measures, samples or prepares to mesh the cell that a surface describes.

#include "application.H"
#include "atomicFile.H"
#include "input.H"
#include "runRecord.H"
#include "surfaceMeshing.H"
#include "dimensionSets.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

int run(const argList& args)
{
    lockCase(args.path());
    const surfaceCell cell(args.path());
    if (args.found("survey"))
    {
        const auto& bodies = cell.bodies().all();
        if (std::any_of(
                bodies.begin(), bodies.end(),
                [](const surfaceBodies::body& one) { return one.open; }))
        {
            Info << "The surface is open where the box cuts it. Its triangles are "
                    "taken to face "
                    "outwards; if the porosity comes out as its complement, change "
                    "'inside'."
                 << endl;
        }
        Info << cell.facts().c_str() << endl;
    }
    else if (args.found("voxels"))
    {
        const voxelGrid<std::uint8_t> solid(
            cell.sample(args.get<labelVector>("voxels")));
        writeText(
            args.path() / ".draft/voxels.raw",
            std::string(solid.values.begin(), solid.values.end()));
    }
    else
    {
        const label refinement = cell.dict.found("refinement")
            ? label(readNonNegative(cell.dict, "refinement", dimless))
            : 0;
        prepareMeshing(
            cell, args.path(),
            args.found("cells") ? args.get<scalar>("cells")
                                : readPositive(cell.dict, "cells", dimless),
            args.getOrDefault("refinement", refinement));
    }
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "From system/surfaceCellDict and an STL or OBJ file, write what blockMesh and "
        "snappyHexMesh need to mesh the cell.");
    argList::noParallel();
    argList::addOption("cells", "n", "In place of the keyword 'cells'");
    argList::addOption("refinement", "n", "In place of the keyword 'refinement'");
    argList::addBoolOption("survey", "Only say what the surface is, in a line of JSON");
    argList::addOption(
        "voxels", "(nx ny nz)", "Only sample the solid, into .draft/voxels.raw");
    return runApplication(argc, argv, run);
}
