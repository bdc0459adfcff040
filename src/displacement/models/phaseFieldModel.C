// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"
#include "fieldDrainage.H"
#include "invasionSteps.H"
#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

/*
Places the fluids in the equilibria of the Allen-Cahn equation at a given capillary
pressure, which rises in drainage and falls in the flood: see invadingField.H. Menisci,
the filling of pores and snap-off follow from that equation, at any angle.

    drainage { model phaseField; inlet none; wetting fluid1; contactAngle 0; }
*/
class phaseFieldModel : public displacementModel
{
    const displacementPlan& plan_;
    std::unique_ptr<invadingField> field_;

    //- How water and oil come and go in a flood
    struct ways
    {
        //- Whether water enters at a side, and oil leaves opposite
        bool fed;

        //- Whether oil can also leave by the way that it came
        bool bySources;

        //- Below this curvature that way is closed. Without it, the flood ends there.
        double leastCurvature;
    };

    std::unique_ptr<imbibitionOrder> imbibe(double initialOil, const ways& open);

    //- The flood by a front from one side, if that gets across before the water within
    //  cuts the oil. If not, it is null, and the curvature is that of the cut.
    std::unique_ptr<imbibitionOrder>
    sweepingFront(double initialOil, bool fromStart, double& cutOff);

    std::unique_ptr<imbibitionOrder> imbibeInBulk(double initialOil);

public:
    TypeName("phaseField");

    //- The plan need not outlive the construction.
    phaseFieldModel(const pores& given, const displacementPlan& plan)
        : displacementModel(given.own),
          plan_(plan),
          field_(space.field(plan.walls))
    {
        drainage = drainByField(space, *field_, plan);
        if (plan.initialOil >= 0)
        {
            // A mesh's sample has not quite its volume.
            const double oil = drainage->withCorners(
                plan.initialOil
                    * (&given.own == &given.voxels
                           ? 1
                           : space.volumeOf(space.all()) / given.voxels.all().count()),
                plan.corners);

            imbibition = space.dimension() == 3 && plan.bulkImbibition
                ? imbibeInBulk(oil)
                : imbibe(oil, {true, false, -GREAT});
        }
        field_.reset();
    }
};

defineTypeNameAndDebug(phaseFieldModel, 0);
addToRunTimeSelectionTable(displacementModel, phaseFieldModel, plan);

std::unique_ptr<imbibitionOrder> phaseFieldModel::sweepingFront(
    const double initialOil, const bool fromStart, double& cutOff)
{
    // A small piece of a rock can drain in one jump too, but no front sweeps it clean.
    const double leastSwept = fromStart ? 0.97 : 0.5;
    std::unique_ptr<imbibitionOrder> front(imbibe(initialOil, {true, false, -GREAT}));
    const std::unique_ptr<imbibitionOrder> ahead(
        imbibe(initialOil, {false, false, front->crossing(fromStart)}));
    if (front->recovery() > leastSwept * initialOil
        && !space.spanning(ahead->residual(), -1).isEmpty())
    {
        front->mergeFront(fromStart);
        return front;
    }
    cutOff = ahead->curvature(ahead->recoveryWhileSpanning());
    return nullptr;
}

/*
Water grows wherever drainage has left it. But a smooth duct keeps none, and a lattice
whose drainage has stopped within its one jump holds a front. Water can sweep these at
one pressure, if the pores ahead of it still carry the oil away. In a lattice the oil
then retreats as it has come.
*/
std::unique_ptr<imbibitionOrder> phaseFieldModel::imbibeInBulk(const double initialOil)
{
    const bool withinJump = drainage->leavesFront(initialOil);
    double cutOff = -GREAT;
    if (withinJump && !plan_.bulk)
    {
        std::unique_ptr<imbibitionOrder> front(
            imbibe(initialOil, {true, false, -GREAT}));
        front->mergeFront(true);
        return front;
    }
    const double full = drainage->afterFront(initialOil);
    if (withinJump ? full > drainage->reach() / 2
                   : drainage->needsInlet(space, initialOil))
    {
        std::unique_ptr<imbibitionOrder> front(
            sweepingFront(withinJump ? full : initialOil, withinJump, cutOff));
        if (front && withinJump)
        {
            return drainage->retreat(
                space, initialOil, front->residual(), front->crossing(true));
        }
        if (front)
        {
            return front;
        }
    }
    // Oil that does not yet wind round a period is still joined to its source.
    const bool bySources = withinJump && space.onCutSides().isEmpty();
    return imbibe(initialOil, {false, bySources, bySources ? cutOff : -GREAT});
}

std::unique_ptr<imbibitionOrder>
phaseFieldModel::imbibe(const double initialOil, const ways& open)
{
    // Oil that is cut off is sought whenever water has taken this share of the pores,
    // or a tenth of it before an equilibrium. What it has lost since is given back at
    // the end.
    const double searchShare = 0.01;

    // Films join all of the water to the inlet. Two dimensions have none.
    const bool films = space.dimension() == 3;
    const poreSet oil(drainage->invaded(initialOil));
    const bool fed = open.fed;
    const int side = plan_.imbibitionInlet;
    const poreSet inlet(space.onSide(side));
    poreSet exits(
        fed                  ? space.onSide(side ^ 1)
            : open.bySources ? drainage->sources()
                             : space.onCutSides());

    // Leaving out one side's elements keeps a search from going round the period.
    const bool closed = fed && space.isPeriodic(side / 2);
    const poreSet waterMayPass(closed ? space.all().without(exits) : space.all());
    poreSet mobile(closed ? oil.without(inlet) : oil),
        cutOffWater(space.all().without(oil));

    field_ = field_ ? std::move(field_) : space.field(plan_.walls);
    field_->begin({&oil, fed ? side : -1, films});
    const double start = drainage->curvature(initialOil);
    invasionSteps steps(space, *field_, "Flood: " + plan_.water, -start);
    const auto search = [&]()
    {
        const poreSet left(mobile.without(steps.invaded));
        mobile = space.connectedTo(left, exits);
        if (!fed && (space.isPeriodic(0) || space.isPeriodic(1) || space.isPeriodic(2)))
        {
            mobile = mobile.with(space.spanning(left, -1));
        }
        field_->freeze(left.without(mobile));
        const poreSet joined(
            films ? cutOffWater
                  : space
                        .connectedTo(
                            steps.invaded.with(cutOffWater).within(waterMayPass), inlet)
                        .within(cutOffWater));
        if (joined.isEmpty())
        {
            return false;
        }
        steps.fill(joined);
        cutOffWater = cutOffWater.without(joined);
        return true;
    };
    search();

    const double pores = space.volumeOf(space.all());
    double sinceSearch = 0;
    const auto observe = [&](const double volume, const bool atRest)
    {
        sinceSearch += volume;
        if (sinceSearch <= searchShare * pores * (!atRest ? 1 : films ? 0.1 : 0))
        {
            return false;
        }
        sinceSearch = 0;
        return search();
    };
    while (!mobile.without(steps.invaded).isEmpty() && steps.climb())
    {
        if (-steps.pushes.back() < open.leastCurvature && !open.bySources)
        {
            break;
        }
        if (-steps.pushes.back() < open.leastCurvature)
        {
            exits = space.none();
            search();
        }
        steps.settle(observe);
    }
    field_.reset();

    std::vector<double> curvatures(1, start);
    for (auto push = steps.pushes.rbegin(); push != steps.pushes.rend(); ++push)
    {
        curvatures.push_back(std::min(-*push, start));
    }
    space.all().forEachAddress(
        [&](const voxelAddress at)
        {
            fillStage& stage = steps.stageOf[space.numberOf(at)];
            stage = !oil[at]           ? neverFilled
                : stage == neverFilled ? 0
                                       : fillStage(steps.pushes.size() - stage);
        });
    return std::unique_ptr<imbibitionOrder>(new imbibitionOrder(
        space, oil, steps.stageOf.data(), std::move(curvatures), side ^ 1, !fed,
        open.bySources ? &drainage->sources() : nullptr));
}

} // namespace twoScale
} // namespace Foam
