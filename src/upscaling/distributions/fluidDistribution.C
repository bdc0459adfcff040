// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidDistribution.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "imagedFluids.H"
#include "shapes.H"
#include "imageDistribution.H"
#include "meshVoxels.H"
#include "fluids.H"

namespace Foam
{
namespace twoScale
{

scalarField
diffuse(const scalarField& distance, const scalar growth, const scalar thickness)
{
    scalarField alpha(distance.size());
    forAll(alpha, i)
    {
        alpha[i] = profile((distance[i] - growth) / thickness, 1);
    }
    return alpha;
}

namespace
{

//- Newton's method on the growth, kept inside a shrinking bracket
scalar growthFor(
    const scalar saturation, const shapes& shape, const scalar thickness,
    const fvMesh& mesh, const dictionary& dict)
{
    // Pores that hold one fluid alone are infinitely far from any interface.
    const scalarField finite(shape.distance * neg(mag(shape.distance) - GREAT));
    scalar low = max(gMin(finite) - 40 * thickness, -shape.inwardReach);
    scalar high = min(gMax(finite) + 40 * thickness, shape.outwardReach);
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
    for (label iteration = 0; iteration < 200; ++iteration)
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

//- Steepen the profile on one side until alpha has a mean. Unlike a growth, that leaves
//  each cell its fluid, and so joins and cuts nothing.
scalarField steepenedFor(
    const scalar saturation, const scalarField& distance, const scalar thickness,
    const fvMesh& mesh)
{
    const auto steepened = [&](const scalar logFactor)
    {
        return scalarField(
            distance * (1 + (exp(mag(logFactor)) - 1) * pos(logFactor * distance)));
    };
    scalar low = -2, high = 2;
    for (label i = 0; i < 20; ++i)
    {
        const scalar middle = (low + high) / 2;
        (poreMean(mesh, diffuse(steepened(middle), 0, thickness)) > saturation ? low
                                                                               : high) =
            middle;
    }
    return steepened(low);
}

} // namespace

scalarField diffuseKeepingVolume(
    const cellGraph& graph, const UList<bool>& inFluid1, const scalar thickness)
{
    const fvMesh& mesh = graph.mesh();
    const scalarField distance(signedDistance(graph, inFluid1));
    const scalar saturation = poreMean(mesh, neg(distance));
    const scalarField alpha(diffuse(distance, 0, thickness));
    return mag(poreMean(mesh, alpha) - saturation) < 1e-4
        ? alpha
        : diffuse(steepenedFor(saturation, distance, thickness, mesh), 0, thickness);
}

wordList distributionKeywords()
{
    return {"shapes", "drainage",  "opening",    "image",
            "invert", "steepness", "saturation", "flood"};
}

fluidDistribution::fluidDistribution(const periodicCell& cell, const scalar width)
    : cell_(cell),
      width_(width)
{
}

scalarField fluidDistribution::invaded(
    const dictionary& dict, const bool drainage, const scalar saturation)
{
    checkKeywords(
        dict, drainage ? wordList({"wetting", "inlet"}) : wordList({word("wetting")}));
    const bool firstWets =
        readChoice(dict, "wetting", {"fluid1", "fluid2"}) == "fluid1";
    if (!invasion_)
    {
        const wordList sides({"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"});
        invasion_.reset(new invasion(
            cell_, drainage ? sides.find(readChoice(dict, "inlet", sides)) : -1));
    }
    scalar radius = 0;
    const List<bool> filled(
        invasion_->filled(firstWets ? 1 - saturation : saturation, radius));
    entryCurvature =
        radius > 0 ? (firstWets ? 1 : -1) * (cell_.axes().size() - 1) / radius : 0;
    if (drainage && saturation > 0 && saturation < 1 && !onAnyRank(filled.found(true)))
    {
        refuse(dict, "inlet", "is a side that no pore reaches. Choose another.");
    }
    return scalarField(
        (firstWets ? -1.0 : 1.0) * signedDistance(cell_.graph(), filled));
}

bool fluidDistribution::needsVoxels(const dictionary& dict) const
{
    return displacement_
        || (!invasion_ && dict.found("drainage")
            && (dict.found("flood")
                || readBlock(dict, "drainage", "inlet xMin;").size() > 2
                || readInterfaceModel(readTransportProperties(cell_.mesh().time()))
                    != interfaceModel::permeable));
}

scalarField fluidDistribution::displaced(const dictionary& dict, scalar& saturation)
{
    if (!displacement_)
    {
        voxels_ = std::make_shared<meshVoxels>(cell_);
        displacement_ = std::make_shared<imageDistribution>(voxels_->medium());
    }
    List<bool> inFluid1;
    {
        const serialScope alone;
        inFluid1 = voxels_->cellsIn(displacement_->place(dict));
        const displacementResult result(displacement_->result());
        entryCurvature = result.curvature;
        saturation = saturation < 0 ? result.saturation : saturation;
    }
    return signedDistance(cell_.graph(), inFluid1);
}

scalarField fluidDistribution::alpha(const dictionary& dict)
{
    wordList sources;
    for (const char* source : {"shapes", "drainage", "opening", "image"})
    {
        sources.append(wordList(dict.found(source) ? 1 : 0, source));
    }
    if (sources.size() != 1)
    {
        refuse(
            dict.name(),
            "must give exactly one of 'shapes', 'drainage', 'opening' and 'image'.");
    }
    const word& source = sources[0];
    const scalar thickness = width_ / readPositive(dict, "steepness", dimless, 4);
    const bool adjustable =
        dict.found("saturation") || source == "drainage" || source == "opening";
    const bool leftOpen = dict.found("floodState") && !dict.found("saturation");
    scalar saturation = adjustable && !leftOpen ? readFraction(dict, "saturation") : -1;
    if (dict.found("flood") && source != "drainage")
    {
        refuse(dict, "flood", "needs 'drainage', which places the oil first.");
    }

    shapes shape;
    if (source == "shapes")
    {
        shape = shapes(dict, cell_, adjustable);
    }
    else if (source == "image")
    {
        List<bool> inside(cellsOfFluid1(
            cell_, readBlock(dict, source, "file \"scan.tif\"; fluid1Value 2;")));
        const bool invert = dict.getOrDefault("invert", false);
        for (bool& one : inside)
        {
            one = one != invert;
        }
        if (!adjustable)
        {
            return diffuseKeepingVolume(cell_.graph(), inside, thickness);
        }
        shape.distance = signedDistance(cell_.graph(), inside);
    }
    else if (needsVoxels(dict))
    {
        const scalarField distance(displaced(dict, saturation));
        shape.distance = steepenedFor(saturation, distance, thickness, cell_.mesh());
    }
    else
    {
        shape.distance = invaded(
            readBlock(dict, source, "wetting fluid1;"), source == "drainage",
            saturation);
    }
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
    return fieldExists("alpha", mesh) ? readAlpha(mesh, width)
                                      : newField<scalar>("alpha", mesh, dimless);
}

} // namespace twoScale
} // namespace Foam
