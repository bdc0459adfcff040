// SPDX-License-Identifier: GPL-3.0-or-later

#include "placeFluids.H"
#include "application.H"
#include "atomicFile.H"
#include "diffuseProfile.H"
#include "fields.H"
#include "fluids.H"
#include "morphology.H"

namespace Foam
{
namespace twoScale
{

void placeFluids(
    const fileName& folder, const poreImage& image, const bool keepsConditions)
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
    autoPtr<volScalarField> alpha(
        keepsConditions ? readField<volScalarField>("alpha", theCase.mesh(), dimless)
                        : newField<scalar>("alpha", theCase.mesh(), dimless));

    // The equilibrium profile is 1/(1 + exp(4 distance/width)); see profile().
    const scalar steepness = 4;
    const scalar thickness = width / steepness;
    const scalarField distance(signedDistance(cellGraph(theCase.mesh()), inFluid1));
    alpha->primitiveFieldRef() =
        diffuse(keepingVolume(distance, thickness, theCase.mesh()), 0, thickness);
    alpha->correctBoundaryConditions();
    writeObject(*alpha);
    Info << "Saturation of fluid 1 " << average(alpha->primitiveField()) << endl;
}

} // namespace twoScale
} // namespace Foam
