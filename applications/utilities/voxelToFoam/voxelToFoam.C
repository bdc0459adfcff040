// SPDX-License-Identifier: GPL-3.0-or-later

// Turns a segmented image into a mesh of its pore space and a runnable case.

#include "application.H"
#include "atomicFile.H"
#include "caseFiles.H"
#include "fields.H"
#include "fluidDistribution.H"
#include "fluids.H"
#include "imageOptions.H"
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
        diffuse(signedDistance(cellGraph(theCase.mesh()), inFluid1), 0, width / 4);
    alpha->correctBoundaryConditions();
    writeObject(*alpha);
    Info << "Saturation of fluid 1 " << average(alpha->primitiveField()) << endl;
}

int run(const argList& args)
{
    const imageOptions options(args);
    const fileName folder(args.path());
    checkCaseIsNew(folder, args.found("overwrite"));

    poreImage image(options.request.file, readImage(options.request), options.rule);
    if (options.coarsen > 1)
    {
        image.coarsen(options.coarsen);
    }
    if (options.periodic)
    {
        image.checkPeriodic("Use -boundary mirror.");
    }
    const scalar totalPorosity = image.porosity();
    const poreImage::connectivity found = image.dropClosedPores(options.periodic);
    if (options.refine > 1)
    {
        image.refine(options.refine);
    }
    checkMeshSize(image);
    Info << "Image of " << image.voxels.dims << " voxels of " << options.voxelSize
         << " m" << nl << describeConnectivity(totalPorosity, image, found).c_str()
         << flush;

    // The old case goes only when the new mesh is safely on the disk.
    const fileName draft(folder / ".polyMesh");
    writeVoxelMesh(image, options.voxelSize, options.periodic, draft);
    if (args.found("overwrite"))
    {
        clearCase(folder);
    }
    writeCaseFiles(folder, image, options.voxelSize, totalPorosity, found.percolates);
    publishFolder(draft, folder / "constant/polyMesh");
    mkDir(folder / "0");
    if (!options.rule.fluid1Values.empty())
    {
        writeAlpha(folder, image);
    }
    Info << "Wrote " << label(image.nPores()) << " cells to " << folder.c_str()
         << ". Next: cellStokesFoam, or relPermSweep." << nl << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Mesh the pore space of a segmented image, and write a case for "
                     "cellStokesFoam and relPermSweep.");
    argList::noParallel();
    imageOptions::declare();
    return runApplication(argc, argv, run);
}
