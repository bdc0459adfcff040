// SPDX-License-Identifier: GPL-3.0-or-later

// Turns a segmented image into a runnable case, with a mesh of its pore space or
// with the image itself.

#include "application.H"
#include "atomicFile.H"
#include "caseFiles.H"
#include "fields.H"
#include "fluidDistribution.H"
#include "fluids.H"
#include "imageCase.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "voxelMesh.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void writeAlpha(const fileName& folder, const poreImage& image)
{
    DynamicList<bool> inFluid1;
    for (const poreImage::phase voxel : image.voxels.values)
    {
        if (voxel != poreImage::solid)
        {
            inFluid1.append(voxel == poreImage::fluid1);
        }
    }
    openCase theCase(folder);
    const scalar width = readInterfaceWidth(readTransportProperties(theCase.time()));
    autoPtr<volScalarField> alpha(newField<scalar>("alpha", theCase.mesh(), dimless));
    alpha->primitiveFieldRef() =
        diffuseKeepingVolume(cellGraph(theCase.mesh()), inFluid1, width / 4);
    alpha->correctBoundaryConditions();
    writeObject(*alpha);
    Info << "Saturation of fluid 1 " << average(alpha->primitiveField()) << endl;
}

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
        scan.found.percolates);
    publishFolder(draft, folder / "constant/polyMesh");
    makeFolder(folder / "0");
    scan.picture.write(folder);
    if (!options.rule.fluid1Values.empty())
    {
        writeAlpha(folder, scan.image);
    }
}

int run(const argList& args)
{
    const imageOptions options(args);
    if (args.found("unresolved") && !args.found("noMesh"))
    {
        refuse(options.request.file, "-unresolved needs an image case. Add -noMesh.");
    }
    checkCaseIsNew(args.path(), args.found("overwrite"));
    const preparedImage scan(options);
    if (args.found("noMesh"))
    {
        curveSettings curve;
        curve.axis = scan.plugAxis >= 0 ? direction(scan.plugAxis)
                                        : firstOpenAxis(scan.found.percolates);
        curve.directions = scan.plugAxis >= 0 ? vector::componentNames[curve.axis] : "";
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
                     "cellStokesFoam and relPermSweep.");
    argList::noParallel();
    imageOptions::declare();
    argList::addBoolOption(
        "noMesh", "Keep the image in place of a mesh, which is faster and far smaller");
    return runApplication(argc, argv, run);
}
