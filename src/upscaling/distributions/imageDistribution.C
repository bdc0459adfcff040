// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageDistribution.H"
#include "displacementSettings.H"
#include "effectiveTensors.H"
#include "fluids.H"
#include "input.H"
#include "parallel.H"
#include "spelling.H"
#include "text.H"
#include "voxelDisplacement.H"
#include "labelPair.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A saturation may lie this far beyond a displacement's end, so that users can copy
//  the end from a message, which shows four digits.
const scalar saturationTolerance = 1e-4;

poreMedium mediumOf(const imageCase& image)
{
    wordList names;
    for (const label value : image.labels)
    {
        names.append(word(std::to_string(value)));
    }
    return {
        &image.pores,
        &image.unresolved,
        image.voxelSize,
        image.nPores,
        image.poreVolume,
        names,
        [&image](const label place) { return image.readLabel(place); },
        image.sampleShare};
}

//- A PGM picture of the middle plane, with the inlet on the left. Each pixel has the
//  number, from 1, of the last of the sets that holds its voxel.
std::string sliceOf(const std::vector<const voxelMask*>& sets, const int inlet)
{
    const imageSlab& s = sets[0]->slab();
    const int along = inlet / 2;
    const int normal = s.isFlat() || along == 2 ? 1 : 2;
    const int across = 3 - along - normal;
    scalarField values(label(s.size[along]) * s.size[across], 0);
    forAll(values, i)
    {
        voxelPlace at;
        at[along] = int(i % s.size[along]);
        at[along] = inlet % 2 == 0 ? at[along] : s.size[along] - 1 - at[along];
        at[across] = s.size[across] - 1 - int(i / s.size[along]);
        at[normal] = s.size[normal] / 2;
        const int z = at[2] - s.firstLayer;
        for (std::size_t k = 0; k < sets.size() && z >= 0 && z < s.nLayers; ++k)
        {
            const bool holds = sets[k] != nullptr && !sets[k]->words.empty()
                && (*sets[k])[s.address(at[0], at[1], z)];
            values[i] = holds ? scalar(k + 1) : values[i];
        }
    }
    sumEntriesOverRanks(values);
    return "P5\n" + std::to_string(s.size[along]) + ' ' + std::to_string(s.size[across])
        + "\n4\n" + std::string(values.begin(), values.end());
}

} // namespace

struct imageDistribution::progress
{
    displacementSettings settings;
    std::unique_ptr<voxelDisplacement> displacement;
    voxelDisplacement::state last;
};

imageDistribution::imageDistribution(const poreMedium& medium) : medium_(medium) {}

imageDistribution::imageDistribution(const imageCase& image) : medium_(mediumOf(image))
{
}

imageDistribution::~imageDistribution() = default;

double imageDistribution::bytesPerVoxel()
{
    return voxelDisplacement::bytesPerVoxel();
}

double imageDistribution::oilAt(const scalar saturation) const
{
    return (progress_->settings.firstWets ? 1 - saturation : saturation)
        * medium_.volume;
}

scalar imageDistribution::saturationAt(const double oil) const
{
    return progress_->settings.firstWets ? 1 - oil / medium_.volume
                                         : oil / medium_.volume;
}

//- The oil for the saturation that a keyword gives, if drainage gets so far
double imageDistribution::reachedOil(const dictionary& dict, const word& keyword) const
{
    const scalar saturation = readFraction(dict, keyword);
    const double reach = progress_->displacement->drainage().reach();
    if (oilAt(saturation) > reach + saturationTolerance * medium_.volume)
    {
        refuse(
            dict, keyword,
            "is " + shown(saturation) + ", but drainage from this inlet reaches only "
                + shown(saturationAt(reach), 4)
                + ", as the other pores are unresolved or have no path to it. Stop "
                  "there, or "
                  "choose another inlet.");
    }
    return std::min(oilAt(saturation), reach);
}

void imageDistribution::begin(const dictionary& dict)
{
    progress_.reset(new progress{displacementSettings(dict, medium_), nullptr, {}});
    displacementSettings& settings = progress_->settings;
    const bool floods = settings.initialSaturation >= 0;
    progress_->displacement.reset(new voxelDisplacement(
        *medium_.pores, settings.inlet, settings.walls, settings.floodInlet,
        floods ? oilAt(settings.initialSaturation) : -1));
    settings.walls.minerals.clear();

    if (progress_->displacement->drainage().reach() == 0)
    {
        refuse(
            dict.subDict("drainage"), "inlet",
            "is a side that no pore reaches. Choose another.");
    }
    if (floods && reachedOil(dict.subDict("flood"), "initialSaturation") >= 0
        && progress_->displacement->flood().recovery() == 0)
    {
        warn("the flood recovers no oil, as none has a way out. Drain further first, "
             "or flood from the other side.");
    }
}

//- How much oil the flood has recovered at the state that the dictionary asks for
double imageDistribution::recoveryOf(const dictionary& dict) const
{
    const voxelWaterflood& flood = progress_->displacement->flood();
    if (dict.found("floodState"))
    {
        // The states are evenly spaced, except that the first one in which the oil no
        // longer spans the image is moved back to where it stops spanning.
        const auto state = dict.get<labelPair>("floodState");
        const double step = flood.recovery() / state.second();
        const double end = flood.recoveryWhileSpanning();
        return state.first() < state.second() && (state.first() - 1) * step < end
            ? std::min(state.first() * step, end)
            : state.first() * step;
    }

    const scalar saturation = readFraction(dict, "saturation");
    const double initial = oilAt(progress_->settings.initialSaturation);
    const double recovered = initial - oilAt(saturation);
    if (recovered < -0.5
        || recovered > flood.recovery() + saturationTolerance * medium_.volume)
    {
        refuse(
            dict, "saturation",
            "is " + shown(saturation) + ", but the flood runs from "
                + shown(progress_->settings.initialSaturation) + " to "
                + shown(saturationAt(initial - flood.recovery()), 4)
                + ", where the rest of the oil is trapped. Choose one between them.");
    }
    return std::min(std::max(recovered, 0.0), flood.recovery());
}

voxelMask imageDistribution::place(const dictionary& dict)
{
    if (!progress_)
    {
        begin(dict);
    }
    const voxelDisplacement& displacement = *progress_->displacement;
    voxelDisplacement::state& state = progress_->last;
    if (dict.found("flood")
        && dict.getOrDefault("floodState", labelPair(1, 1)).first() > 0)
    {
        state = displacement.flooded(recoveryOf(dict));
    }
    else if (oilAt(readFraction(dict, "saturation")) == medium_.nPores)
    {
        // A pore space that is all oil is allowed, even if drainage cannot reach it
        // all.
        state = displacement.drained(displacement.drainage().reach());
        state.oil = *medium_.pores;
    }
    else
    {
        state = displacement.drained(reachedOil(dict, "saturation"));
    }
    return progress_->settings.firstWets ? medium_.pores->without(state.oil)
                                         : state.oil;
}

displacementResult imageDistribution::result() const
{
    const displacementSettings& settings = progress_->settings;
    const voxelDisplacement::state& state = progress_->last;
    displacementResult result;
    result.curvature =
        (settings.firstWets ? 1 : -1) * state.curvature / medium_.voxelSize;
    result.saturation = saturationAt(sumOverRanks(state.oil.count()));
    result.trappedSaturation = sumOverRanks(state.trapped.count()) / medium_.volume;
    if (settings.inlet >= 0)
    {
        const voxelMask fluid2(
            settings.firstWets ? state.oil : medium_.pores->without(state.oil));
        result.branch = state.floods ? 2 : 1;
        result.slice = sliceOf(
            {medium_.pores, &fluid2, &state.trapped, medium_.unresolved},
            settings.inlet);
    }
    return result;
}

scalar
imageDistribution::addCornerFlow(effectiveTensors& tensors, const fluids& pair) const
{
    if (!progress_->settings.cornerFlow || pair.model == interfaceModel::permeable
        || mag(oilAt(tensors.saturation) - medium_.volume) < 0.5)
    {
        return 0;
    }

    // The more viscous the oil, the more its meniscus is like a wall.
    const label water = progress_->settings.firstWets ? 0 : 1;
    const scalar viscosity = water == 0 ? pair.mu1 : pair.mu2;
    const direction axis =
        medium_.pores->slab().caseAxis(progress_->settings.inlet / 2);
    const scalar permeability = tensors.solved[axis]
        ? tensor(tensors.permeability)(axis, axis)
        : tr(tensors.permeability) / max(tr(tensors.openAndSolved()), scalar(1));

    // The network takes its flow over the whole section, of which a plug fills a part.

    const scalar kr = progress_->displacement->cornerKr(
        progress_->last,
        pair.model == interfaceModel::noSlip ? 1
                                             : 1 - viscosity / (pair.mu1 + pair.mu2),
        permeability * medium_.sampleShare / sqr(medium_.voxelSize));
    tensors.addOwnFlow(water, kr, viscosity);
    return kr;
}

imageResolution imageDistribution::resolution(const direction axis) const
{
    const imageSlab& slab = medium_.pores->slab();
    imageResolution result;
    const int inlet = progress_ ? progress_->settings.inlet : -1;
    result.axis = inlet >= 0 ? slab.caseAxis(inlet / 2) : axis;
    result.voxelSize = medium_.voxelSize;
    if (inlet >= 0)
    {
        result.throatWidth = 2 * progress_->displacement->criticalRadius();
    }
    else
    {
        const voxelNumbering pores(voxelNumbering::withGhosts(*medium_.pores));
        result.throatWidth = 2
            * criticalRadius(pores, inscribedSpheres(pores),
                             2 * slab.storageAxis(axis));
    }

    // Each straight passage through a pore begins at a voxel with solid before it.
    voxelMask withGhosts(*medium_.pores);
    withGhosts.fillGhosts();
    double passages = 0;
    int shortest = slab.size[0];
    for (int along = 0; along < 3; ++along)
    {
        if (slab.extendsAlong(along))
        {
            passages += medium_.nPores
                - sumOverRanks(medium_.pores->above(withGhosts, along).count());
            shortest = std::min(shortest, slab.size[along]);
        }
    }
    result.poreLength = slab.dimension() * medium_.nPores / passages;
    result.sizeInPores = shortest / result.poreLength;
    return result;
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

scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1)
{
    const voxelMask fluid2(image.pores.without(fluid1));
    voxelMask first(fluid1), second(fluid2);
    first.fillGhosts();
    second.fillGhosts();
    double faces = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        faces += fluid1.above(second, axis).count() + fluid2.above(first, axis).count();
    }
    // Faces overstate an interface that favours no direction by 3/2, and in 2-D by
    // 4/pi.
    return sumOverRanks(faces) * (image.slab().isFlat() ? M_PI / 4 : 2.0 / 3)
        / (image.poreVolume * image.voxelSize);
}

} // namespace twoScale
} // namespace Foam
