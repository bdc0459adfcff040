// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementProgress.H"
#include "input.H"
#include "meshVoxels.H"
#include "parallel.H"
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
        image.sampleShare,
        image.floorAndLid.depth};
}

} // namespace

imageDistribution::imageDistribution(const poreMedium& medium) : medium_(medium) {}

imageDistribution::imageDistribution(const imageCase& image) : medium_(mediumOf(image))
{
}

imageDistribution::imageDistribution(const meshVoxels& sample, const scalar width)
    : medium_(sample.medium()),
      sample_(&sample),
      width_(width)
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
        * progress_->volume;
}

scalar imageDistribution::saturationAt(const double oil) const
{
    return progress_->settings.firstWets ? 1 - oil / progress_->volume
                                         : oil / progress_->volume;
}

//- The oil for the saturation that a keyword gives, if drainage gets so far
double imageDistribution::reachedOil(const dictionary& dict, const word& keyword) const
{
    const scalar saturation = readFraction(dict, keyword);
    const double reach = progress_->model->drainage().reach();
    if (oilAt(saturation) > reach + saturationTolerance * progress_->volume)
    {
        refuse(
            dict, keyword,
            "is " + shown(saturation) + ", but drainage from this inlet reaches only "
                + shown(saturationAt(reach), 4)
                + ", as the other pores are unresolved or have no path to it. Stop "
                  "there, or choose another inlet.");
    }
    return std::min(oilAt(saturation), reach);
}

void imageDistribution::begin(const dictionary& dict)
{
    {
        const serialScope alone(sample_ != nullptr);
        progress_.reset(new progress(dict, medium_));
    }
    progress& p = *progress_;
    displacementSettings& settings = p.settings;
    const bool floods = settings.initialSaturation >= 0;
    settings.initialOil = floods ? oilAt(settings.initialSaturation) : -1;
    // The network's own sections would serve too, but it needs the corners at its
    // start.
    if (settings.model != "network" || (countsCorners && settings.cornerFlow))
    {
        const serialScope alone(sample_ != nullptr);
        p.ownNetwork.reset(new voxelDisplacement(*medium_.pores, settings, false));
    }
    if (countsCorners && settings.cornerFlow)
    {
        p.corners.reset(new cornerVolume(p.ownNetwork->network()));
        settings.corners = p.corners.get();
    }
    if (sample_ != nullptr && !sample_->isExact())
    {
        p.cells.reset(new meshSpace(
            sample_->cell(), medium_.pores->slab(), medium_.voxelSize, width_));
    }
    {
        const serialScope alone(sample_ != nullptr && !p.cells);
        const poreSpace& own =
            p.cells ? static_cast<const poreSpace&>(*p.cells) : p.voxels;
        p.model = displacementModel::New(settings.model, {own, p.voxels}, settings);
    }
    p.onCells = &p.model->space() != &p.voxels;
    p.volume = p.onCells ? p.cells->volumeOf(p.cells->all()) : p.volume;
    if (!p.model->doubt().empty())
    {
        warn(
            "the displacement model '" + settings.model + "' " + p.model->doubt()
            + ". 'model phaseField;' in 'drainage', or -displacement phaseField, suits "
              "this case better.");
    }

    if (p.model->drainage().reach() == 0)
    {
        refuse(
            dict.subDict("drainage"), "inlet",
            "is a side that no pore reaches. Choose another.");
    }
    if (floods && reachedOil(dict.subDict("flood"), "initialSaturation") >= 0
        && p.model->flood().recovery() == 0)
    {
        warn("the flood recovers no oil, as none has a way out. Drain further first, "
             "or flood from the other side.");
    }

    if (floods)
    {
        const serialScope alone(sample_ != nullptr && !p.onCells);
        p.initialOil = p.model->space().volumeOf(p.model->flood().oilAfter(0));
    }
    p.network = p.model->network();
    if (p.network == nullptr)
    {
        p.ownNetwork->initialCurvature = p.model->drainage().curvature(p.initialOil);
        p.network = p.ownNetwork.get();
    }
    else
    {
        p.ownNetwork.reset();
    }
    settings.walls.minerals.clear();
}

//- How much oil the flood has recovered at the state that the dictionary asks for
double imageDistribution::recoveryOf(const dictionary& dict) const
{
    const floodOrder& flood = progress_->model->flood();
    if (dict.found("floodState"))
    {
        // The states are evenly spaced, except that the first one in which the oil no
        // longer spans the sample is moved back to where it stops spanning. At least
        // one comes before that.
        const auto state = dict.get<labelPair>("floodState");
        const double step = flood.recovery() / state.second();
        const double end = flood.recoveryWhileSpanning();
        if (state.first() == state.second() || end <= 0)
        {
            return state.first() * step;
        }
        if (end <= step && state.first() <= 2 && state.second() > 2)
        {
            return state.first() * end / 2;
        }
        return (state.first() - 1) * step < end ? std::min(state.first() * step, end)
                                                : state.first() * step;
    }

    const scalar saturation = readFraction(dict, "saturation");
    const double oil = oilAt(saturation),
                 residual = progress_->oilAfter(flood.recovery());
    if (oil > oilAt(progress_->settings.initialSaturation) + 0.5
        || oil < residual - saturationTolerance * progress_->volume)
    {
        refuse(
            dict, "saturation",
            "is " + shown(saturation) + ", but the flood runs from "
                + shown(progress_->settings.initialSaturation) + " to "
                + shown(saturationAt(residual), 4)
                + ", where the rest of the oil is trapped. Choose one between them.");
    }
    if (oil < residual + 0.5)
    {
        return flood.recovery();
    }
    double low = 0;
    for (double high = flood.recovery(); high - low > 0.1;)
    {
        const double middle = (low + high) / 2;
        (progress_->oilAfter(middle) > oil ? low : high) = middle;
    }
    return low;
}

void imageDistribution::moveTo(const dictionary& dict)
{
    if (!progress_)
    {
        begin(dict);
    }
    progress& p = *progress_;
    const serialScope alone(sample_ != nullptr && !p.onCells);
    const drainageOrder& drainage = p.model->drainage();
    p.last.floods = dict.found("flood")
        && dict.getOrDefault("floodState", labelPair(1, 1)).first() > 0;
    if (p.last.floods)
    {
        p.amount = recoveryOf(dict);
        p.oil = p.model->flood().oilAfter(p.amount);
        p.last.curvature = p.model->flood().curvature(p.amount);
        describeState(
            p.withoutCorners(p.model->space().volumeOf(p.oil), p.last.curvature));
    }
    else
    {
        // A pore space that is all oil is allowed, even if drainage cannot reach it
        // all.
        const bool allOil = oilAt(readFraction(dict, "saturation"))
            == (p.onCells ? p.volume : medium_.nPores);
        const double oil = allOil ? drainage.reach() : reachedOil(dict, "saturation");
        p.amount = drainage.withCorners(oil, p.corners.get());
        p.oil = allOil ? p.model->space().all() : drainage.invaded(p.amount);
        p.last.curvature = drainage.curvature(p.amount);
        describeState(p.model->space().volumeOf(p.oil) - (p.amount - oil));
    }
}

void imageDistribution::describeState(const double oil)
{
    progress& p = *progress_;
    const displacementSettings& settings = p.settings;
    const poreSpace& space = p.model->space();
    p.trapped = p.last.floods ? p.model->flood().trapped(space, p.oil) : space.none();
    p.last.oil = p.onCells ? sample_->voxelsIn(p.oil) : p.oil;
    p.last.trapped = p.onCells ? sample_->voxelsIn(p.trapped) : p.trapped;

    displacementResult& result = p.result;
    result.curvature = curvatureOf(p.last.curvature, p.last.floods);
    result.saturation = saturationAt(oil);
    result.cornerSaturation = (space.volumeOf(p.oil) - oil) / p.volume;

    // Trapped oil keeps its volume, which is the one that it has at the flood's end.
    result.trappedSaturation = !p.last.floods
        ? 0
        : p.withoutCorners(
              space.volumeOf(p.trapped),
              p.model->flood().curvature(p.model->flood().recovery()))
            / p.volume;
    if (settings.inlet >= 0)
    {
        result.tellsJumps =
            settings.bulk || settings.bulkFlood || settings.model != "network";
        result.inJump = isInJump();
        result.branch = p.last.floods ? 2 : 1;

        const serialScope alone(sample_ != nullptr);
        const voxelMask fluid2(
            settings.firstWets ? p.last.oil : medium_.pores->without(p.last.oil));
        const stateView::sets state{
            {medium_.pores, &fluid2, &p.last.trapped, medium_.unresolved}};
        result.slice = stateView::slice(state, settings.inlet);
        if (sample_ == nullptr)
        {
            result.middle = stateView::middle(state, medium_.voxelSize);
        }
    }
}

voxelMask imageDistribution::place(const dictionary& dict)
{
    moveTo(dict);
    const voxelMask& oil = progress_->last.oil;
    return progress_->settings.firstWets ? medium_.pores->without(oil) : oil;
}

List<bool> imageDistribution::cellsIn(const voxelMask& set) const
{
    List<bool> cells(sample_->cell().mesh().nCells());
    forAll(cells, i)
    {
        cells[i] = progress_->onCells && set[i];
    }
    return progress_->onCells ? cells : sample_->cellsIn(set);
}

List<bool> imageDistribution::placeOnMesh(const dictionary& dict)
{
    const voxelMask fluid1(place(dict));
    const progress& p = *progress_;
    return cellsIn(
        !p.onCells                 ? fluid1
            : p.settings.firstWets ? p.cells->all().without(p.oil)
                                   : p.oil);
}

const voxelMask& imageDistribution::trappedVoxels() const
{
    return progress_->last.trapped;
}

List<bool> imageDistribution::trappedCells() const
{
    return cellsIn(progress_->trapped);
}

displacementResult imageDistribution::result() const
{
    return progress_->result;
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

} // namespace twoScale
} // namespace Foam
