// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"
#include "invasionSteps.H"
#include "parallel.H"
#include "text.H"
#include "addToRunTimeSelectionTable.H"
#include "clockTime.H"

#include <map>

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
    const poreSpace& space_;
    const double volume_;
    std::unique_ptr<drainageOrder> drainage_;
    std::unique_ptr<floodOrder> flood_;

    //- The tenth of the pores that the log last showed, and the time since the start
    int shownTenth_ = -1;
    const clockTime clock_;

    void showProgress(const char* branch, double oil);

    //- For each rung, the oil that first reaches across some pores there
    std::map<int, std::vector<voxelAddress>>
    findSeeds(invadingField& field, int inlet) const;

    void drain(invadingField& field, const displacementPlan& plan);

    //- Find the flood's order, with water from an inlet if it is fed. A flood that has
    //  not ended at the least curvature is given up.
    void floodAgain(
        std::unique_ptr<invadingField> field, const displacementPlan& plan,
        double initialOil, bool fed, double leastCurvature = -GREAT);

public:
    TypeName("phaseField");

    phaseFieldModel(const pores& given, const displacementPlan& plan)
        : space_(given.own),
          volume_(space_.volumeOf(space_.all()))
    {
        std::unique_ptr<invadingField> field(space_.field(plan.walls));
        drain(*field, plan);
        if (plan.initialOil < 0)
        {
            return;
        }
        // A mesh's sample has not quite its volume.
        const double oil = plan.initialOil
            * (&given.own == &given.voxels ? 1 : volume_ / given.voxels.all().count());
        const bool bulk = space_.dimension() == 3 && plan.bulkFlood;
        const bool fed = !bulk || drainage_->needsInlet(space_, oil);
        floodAgain(std::move(field), plan, oil, fed);

        if (bulk && fed)
        {
            flood_->mergeFront(drainage_->leavesFront(oil));
        }

        // In a lattice, a front gets across only if the cells ahead of it still carry
        // the oil away. If their throats snap off first, that is the whole flood.
        if (bulk && fed && plan.bulk && space_.isPeriodic(plan.floodInlet / 2))
        {
            floodAgain(
                space_.field(plan.walls), plan, drainage_->afterFront(oil), false,
                flood_->curvature(flood_->recovery()));
        }
    }

    const poreSpace& space() const override { return space_; }
    const drainageOrder& drainage() const override { return *drainage_; }
    const floodOrder& flood() const override { return *flood_; }
};

defineTypeNameAndDebug(phaseFieldModel, 0);
addToRunTimeSelectionTable(displacementModel, phaseFieldModel, plan);

namespace
{

/*
Corners that are narrower than the interface lose their water too soon. So an element
waits until an inscribed sphere covers it that a meniscus could have: that of the radius
sigma/p_c at zero angle, and else the smaller one that reaches as far into a right
angle.
*/
void keepCornerWater(
    const poreSpace& space, const wettability& walls, invasionSteps& steps)
{
    double cosine = walls.rest.drainage;
    for (const wettability::mineral& mineral : walls.minerals)
    {
        cosine = std::min(cosine, mineral.cosines.drainage);
    }
    const double share = (cosine - M_SQRT1_2) / (1 - M_SQRT1_2);
    if (share <= 0)
    {
        return;
    }
    std::vector<fillStage> firstStage(nFillStages);
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        firstStage[stage] = fillStage(
            std::lower_bound(
                steps.pushes.begin(), steps.pushes.end() - 1, share / radiusOf(stage))
            - steps.pushes.begin());
    }
    const largeArray<fillStage> cover(space.cover());
    for (int i = 0; i < space.size(); ++i)
    {
        steps.stageOf[i] = std::max(steps.stageOf[i], firstStage[cover[i]]);
    }
}

} // namespace

void phaseFieldModel::showProgress(const char* branch, const double oil)
{
    // A run that is shorter than this many seconds shows nothing.
    const double patience = 2;
    const int tenth = int(10 * oil / volume_);
    if (tenth != shownTenth_ && clock_.elapsedTime() > patience)
    {
        Info << "  " << branch << ": oil fills "
             << shown(std::round(100 * oil / volume_)).c_str()
             << " % of the pores after "
             << shown(std::round(clock_.elapsedTime())).c_str() << " s" << endl;
    }
    shownTenth_ = tenth;
}

// Oil cannot appear by itself. So it enters from one side, until it breaks through. Of
// what then reaches the far side, the far half is kept, which has no trace of the
// inlet.
std::map<int, std::vector<voxelAddress>>
phaseFieldModel::findSeeds(invadingField& field, const int inlet) const
{
    const poreSet farSide(space_.onSide(inlet ^ 1)), farHalf(space_.halfAt(inlet ^ 1));
    poreSet waiting(space_.spanning(space_.all(), inlet / 2));
    field.begin({nullptr, inlet, false});
    field.freeze(space_.all().without(waiting));

    std::map<int, std::vector<voxelAddress>> seeds;
    invasionSteps steps(space_, field);
    const auto observe =
        [&](const std::vector<voxelAddress>& taken, const double volume, bool)
    {
        if (volume > 0
            && onAnyRank(std::any_of(
                taken.begin(), taken.end(),
                [&](const voxelAddress at) { return farSide[at]; })))
        {
            const poreSet through(
                space_.holding(steps.held.within(farHalf).within(waiting), farSide));
            std::vector<voxelAddress>& list = seeds[steps.rung()];
            through.forEachAddress([&](const voxelAddress at) { list.push_back(at); });
            const poreSet done(space_.holding(waiting, through));
            field.freeze(done);
            waiting = waiting.without(done);
        }
        return false;
    };
    for (int rung = 1; !waiting.isEmpty() && steps.climbTo(rung); ++rung)
    {
        steps.settle(observe);
    }
    return seeds;
}

void phaseFieldModel::drain(invadingField& field, const displacementPlan& plan)
{
    std::map<int, std::vector<voxelAddress>> seeds;
    poreSet sources(plan.bulk ? space_.none() : space_.onSide(plan.inlet));
    if (plan.bulk)
    {
        seeds = findSeeds(field, plan.inlet);
    }
    field.begin({nullptr, plan.bulk ? -1 : plan.inlet, false});
    invasionSteps steps(space_, field);
    double oil = 0;
    for (int rung = seeds.empty() ? 1 : seeds.begin()->first; steps.climbTo(rung);
         ++rung)
    {
        if (seeds.count(rung) > 0)
        {
            poreSet seed(space_.none());
            for (const voxelAddress at : seeds[rung])
            {
                seed.set(at);
            }
            seeds.erase(rung);
            steps.fill(seed);
            sources = sources.with(seed);
            oil = space_.volumeOf(steps.held);
        }
        steps.settle(
            [&](const std::vector<voxelAddress>&, const double volume, bool)
            {
                showProgress("Drainage", oil += volume);
                return false;
            });
    }

    // The last stage takes whatever else is joined to the oil.
    for (fillStage& stage : steps.stageOf)
    {
        stage = std::min(stage, fillStage(steps.pushes.size() - 1));
    }
    keepCornerWater(space_, plan.walls, steps);
    drainage_.reset(new drainageOrder(
        space_,
        space_.spread(steps.stageOf.data(), sources, plan.bulk ? -1 : plan.inlet / 2),
        std::move(steps.pushes), plan.inlet, plan.bulk));
}

void phaseFieldModel::floodAgain(
    std::unique_ptr<invadingField> field, const displacementPlan& plan,
    const double initialOil, const bool fed, const double leastCurvature)
{
    // Oil that is cut off is sought whenever water has taken this share of the pores,
    // or a tenth of it before an equilibrium. What it has lost since is given back at
    // the end.
    const double searchShare = 0.01;

    // Films join all of the water to the inlet. Two dimensions have none.
    const bool films = space_.dimension() == 3;
    const poreSet oil(drainage_->invaded(initialOil));
    const poreSet inlet(space_.onSide(plan.floodInlet));
    poreSet exits(fed ? space_.onSide(plan.floodInlet ^ 1) : space_.none());
    for (int side = 0; !fed && side < 6; ++side)
    {
        exits = space_.isPeriodic(side / 2) ? exits : exits.with(space_.onSide(side));
    }

    // Leaving out one side's elements keeps a search from going round the period.
    const bool closed = fed && space_.isPeriodic(plan.floodInlet / 2);
    const poreSet waterMayPass(closed ? space_.all().without(exits) : space_.all());
    poreSet mobile(closed ? oil.without(inlet) : oil),
        cutOffWater(space_.all().without(oil));

    field->begin({&oil, fed ? plan.floodInlet : -1, films});
    invasionSteps steps(space_, *field);
    const auto search = [&]()
    {
        const poreSet left(mobile.without(steps.held));
        mobile = space_.holding(left, exits);
        if (!fed
            && (space_.isPeriodic(0) || space_.isPeriodic(1) || space_.isPeriodic(2)))
        {
            mobile = mobile.with(space_.spanning(left, -1));
        }
        field->freeze(left.without(mobile));
        const poreSet joined(
            films
                ? cutOffWater
                : space_
                      .holding(steps.held.with(cutOffWater).within(waterMayPass), inlet)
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

    double left = space_.volumeOf(oil), sinceSearch = 0;
    const auto observe =
        [&](const std::vector<voxelAddress>&, const double volume, const bool atRest)
    {
        showProgress("Flood", left -= volume);
        sinceSearch += volume;
        if (sinceSearch <= searchShare * volume_ * (!atRest ? 1 : films ? 0.1 : 0))
        {
            return false;
        }
        sinceSearch = 0;
        return search();
    };
    const double start = drainage_->curvature(initialOil);
    for (int rung = steps.rungAbove(-start) + 1;
         !mobile.without(steps.held).isEmpty() && steps.climbTo(rung); ++rung)
    {
        if (-steps.pushes.back() < leastCurvature)
        {
            return;
        }
        steps.settle(observe);
    }

    field.reset();

    std::vector<double> curvatures(1, start);
    for (auto push = steps.pushes.rbegin(); push != steps.pushes.rend(); ++push)
    {
        curvatures.push_back(std::min(-*push, start));
    }
    space_.all().forEachAddress(
        [&](const voxelAddress at)
        {
            fillStage& stage = steps.stageOf[space_.numberOf(at)];
            stage = !oil[at]           ? neverFilled
                : stage == neverFilled ? 0
                                       : fillStage(steps.pushes.size() - stage);
        });
    flood_.reset(new floodOrder(
        space_, oil, steps.stageOf.data(), std::move(curvatures), plan.floodInlet ^ 1,
        !fed));
}

} // namespace twoScale
} // namespace Foam
