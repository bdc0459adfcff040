// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidDistribution.H"
#include "fields.H"
#include "input.H"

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
            "is " + shown(saturation) + ", out of this distribution's reach: from "
                + shown(least) + " to " + shown(most)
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

fluidDistribution::fluidDistribution(
    const periodicCell& cell, const scalar width, const bool countsCorners)
    : cell_(cell),
      width_(width),
      countsCorners_(countsCorners)
{
}

scalarField fluidDistribution::alpha(const dictionary& dict)
{
    const word source = fluidPlacement::nameIn(dict);
    if (!placement_ || placement_->type() != source)
    {
        placement_ = fluidPlacement::New(source, cell_);
        placement_->countsCorners = countsCorners_;
    }

    const scalar thickness = width_ / readPositive(dict, "steepness", dimless, 4);
    const bool adjustable = dict.found("saturation") || placement_->invades();
    const bool leftOpen = dict.found("floodState") && !dict.found("saturation");
    scalar saturation = adjustable && !leftOpen ? readFraction(dict, "saturation") : -1;
    if (dict.found("flood") && source != "drainage")
    {
        refuse(dict, "flood", "needs 'drainage', which places the oil first.");
    }

    const shapes shape = placement_->place(dict, thickness, saturation);
    entryCurvature = placement_->entryCurvature();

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
