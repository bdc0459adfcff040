// SPDX-License-Identifier: GPL-3.0-or-later

// Meshes the pore space of an image case, and places its fluids on the mesh.
// voxelToFoam calls it.

#include "application.H"
#include "openCase.H"
#include "atomicFile.H"
#include "diffuseProfile.H"
#include "fields.H"
#include "fluids.H"
#include "imageCase.H"
#include "input.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "morphology.H"
#include "runRecord.H"
#include "voxelMesh.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- A flood's alpha is already there, and keeps its boundary conditions.
void placeFluids(const fileName& folder, const UList<bool>& inFluid1, const bool floods)
{
    openCase theCase(folder);
    const dictionary properties(readTransportProperties(theCase.time()));
    if (floods)
    {
        // This warns of values in a laboratory's units.
        const fluids checked(properties);
    }
    autoPtr<volScalarField> alpha(
        floods ? readField<volScalarField>("alpha", theCase.mesh(), dimless)
               : newField<scalar>("alpha", theCase.mesh(), dimless));

    // The equilibrium profile is 1/(1 + exp(4 distance/width)); see profile().
    const scalar thickness = readInterfaceWidth(properties) / 4;
    const scalarField distance(signedDistance(cellGraph(theCase.mesh()), inFluid1));
    alpha->primitiveFieldRef() =
        diffuse(keepingVolume(distance, thickness, theCase.mesh()), 0, thickness);
    alpha->correctBoundaryConditions();
    writeObject(*alpha);
    Info << "Saturation of fluid 1 " << average(alpha->primitiveField()) << endl;
}

int run(const argList& args)
{
    lockCase(args.path());
    if (exists(args.path() / "constant/polyMesh"))
    {
        refuse(args.path(), "already holds a mesh. Name another folder with -case.");
    }
    DynamicList<bool> inFluid1;
    {
        const imageCase image(args.path() / args[1]);
        if (image.holdsFluids())
        {
            checkMemory(
                image.folder(), "placing the fluids on its mesh",
                bytesToPlaceFluids * image.nPores, "Use -noMesh, -crop or -coarsen.");
            const voxelMask fluid1(image.readFluid1());
            image.pores.forEachAddress([&](const voxelAddress at)
                                       { inFluid1.append(fluid1[at]); });
        }
        writeVoxelMesh(
            image, args.path() / "constant/polyMesh",
            args.found("flood") ? args["flood"][0] - 'x' : -1,
            args.getOrDefault<label>("reservoir", 0));
    }
    if (!inFluid1.empty())
    {
        placeFluids(args.path(), inFluid1, args.found("flood"));
    }
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Give a case a mesh with a cell for each pore voxel of an image.");
    argList::addArgument(
        "imageCase", "The case that holds the image, from this case's folder");
    argList::noParallel();
    argList::addOption(
        "flood", "axis", "The ends of this axis are an inlet and an outlet");
    argList::addOption("reservoir", "n", "So many layers at each end are reservoirs");
    return runApplication(argc, argv, run);
}
