// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidDisplacement.H"
#include "etching.H"
#include "heap.H"
#include "input.H"
#include "meshVoxels.H"
#include "parallel.H"
#include "watershed.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A saturation may lie this far beyond a displacement's end, so that users can copy
//  the end from a message, which shows four digits.
const scalar saturationTolerance = 1e-4;

//- The recovery in one of a sweep's states. These are evenly spaced, except that the
//  first one in which the oil no longer spans the sample is moved back to where it
//  stops spanning. At least one comes before it stops along the first axis.
double
recoveryAtStep(const imbibitionOrder& order, const label number, const label nSteps)
{
    const double step = order.recovery() / nSteps, end = order.recoveryWhileAnySpans();
    if (number == nSteps || end <= 0)
    {
        return number * step;
    }
    const double first =
        order.recoveryWhileSpanning() > 0 ? order.recoveryWhileSpanning() : end;
    if (nSteps > 2
        && ((number == 1 && first <= step)
            || (number == 2 && end <= 2 * step && first <= step)))
    {
        return number == 1 ? first / 2 : end;
    }
    return (number - 1) * step < end ? std::min(number * step, end) : number * step;
}

} // namespace

stateRequest::stateRequest(const dictionary& distribution, const sweepContext* sweep)
    : source(distribution),
      step(sweep != nullptr ? sweep->step : 0),
      nSteps(sweep != nullptr ? sweep->nSteps : 0),
      imbibition(nSteps > 0 ? step > 0 : distribution.found("flood")),
      saturation(step > 0 ? -1 : readFraction(distribution, "saturation")),
      passesResidual(sweep != nullptr && sweep->passesResidual)
{
}

fluidDisplacement::fluidDisplacement(
    poreSample sample, const dictionary& distribution, const bool countsCorners,
    const sweepContext* sweep)
    : sample_(std::move(sample)),
      volume_(sample_.volume),
      toStore_(sweep != nullptr ? sweep->orders : orderFile())
{
    {
        const serialScope alone(sample_.mesh != nullptr);
        plan_ = displacementPlan(distribution, sample_);
        voxels_.reset(new imageSpace(*sample_.pores));
        voxels_->replicated = sample_.mesh != nullptr;
        toStore_.key += " format=1 pores=" + voxels_->signature();
        for (const wettability::mineral& mineral : plan_.walls.minerals)
        {
            toStore_.key += " wall=" + std::to_string(mineral.voxels.checksum());
        }
    }
    if (countsCorners && plan_.cornerFlow)
    {
        // A model's own network would serve too, but it needs the corners at its start.
        extractNetwork(true);
        corners_.reset(new cornerVolume(*network_));
        plan_.corners = corners_.get();
    }

    const poreSpace* cells = sample_.mesh ? sample_.mesh->cells.get() : nullptr;
    const displacementModel::pores given{
        cells != nullptr ? *cells : *voxels_, *voxels_};
    if (sweep != nullptr)
    {
        toStore_.key += cells != nullptr ? " cells=" + cells->signature() : "";
        model_ = toStore_.read(given);
    }
    if (model_)
    {
        toStore_.path.clear();
    }
    else
    {
        const serialScope alone(given.own.replicated);
        model_ = displacementModel::New(plan_.model, given, plan_);
    }
    volume_ = isOnCells() ? cells->volumeOf(cells->all()) : volume_;
    check(distribution);

    if (model_->network)
    {
        network_ = std::move(model_->network);
    }
    else if (corners_ && plan_.model == "network")
    {
        // Stored orders come without their model's network.
        extractNetwork(false);
    }
    if (corners_)
    {
        const imageSlab& slab = sample_.pores->slab();
        cornerFlow_.reset(
            new cornerFlow(*network_, slab, plan_.inlet, &crossSection::conductance));
        cornerDiffusion_.reset(
            new cornerFlow(*network_, slab, plan_.inlet, &crossSection::area));
    }
    plan_.walls.minerals.clear();
}

void fluidDisplacement::extractNetwork(const bool cornersAlone)
{
    const serialScope alone(voxels_->replicated);
    const voxelNumbering& pores = voxels_->numbering();
    network_.reset(new poreNetwork(
        watershed(
            pores, inscribedSpheres(pores), plan_.inlet, plan_.walls, cornersAlone)
            .network));
    releaseHeap();
}

void fluidDisplacement::check(const dictionary& distribution) const
{
    if (!doubt().empty())
    {
        warn(
            "the displacement model '" + plan_.model + "' " + doubt()
            + ". 'model phaseField;' in 'drainage', or -displacement phaseField, suits "
              "this case better.");
    }
    if (model_->drainage->reach() == 0)
    {
        refuse(
            distribution.subDict("drainage"), "inlet",
            "is a side that no pore reaches. Choose another.");
    }
    if (model_->imbibition)
    {
        reachedOil(
            distribution.subDict("flood"), "initialSaturation",
            plan_.initialSaturation);
        if (model_->imbibition->recovery() == 0)
        {
            warn(
                "the flood recovers no " + plan_.oil
                + ", as none has a way out. Drain further "
                  "first, or flood from the other side.");
        }
    }
}

void fluidDisplacement::store() const
{
    if (!toStore_.path.empty())
    {
        toStore_.write(*model_);
    }
}

curvePoint fluidDisplacement::pointAt(
    const bool imbibition, const double oil, const double curvature) const
{
    const wallCosines& floor = plan_.walls.rest;
    const scalar cosine = imbibition ? floor.touched : floor.drainage;
    return {
        plan_.inlet < 0  ? 0
            : imbibition ? 2
                         : 1,
        saturationAt(oil),
        (plan_.firstWets ? 1 : -1)
            * (etching::inPlane(sample_.depth, cosine) * curvature / sample_.voxelSize
               + etching::curvature(sample_.depth, cosine))};
}

double fluidDisplacement::reachedOil(
    const dictionary& dict, const word& keyword, const scalar saturation) const
{
    const double reach = model_->drainage->reach();
    if (oilAt(saturation) > reach + saturationTolerance * volume_)
    {
        refuse(
            dict, keyword,
            "is " + asText(saturation) + ", but drainage from this inlet reaches only "
                + asText(saturationAt(reach), 4)
                + ", as the other pores are unresolved or have no path to it. Stop "
                  "there, or choose another inlet.");
    }
    return std::min(oilAt(saturation), reach);
}

double fluidDisplacement::recoveryAt(const stateRequest& wanted) const
{
    const imbibitionOrder& order = *model_->imbibition;
    if (wanted.step > 0)
    {
        return recoveryAtStep(order, wanted.step, wanted.nSteps);
    }
    const auto oilAfter = [&](const double recovered)
    {
        return withoutCorners(
            order.initialOil() - recovered,
            recovered > 0 ? order.curvature(recovered)
                          : model_->drainage->curvature(order.initialOil()));
    };
    const double oil = oilAt(wanted.saturation), residual = oilAfter(order.recovery());
    if (oil > oilAt(plan_.initialSaturation) + 0.5
        || (oil < residual - saturationTolerance * volume_ && !wanted.passesResidual))
    {
        refuse(
            wanted.source, "saturation",
            "is " + asText(wanted.saturation) + ", but the flood runs from "
                + asText(plan_.initialSaturation) + " to "
                + asText(saturationAt(residual), 4) + ", where the rest of the "
                + plan_.oil + " is trapped. Choose one between them.");
    }
    if (oil < residual + 0.5)
    {
        return order.recovery();
    }
    double low = 0;
    for (double high = order.recovery(); high - low > 0.1;)
    {
        const double middle = (low + high) / 2;
        (oilAfter(middle) > oil ? low : high) = middle;
    }
    return low;
}

std::pair<poreSet, poreSet> fluidDisplacement::readOff(const stateRequest& wanted)
{
    const poreSpace& space = model_->space;
    const serialScope alone(space.replicated);
    poreSet elements, trapped(space.none());

    // The amount is what has moved on the branch. The oil lacks the corners' water.
    double amount = 0, oil = 0;
    std::pair<double, double> jump;
    if (wanted.imbibition)
    {
        const imbibitionOrder& order = *model_->imbibition;
        amount = recoveryAt(wanted);
        jump = order.jumpAt(amount);
        perVoxel_ = order.curvature(amount);
        elements = order.oilAfter(amount);
        oil = withoutCorners(space.volumeOf(elements), perVoxel_);

        // Trapped oil keeps its volume, which is the one that it has at the end.
        trapped = order.trapped(space, elements);
        state_.trappedSaturation =
            withoutCorners(space.volumeOf(trapped), order.curvature(order.recovery()))
            / volume_;
    }
    else
    {
        // The pores may be all oil, even if drainage cannot reach them all.
        const drainageOrder& order = *model_->drainage;
        const bool allOil =
            oilAt(wanted.saturation) == (isOnCells() ? volume_ : sample_.nPores);
        oil = allOil ? order.reach()
                     : reachedOil(wanted.source, "saturation", wanted.saturation);
        amount = order.withCorners(oil, corners_.get());
        jump = order.jumpAt(amount);
        perVoxel_ = order.curvature(amount);
        elements = allOil ? space.all() : order.invaded(amount);
        oil = space.volumeOf(elements) - (amount - oil);
    }
    static_cast<curvePoint&>(state_) = pointAt(wanted.imbibition, oil, perVoxel_);
    state_.cornerSaturation = (space.volumeOf(elements) - oil) / volume_;
    state_.tellsJumps = plan_.bulk || plan_.bulkImbibition || plan_.model != "network";
    state_.inJump = jump.second - jump.first > wideJump * volume_
        && amount > jump.first + 0.5 && amount < jump.second - 0.5;
    return {std::move(elements), std::move(trapped)};
}

const displacedState& fluidDisplacement::moveTo(const stateRequest& wanted)
{
    state_ = displacedState();
    poreSet oil, trapped;
    std::tie(oil, trapped) = readOff(wanted);
    if (const meshVoxels* mesh = sample_.mesh.get())
    {
        const poreSet fluid1(plan_.firstWets ? model_->space.all().without(oil) : oil);
        state_.fluid1Cells = mesh->cellsIn(fluid1, isOnCells());
        state_.trappedCells = mesh->cellsIn(trapped, isOnCells());
        oil = isOnCells() ? mesh->voxelsIn(oil) : oil;
        trapped = isOnCells() ? mesh->voxelsIn(trapped) : trapped;
    }
    const voxelMask water(sample_.pores->without(oil));
    state_.fluid1 = plan_.firstWets ? water : oil;
    state_.trapped = std::move(trapped);
    if (state_.branch > 0)
    {
        const serialScope alone(voxels_->replicated);
        const stateView::sets sets{
            {sample_.pores, plan_.firstWets ? &oil : &water, &state_.trapped,
             sample_.unresolved}};
        state_.slice = stateView::slice(sets, plan_.inlet);
        state_.middle =
            sample_.mesh ? stateView() : stateView::middle(sets, sample_.voxelSize);

        // The layer at a thin sample's inlet is left out, and so blocks nothing.
        const imageSlab& slab = oil.slab();
        const int axis = plan_.inlet / 2;
        for (int z = 0; plan_.inletLayer > 0 && z < slab.nLayers; ++z)
        {
            oil.forEachInLayer(
                z,
                [&](const voxelPlace& place, const voxelAddress at)
                {
                    const int depth = slab.global(place, axis);
                    oil.set(
                        at,
                        (plan_.inlet % 2 == 0 ? depth : slab.size[axis] - 1 - depth)
                            >= plan_.inletLayer);
                });
        }
        oilInNetwork_ = corners_ ? network_->centresIn(oil) : std::vector<bool>();
    }
    return state_;
}

std::vector<curvePoint> fluidDisplacement::pressureCurve() const
{
    std::vector<curvePoint> points;
    const auto add = [&](const bool imbibition, const double from, const double to,
                         const double curvature)
    {
        if (points.empty() || mag(to - from) > wideJump * volume_)
        {
            points.push_back(
                pointAt(imbibition, withoutCorners(from, curvature), curvature));
        }
        points.push_back(pointAt(imbibition, withoutCorners(to, curvature), curvature));
    };
    for (const branchOrder::step& one : model_->drainage->steps())
    {
        add(false, one.from, one.to, one.curvature);
    }
    if (const imbibitionOrder* order = model_->imbibition.get())
    {
        const double start = order->initialOil(), residual = start - order->recovery();
        add(true, start, start, model_->drainage->curvature(start));
        const std::vector<branchOrder::step> steps(order->steps());
        for (auto one = steps.rbegin(); one != steps.rend(); ++one)
        {
            add(true, residual + one->to, residual + one->from, one->curvature);
        }
    }
    return points;
}

curvePoint fluidDisplacement::breakthrough() const
{
    const double oil = model_->drainage->breakthrough();
    const double curvature = model_->drainage->curvature(oil);
    return oil > 0 ? pointAt(false, withoutCorners(oil, curvature), curvature)
                   : curvePoint();
}

scalar fluidDisplacement::cornerGain(
    const cornerFlow& corners, const double ofPores, const double mostVolume,
    const std::function<double(const crossSection&, double)>& rule) const
{
    // The network's rules start from the oil that was asked for, before its rounding.
    const drainageOrder& drainage = *model_->drainage;
    const bool imbibition = state_.branch == 2;
    const double atStart = !imbibition
        ? 0
        : drainage.curvature(
            plan_.model == "network"
                ? drainage.withCorners(plan_.initialOil, corners_.get())
                : model_->imbibition->initialOil());
    const auto ofCorners = [&](const crossSection& section)
    {
        // Corners that oil wets hold no water, and those beside oil-wet walls no more
        // than drainage has left them.
        const bool pinned = imbibition && section.cosines.touched < 0;
        return imbibition && section.cosines.untouched < 0
            ? 0
            : rule(section, pinned ? atStart : perVoxel_);
    };

    // The network takes its flow over the whole section, of which a plug fills a part.
    return ofPores > 0 ? corners.kr(
               oilInNetwork_, ofPores * sample_.sampleShare, ofCorners, mostVolume)
                       : 0;
}

scalar
fluidDisplacement::cornerKr(const scalar stiffness, const scalar permeability) const
{
    return cornerGain(
        *cornerFlow_, permeability / sqr(sample_.voxelSize), VGREAT,
        [=](const crossSection& section, const double curvature)
        { return section.cornerConductance(curvature, stiffness); });
}

scalar fluidDisplacement::cornerDiffusivity(const scalar ofPores) const
{
    return cornerGain(
        *cornerDiffusion_, ofPores, state_.cornerSaturation * volume_,
        &crossSection::cornerArea);
}

} // namespace twoScale
} // namespace Foam
