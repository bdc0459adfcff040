// SPDX-License-Identifier: GPL-3.0-or-later

#include "diffuseProfile.H"

namespace Foam
{
namespace twoScale
{

scalarField steepenedFor(
    const scalar saturation, const scalarField& distance, const scalar thickness,
    const fvMesh& mesh)
{
    // A positive logarithm of the factor stretches fluid 2's side, a negative one fluid
    // 1's.
    const auto steepened = [&](const scalar logFactor)
    {
        return scalarField(
            distance * (1 + (exp(mag(logFactor)) - 1) * pos(logFactor * distance)));
    };

    // Bisect between factors of e^2, at which a profile four cells wide is sharp.
    scalar low = -2, high = 2;

    // These halvings find the factor to a few parts in a million.
    const label nBisections = 20;
    for (label i = 0; i < nBisections; ++i)
    {
        const scalar middle = (low + high) / 2;
        const scalar mean = poreMean(mesh, diffuse(steepened(middle), 0, thickness));
        (mean > saturation ? low : high) = middle;
    }
    return steepened((low + high) / 2);
}

scalarField
keepingVolume(const scalarField& distance, const scalar thickness, const fvMesh& mesh)
{
    const scalar saturation = poreMean(mesh, neg(distance));

    // A profile that misses the saturation by less than this is left undistorted.
    const scalar saturationTolerance = 1e-4;
    return mag(poreMean(mesh, diffuse(distance, 0, thickness)) - saturation)
            < saturationTolerance
        ? distance
        : steepenedFor(saturation, distance, thickness, mesh);
}

} // namespace twoScale
} // namespace Foam
