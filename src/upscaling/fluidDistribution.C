// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidDistribution.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "shapes.H"

namespace Foam
{
namespace twoScale
{

namespace
{

scalarField diffuse(const scalarField& distance, const scalar growth, const scalar thickness)
{
    scalarField alpha(distance.size());
    forAll(alpha, i) { alpha[i] = profile((distance[i] - growth)/thickness, 1); }
    return alpha;
}

//- Newton's method on the growth, kept inside a shrinking bracket
scalar growthFor(const scalar saturation, const shapes& shape, const scalar thickness, const fvMesh& mesh, const dictionary& dict)
{
    scalar low = max(gMin(shape.distance) - 40*thickness, -shape.inwardReach);
    scalar high = min(gMax(shape.distance) + 40*thickness, shape.outwardReach);
    const scalar least = poreMean(mesh, diffuse(shape.distance, low, thickness));
    const scalar most = poreMean(mesh, diffuse(shape.distance, high, thickness));
    if (saturation < least || saturation > most)
    {
        refuse(dict, "saturation", "is " + shown(saturation) + ", out of these shapes' reach: from " + shown(least) + " to " + shown(most) + ", and exactly 0 or 1. Change it, or narrow interfaceWidth.");
    }

    scalar growth = (low + high)/2;
    for (label iteration = 0; iteration < 200; ++iteration)
    {
        const scalarField alpha(diffuse(shape.distance, growth, thickness));
        const scalar excess = poreMean(mesh, alpha) - saturation;
        if (mag(excess) < 1e-12)
        {
            break;
        }
        (excess > 0 ? high : low) = growth;
        const scalar next = growth - excess*thickness/(poreMean(mesh, alpha*(1 - alpha)) + 1e-100);
        growth = next > low && next < high ? next : (low + high)/2;
    }
    return growth;
}

} // namespace

wordList distributionKeywords()
{
    return {"shapes", "invert", "steepness", "saturation"};
}

fluidDistribution::fluidDistribution(const periodicCell& cell, const scalar width)
:
    cell_(cell),
    width_(width)
{}

scalarField fluidDistribution::alpha(const dictionary& dict)
{
    const scalar thickness = width_/readPositive(dict, "steepness", dimless, 4);
    const bool adjustable = dict.found("saturation");
    const scalar saturation = adjustable ? readFraction(dict, "saturation") : -1;
    const shapes shape(dict, cell_, adjustable);
    growth = 0;
    if (saturation == 0 || saturation == 1)
    {
        return scalarField(cell_.mesh().nCells(), saturation);
    }
    if (adjustable)
    {
        growth = growthFor(saturation, shape, thickness, cell_.mesh(), dict);
    }
    return diffuse(shape.distance, growth, thickness);
}

volScalarField* readOrCreateAlpha(const fvMesh& mesh, const scalar width)
{
    return fieldExists("alpha", mesh) ? readAlpha(mesh, width) : newField<scalar>("alpha", mesh, dimless);
}

} // namespace twoScale
} // namespace Foam
