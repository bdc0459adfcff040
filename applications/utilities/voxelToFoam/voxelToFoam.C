// SPDX-License-Identifier: GPL-3.0-or-later

// Turns a segmented image into a runnable case, with a mesh of its pore space or
// with the image itself.

#include "application.H"
#include "atomicFile.H"
#include "caseFiles.H"
#include "floodCase.H"
#include "input.H"
#include "imageCase.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "voxelMesh.H"
#include "placeFluids.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void writeMeshCase(
    const argList& args, const imageOptions& options, const preparedImage& scan)
{
    const fileName folder(args.path());
    checkMeshSize(scan.image);
    const auto cells = double(scan.image.nPores());
    if (!options.rule.fluid1Values.empty())
    {
        checkMemory(
            scan.image.file, "placing the fluids on its mesh",
            bytesToPlaceFluids * cells, "Use -noMesh, -crop or -coarsen.");
    }
    if (bytesToSolveCell * cells > availableMemory())
    {
        warn(
            "solving this mesh will need " + shown(bytesToSolveCell * cells / 1e9, 3)
            + " GB, which is more than this machine has. -noMesh needs a twentieth of "
              "that.");
    }

    // The old case goes only when the new one is safely on the disk.
    const fileName draft(folder / ".polyMesh");
    writeVoxelMesh(scan.image, scan.image.voxelSize, options.periodic, draft);
    if (args.found("overwrite"))
    {
        clearCase(folder);
    }
    writeCaseFiles(
        folder, scan.image, scan.image.voxelSize, scan.totalPorosity,
        scan.found.percolates, options.depth);
    publishFolder(draft, folder / "constant/polyMesh");
    makeFolder(folder / "0");
    scan.picture.write(folder);
    if (!options.rule.fluid1Values.empty())
    {
        placeFluids(folder, scan.image, false);
    }
}

int run(const argList& args)
{
    const imageOptions options(args);
    const floodOptions flood(args, options);
    for (const std::string option : {"unresolved", "porosity"})
    {
        if (args.found(option) && !args.found("noMesh"))
        {
            refuse(
                options.request.file,
                '-' + option + " needs an image case. Add -noMesh.");
        }
    }
    checkCaseIsNew(args.path(), args.found("overwrite"));
    const preparedImage scan(options);
    if (options.flooded)
    {
        writeFloodCase(args.path(), scan, options, flood, args.found("overwrite"));
        return 0;
    }
    if (args.found("noMesh"))
    {
        curveSettings curve;
        curve.depth = options.depth;
        curve.axis = scan.plugAxis >= 0 ? direction(scan.plugAxis)
                                        : firstOpenAxis(scan.found.percolates);
        curve.directions = scan.plugAxis >= 0 ? vector::componentNames[curve.axis] : "";
        curve.chooseDisplacement(scan.image.voxels.dims);
        writeImageCase(
            args.path(), options, scan, imageCaseDictionaries(curve),
            args.found("overwrite"));
    }
    else
    {
        writeMeshCase(args, options, scan);
    }
    Info << "Wrote " << std::to_string(scan.image.nPores()).c_str()
         << (args.found("noMesh") ? " pore voxels to " : " cells to ")
         << args.path().c_str() << ". Next: cellStokesFoam, or relPermSweep." << nl
         << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Mesh the pore space of a segmented image, and write a case for "
                     "cellStokesFoam and relPermSweep; or with -boundary inletOutlet, "
                     "for allenCahnFoam.");
    argList::noParallel();
    imageOptions::declare();
    floodOptions::declare();
    argList::addBoolOption(
        "noMesh", "Keep the image in place of a mesh, which is faster and far smaller");
    return runApplication(argc, argv, run);
}
