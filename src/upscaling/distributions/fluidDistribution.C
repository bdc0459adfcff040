// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidDistribution.H"
#include "diffuseProfile.H"
#include "fields.H"
#include "fluidDisplacement.H"
#include "input.H"
#include "morphology.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- How far the surfaces must move outwards to meet a saturation [m]. Newton's method
//  finds it, and bisection takes over where that would leave the bracket.
scalar growthFor(
    const scalar saturation, const shapes& shape, const scalar thickness,
    const fvMesh& mesh, const dictionary& dict)
{
    // Pores that hold one fluid alone are infinitely far from any interface.
    const scalarField finite(shape.distance * neg(mag(shape.distance) - GREAT));

    // This many thicknesses from the surface, alpha is within exp(-40) of 0 or 1, which
    // is below rounding.
    const scalar tailLength = 40;
    scalar low = max(gMin(finite) - tailLength * thickness, -shape.inwardReach);
    scalar high = min(gMax(finite) + tailLength * thickness, shape.outwardReach);
    const scalar least = poreMean(mesh, diffuse(shape.distance, low, thickness));
    const scalar most = poreMean(mesh, diffuse(shape.distance, high, thickness));
    if (saturation < least || saturation > most)
    {
        refuse(
            dict, "saturation",
            "is " + asText(saturation) + ", out of this distribution's reach: from "
                + asText(least) + " to " + asText(most)
                + ", and exactly 0 or 1. Change it, or narrow interfaceWidth.");
    }

    scalar growth = (low + high) / 2;

    // Bisection alone would reach rounding well within this many iterations.
    const label maxIterations = 200;
    for (label iteration = 0; iteration < maxIterations; ++iteration)
    {
        const scalarField alpha(diffuse(shape.distance, growth, thickness));
        const scalar excess = poreMean(mesh, alpha) - saturation;
        if (mag(excess) < 1e-12)
        {
            break;
        }
        (excess > 0 ? high : low) = growth;
        const scalar next = growth
            - excess * thickness / (poreMean(mesh, alpha * (1 - alpha)) + 1e-100);
        growth = next > low && next < high ? next : (low + high) / 2;
    }
    return growth;
}

} // namespace

wordList distributionKeywords()
{
    wordList keywords(fluidPlacement::names());
    keywords.append(wordList({"invert", "steepness", "saturation", "flood"}));
    return keywords;
}

void checkImageDistribution(const dictionary& dict)
{
    for (const char* keyword : {"shapes", "image"})
    {
        if (dict.found(keyword))
        {
            refuse(
                dict, keyword,
                "needs a mesh. An image case takes 'drainage' or 'opening', or the "
                "fluids that voxelToFoam -fluid1Value has given it.");
        }
    }
    for (const char* keyword : {"invert", "steepness"})
    {
        if (dict.found(keyword))
        {
            warn(dict.name() + ": '" + keyword + "' has no effect on an image case.");
        }
    }
}

fluidDistribution::fluidDistribution(
    const periodicCell& cell, const scalar width, const bool countsCorners)
    : cell_(cell),
      width_(width),
      countsCorners_(countsCorners)
{
}

fluidDistribution::~fluidDistribution() = default;

shapes fluidDistribution::displace(
    const dictionary& dict, const sweepContext* sweep, const scalar thickness,
    scalar& saturation)
{
    const stateRequest wanted(dict, sweep);
    if (!displacement_)
    {
        displacement_.reset(new fluidDisplacement(
            sampleOf(cell_, width_), dict, countsCorners_, sweep));
    }
    const displacedState& state = displacement_->moveTo(wanted);
    const List<bool>& inFluid1 = state.fluid1Cells;
    const bool pure =
        !onAnyRank(inFluid1.found(true)) || !onAnyRank(inFluid1.found(false));
    saturation = pure           ? std::round(state.saturation)
        : wanted.saturation < 0 ? state.saturation
                                : wanted.saturation;
    shapes region;
    region.distance = steepenedFor(
        saturation, signedDistance(cell_.graph(), inFluid1), thickness, cell_.mesh());
    return region;
}

scalarField fluidDistribution::alpha(const dictionary& dict, const sweepContext* sweep)
{
    const word source = fluidPlacement::nameIn(dict);
    const bool drains = source == "drainage";
    if (!drains && !placement_)
    {
        placement_ = fluidPlacement::New(source, cell_);
    }

    const scalar thickness = width_ / readPositive(dict, "steepness", dimless, 4);
    const bool given = !drains && (dict.found("saturation") || placement_->invades());
    scalar saturation = given ? readFraction(dict, "saturation") : -1;
    if (dict.found("flood") && !drains)
    {
        refuse(dict, "flood", "needs 'drainage', which places the oil first.");
    }

    const shapes shape = drains ? displace(dict, sweep, thickness, saturation)
                                : placement_->place(dict, thickness, saturation);
    entryCurvature =
        drains ? displacement_->state().curvature : placement_->entryCurvature();

    growth = 0;
    if (saturation == 0 || saturation == 1)
    {
        return scalarField(cell_.mesh().nCells(), saturation);
    }
    if (saturation >= 0)
    {
        growth = growthFor(saturation, shape, thickness, cell_.mesh(), dict);
    }
    return diffuse(shape.distance, growth, thickness);
}

volScalarField* readOrCreateAlpha(const fvMesh& mesh, const scalar width)
{
    return fieldExists("alpha", mesh) ? readAlpha(mesh, width)
                                      : newField<scalar>("alpha", mesh, dimless);
}

} // namespace twoScale
} // namespace Foam
