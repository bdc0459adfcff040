// SPDX-License-Identifier: GPL-3.0-or-later

// Writes the phase field alpha that system/setPhaseFieldDict describes.

#include "application.H"
#include "openCase.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
#include "firstRefinement.H"
#include "fluidDistribution.H"
#include "fluids.H"
#include "fluidDisplacement.H"
#include "imageCase.H"
#include "input.H"
#include "parallel.H"
#include "memoryNeeds.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

void nameJump(const fluidDisplacement* displacement)
{
    if (displacement != nullptr && displacement->state().branch > 0
        && displacement->state().inJump && displacement->state().tellsJumps)
    {
        warn("this saturation lies within a jump, and has no equilibrium. The fluids "
             "are placed as they are on the way through it.");
    }
}

void placeOnImage(const fileName& folder, const dictionary& dict)
{
    const imageCase image(folder);
    image.checkMemoryFor(poreSample::bytesPerVoxel);
    checkImageDistribution(dict);
    fluidDisplacement displacement(sampleOf(image), dict, false, nullptr);
    const displacedState& state = displacement.moveTo(stateRequest(dict));
    nameJump(&displacement);
    image.writeFluid1(state.fluid1);
    Info << "Wrote constant/image/fluid1.raw: saturation " << state.saturation << nl
         << endl;
}

void placeOnMesh(fvMesh& mesh, const dictionary& dict)
{
    const scalar width = readInterfaceWidth(readTransportProperties(mesh.time()));

    autoPtr<volScalarField> alpha(readOrCreateAlpha(mesh, width));
    scalar growth = 0;
    const auto place = [&]
    {
        const cellGraph graph(mesh, patchRoles::ofCell(mesh));
        const periodicCell cell(graph);
        fluidDistribution distribution(cell, width);
        alpha->primitiveFieldRef() = distribution.alpha(dict);
        nameJump(distribution.displacement());
        alpha->correctBoundaryConditions();
        growth = distribution.growth;
    };
    place();
    refineFirstInterface(mesh, width, place);
    checkResolution(*alpha, width);
    writeObject(*alpha);

    if (growth != 0)
    {
        Info << "The shapes grew by " << growth << " m" << nl;
    }
    Info << "Wrote " << mesh.time().timeName() << "/alpha: saturation "
         << poreMean(mesh, *alpha) << ", interfacial area "
         << interfacialArea(*alpha, width) << " 1/m" << nl << endl;
}

int run(const argList& args)
{
    openCase theCase(args, bytesToPlaceFluids);
    const fileName file(
        args.getOrDefault<fileName>("dict", "system/setPhaseFieldDict"));
    dictionary dict(readDictionary(
        file.isAbsolute() ? file : caseFile(theCase.time(), file),
        "the shapes that fluid 1 fills"));
    checkKeywords(dict, distributionKeywords());
    if (args.found("saturation"))
    {
        setExactly(dict, "saturation", args.get<scalar>("saturation"));
    }
    theCase.hasMesh() ? placeOnMesh(theCase.mesh(), dict)
                      : placeOnImage(args.globalPath(), dict);
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Write a diffuse alpha from shapes, an image or drainage, as "
                     "system/setPhaseFieldDict describes.");
    argList::addOption(
        "dict", "file", "Read this file in place of system/setPhaseFieldDict");
    argList::addOption("saturation", "value", "Meet this saturation of fluid 1");
    addTimeOptions();
    return runApplication(argc, argv, run);
}
