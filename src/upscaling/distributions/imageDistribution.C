// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageDistribution.H"
#include "displacementModel.H"
#include "displacementSettings.H"
#include "effectiveTensors.H"
#include "fluids.H"
#include "imageSpace.H"
#include "input.H"
#include "meshSpace.H"
#include "meshVoxels.H"
#include "parallel.H"
#include "spelling.H"
#include "text.H"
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

} // namespace

struct imageDistribution::progress
{
    displacementSettings settings;
    const voxelNumbering numbers;
    const imageSpace voxels;

    //- A mesh's own cells, unless they are the voxels
    std::unique_ptr<meshSpace> cells;

    autoPtr<displacementModel> model;
    bool onCells = false;

    //- The pores' volume in the model's space, with the unresolved ones
    double volume;

    //- The share of a core that the flood stands for. It is below 1 if drainage has
    //  stopped within its first jump, and the flood starts from that jump's end. The
    //  rest of the core is water.
    scalar floodedShare = 1;

    //- The network for the corners' flow, and its owner if the model is not
    const voxelDisplacement* network = nullptr;
    std::unique_ptr<voxelDisplacement> ownNetwork;

    //- The last state: its oil or recovery, its oil and trapped oil in the model's
    //  space, and on the voxels
    double amount = 0;
    poreSet oil, trapped;
    voxelDisplacement::state last;
    displacementResult result;

    progress(const dictionary& dict, const poreMedium& medium)
        : settings(dict, medium),
          numbers(voxelNumbering::withGhosts(*medium.pores)),
          voxels(numbers),
          volume(medium.volume)
    {
    }
};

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
        const double asked = oilAt(settings.initialSaturation);
        const double end = p.model->drainage().afterFront(asked);
        const serialScope alone(sample_ != nullptr && !p.onCells);
        const double start = p.model->space().volumeOf(p.model->flood().oilAfter(0));
        if (end > asked + 1 && start > (asked + end) / 2)
        {
            p.floodedShare = asked / start;
            settings.initialSaturation = saturationAt(start);
        }
    }

    p.network = p.model->network();
    if (p.network == nullptr)
    {
        const serialScope alone(sample_ != nullptr);
        p.ownNetwork.reset(new voxelDisplacement(*medium_.pores, settings, false));
        p.ownNetwork->initialCurvature = floods
            ? p.model->drainage().curvature(oilAt(settings.initialSaturation))
            : 0;
        p.network = p.ownNetwork.get();
    }
    settings.walls.minerals.clear();
}

std::pair<double, double>
imageDistribution::jumpAround(const bool floods, const double amount) const
{
    const displacementModel& model = *progress_->model;
    const double least = wideJump * progress_->volume;
    std::pair<double, double> ends =
        floods ? model.flood().jumpAt(amount) : model.drainage().jumpAt(amount);
    if (ends.second - ends.first <= least || amount < ends.first + 0.5
        || amount > ends.second - 0.5)
    {
        return {amount, amount};
    }

    // A front that crosses the sample takes a little to form, and to leave.
    if (floods)
    {
        const double all = model.flood().recovery();
        ends = {
            ends.first < least ? 0 : ends.first,
            ends.second > all - least ? all : ends.second};
    }
    return ends;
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
        double end = flood.recoveryWhileSpanning();
        end = progress_->settings.bulkFlood ? jumpAround(true, end).second : end;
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
    const double initial = oilAt(progress_->settings.initialSaturation);
    const double recovered = initial - oilAt(saturation);
    if (recovered < -0.5
        || recovered > flood.recovery() + saturationTolerance * progress_->volume)
    {
        refuse(
            dict, "saturation",
            "is " + shown(saturation) + ", but the flood runs from "
                + shown(progress_->settings.initialSaturation) + " to "
                + shown(saturationAt(initial - flood.recovery()), 4)
                + ", where the rest of the oil is trapped. Choose one between them.");
    }
    return oilAt(saturation) < 0.5
        ? flood.recovery()
        : std::min(std::max(recovered, 0.0), flood.recovery());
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
    }
    else
    {
        // A pore space that is all oil is allowed, even if drainage cannot reach it
        // all.
        const bool allOil = oilAt(readFraction(dict, "saturation"))
            == (p.onCells ? p.volume : medium_.nPores);
        p.amount = allOil ? drainage.reach() : reachedOil(dict, "saturation");
        p.oil = allOil ? p.model->space().all() : drainage.invaded(p.amount);
        p.last.curvature = drainage.curvature(p.amount);
    }
    describeState();
}

void imageDistribution::describeState()
{
    progress& p = *progress_;
    const displacementSettings& settings = p.settings;
    const poreSpace& space = p.model->space();
    p.trapped = p.last.floods ? p.model->flood().trapped(space, p.oil) : space.none();
    p.last.oil = p.onCells ? sample_->voxelsIn(p.oil) : p.oil;
    p.last.trapped = p.onCells ? sample_->voxelsIn(p.trapped) : p.trapped;

    displacementResult& result = p.result;
    result.curvature =
        (settings.firstWets ? 1 : -1) * p.last.curvature / medium_.voxelSize;
    result.saturation = saturationAt(space.volumeOf(p.oil));
    result.trappedSaturation = space.volumeOf(p.trapped) / p.volume;
    if (settings.inlet >= 0)
    {
        const std::pair<double, double> ends = jumpAround(p.last.floods, p.amount);
        result.tellsJumps =
            settings.bulk || settings.bulkFlood || settings.model != "network";
        result.inJump = ends.first < ends.second;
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

std::vector<imageDistribution::part>
imageDistribution::mixture(const dictionary& dict) const
{
    const progress& p = *progress_;
    const double initial = oilAt(p.settings.initialSaturation);
    std::vector<part> parts;
    const std::function<void(bool, double, scalar)> add =
        [&](const bool floods, const double amount, const scalar share)
    {
        const std::pair<double, double> ends = jumpAround(floods, amount);
        if (floods && amount == 0)
        {
            add(false, initial, share);
        }
        else if (
            ends.first < ends.second
            && (floods ? p.settings.bulkFlood : p.settings.bulk))
        {
            const scalar way = (amount - ends.first) / (ends.second - ends.first);
            add(floods, ends.first, share * (1 - way));
            add(floods, ends.second, share * way);
        }
        else
        {
            parts.push_back({dict, share});
            dictionary& end = parts.back().distribution;
            const scalar saturation = saturationAt(floods ? initial - amount : amount);
            setExactly(end, "saturation", min(max(saturation, scalar(0)), scalar(1)));
            end.remove("floodState");
            if (!floods)
            {
                end.remove("flood");
            }
        }
    };
    const scalar share = p.last.floods && dict.found("floodState") ? p.floodedShare : 1;
    if (p.result.inJump || share < 1)
    {
        add(p.last.floods, p.amount, share);
    }
    if (share < 1)
    {
        add(false, 0, 1 - share);
    }
    return parts.size() > 1 ? parts : std::vector<part>();
}

scalar
imageDistribution::addCornerFlow(effectiveTensors& tensors, const fluids& pair) const
{
    if (!progress_->settings.cornerFlow || pair.model == interfaceModel::permeable
        || mag(oilAt(tensors.saturation) - progress_->volume) < 0.5)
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
    const serialScope alone(sample_ != nullptr);
    const scalar kr = progress_->network->cornerKr(
        progress_->last,
        pair.model == interfaceModel::noSlip ? 1
                                             : 1 - viscosity / (pair.mu1 + pair.mu2),
        permeability * medium_.sampleShare / sqr(medium_.voxelSize));
    tensors.addOwnFlow(water, kr, viscosity);
    return kr;
}

imageResolution imageDistribution::resolution(const direction axis) const
{
    const serialScope alone(sample_ != nullptr);
    const imageSlab& slab = medium_.pores->slab();
    imageResolution result;
    const int inlet = progress_ ? progress_->settings.inlet : -1;
    result.axis = inlet >= 0 ? slab.caseAxis(inlet / 2) : axis;
    result.voxelSize = medium_.voxelSize;
    result.mesh = sample_ != nullptr && !sample_->isExact();
    result.lattice = result.mesh && !sample_->cell().periods().empty();
    if (inlet >= 0)
    {
        result.throatWidth = 2 * progress_->network->criticalRadius();
        result.model = progress_->settings.model;
        result.doubt = progress_->model->doubt();
        result.bulk = progress_->settings.bulk;
        result.residualRange = progress_->settings.initialOil < 0
            ? 0
            : progress_->model->flood().uncertainty() / progress_->volume;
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
