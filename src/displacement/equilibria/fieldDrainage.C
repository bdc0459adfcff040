// SPDX-License-Identifier: GPL-3.0-or-later

#include "fieldDrainage.H"
#include "outsideOil.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The least or the greatest cosine of the walls' angles in drainage
double extremeCosine(const wettability& walls, const double sign)
{
    double found = sign * walls.rest.drainage;
    for (const wettability::mineral& mineral : walls.minerals)
    {
        found = std::max(found, sign * mineral.cosines.drainage);
    }
    return sign * found;
}

/*
Corners that are narrower than the interface lose their water too soon. So an element
waits until an inscribed sphere covers it that a meniscus could have: that of the radius
sigma/p_c at zero angle, and else the smaller one that reaches as far into a right
angle.
*/
void keepCornerWater(
    const largeArray<fillStage>& cover, const wettability& walls, invasionSteps& steps)
{
    const double share = (extremeCosine(walls, -1) - M_SQRT1_2) / (1 - M_SQRT1_2);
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
    for (std::size_t i = 0; i < cover.size(); ++i)
    {
        steps.stageOf[i] = std::max(steps.stageOf[i], firstStage[cover[i]]);
    }
}

//- Oil that gets across some of the pores: the rung and the curvature that it needs,
//  and its elements on this rank
struct crossing
{
    int rung;
    double curvature;
    std::vector<voxelAddress> oil;
};

//- Let oil enter from one side, until it has broken through each connected part of the
//  pores. Of what reaches the far side, the far half has no trace of the inlet.
std::vector<crossing>
findCrossings(const poreSpace& space, invadingField& field, const int inlet)
{
    const poreSet farSide(space.onSide(inlet ^ 1)), farHalf(space.halfAt(inlet ^ 1));
    poreSet waiting(space.spanning(space.all(), inlet / 2));
    field.begin({nullptr, inlet, false});
    field.freeze(space.all().without(waiting));

    std::vector<crossing> found;
    invasionSteps steps(space, field);
    while (!waiting.isEmpty() && steps.climbQuickly())
    {
        steps.settle();
        if (steps.invaded.within(farSide).within(waiting).isEmpty())
        {
            continue;
        }
        // The diffuse profile can fill a sliver of a cell ahead of the oil.
        const poreSet oil(
            space.connectedTo(steps.invaded.within(waiting), space.onSide(inlet)));
        const poreSet through(space.connectedTo(oil.within(farHalf), farSide));
        if (!through.isEmpty())
        {
            found.push_back({steps.rung(), steps.pushes.back(), {}});
            through.forEachAddress([&](const voxelAddress at)
                                   { found.back().oil.push_back(at); });

            const poreSet done(space.connectedTo(waiting, through));
            field.freeze(done);
            waiting = waiting.without(done);
        }
    }
    return found;
}

//- Grows the oil of bulk states
class bulkGrowth
{
    const poreSpace& space_;
    const poreSpace::spheres& spheres_;
    const int axis_;
    invasionSteps& steps_;
    outsideOil outside_;

    //- Whether all oil so far has got across by itself, at its own pressure
    bool unaided_ = true;

    //- The centre of a set's widest pore
    struct nucleus
    {
        poreSet centre;
        vector place;
        double radius;
    };

    nucleus widestIn(const poreSet& set) const
    {
        // Ties are broken along a direction that no regular grid shares.
        const vector slant(1e-7, 0.6180339e-7, 0.2718281e-7);
        const auto rank = [&](const voxelAddress at)
        { return -(spheres_.own[space_.numberOf(at)] + (space_.placeOf(at) & slant)); };
        scalar best = -GREAT;
        voxelAddress element = -1;
        set.forEachAddress(
            [&](const voxelAddress at)
            {
                element = rank(at) > best ? at : element;
                best = max(rank(at), best);
            });
        const bool mine = best == maxOverRanks(best);
        nucleus found{space_.none(), Zero, 0};
        if (myRank() == maxOverRanks(mine ? myRank() : -1))
        {
            found.centre.set(element);
            found.place = space_.placeOf(element);
            found.radius = radiusOf(spheres_.own[space_.numberOf(element)]);
        }
        reduce(found.place, sumOp<vector>());
        reduce(found.radius, sumOp<scalar>());
        return found;
    }

    //- The part of a set that is near a nucleus, and joined to it
    poreSet near(const nucleus& drop, poreSet set, const double radius) const
    {
        set.forEachAddress(
            [&](const voxelAddress at) {
                set.set(
                    at, mag(space_.wrapped(space_.placeOf(at) - drop.place)) < radius);
            });
        return space_.connectedTo(set.with(drop.centre), drop.centre);
    }

    void settle()
    {
        steps_.settle([&](double, const bool atRest)
                      { return outside_.feed(steps_, atRest); });
    }

    //- Fill one connected part of the pores until its oil spans, and return that part
    poreSet growAcross(const poreSet& through, const int rung)
    {
        unaided_ = outside_.nuclei.isEmpty();
        const nucleus drop(widestIn(through));
        poreSet region(space_.connectedTo(space_.all(), drop.centre));
        outside_.nuclei = outside_.nuclei.with(drop.centre);
        outside_.add(region);

        // The drop swells until it is half a voxel from the nearest wall.
        const double swelling = 1.1, inner = drop.radius - 0.5;
        const poreSet ball(near(drop, region, inner));
        double radius = 0.99;
        do
        {
            steps_.fill(near(drop, ball, radius *= swelling));
        } while (radius < inner);
        climbTo(rung);
        settle();

        // In a duct or a slit, or at a large angle, a drop is more curved than the
        // meniscus that breaks through. It then swells on within that meniscus's oil.
        const poreSet way(through.within(region));
        for (bool whole = false; !whole && !spans(region);)
        {
            const poreSet larger(near(drop, way, radius *= swelling));
            whole = larger.sameAs(space_.connectedTo(way, drop.centre));
            if (!larger.without(steps_.invaded).isEmpty())
            {
                steps_.fill(larger);
                unaided_ = false;
                settle();
            }
        }
        return region;
    }

    bool spans(const poreSet& region) const
    {
        return !space_.spanning(steps_.invaded.within(region), axis_).isEmpty();
    }

    void climbTo(const int rung)
    {
        while (steps_.climb(rung))
        {
            settle();
        }
    }

public:
    bulkGrowth(
        const poreSpace& space, const poreSpace::spheres& spheres,
        const displacementPlan& plan, invasionSteps& steps)
        : space_(space),
          spheres_(spheres),
          axis_(plan.inlet / 2),
          steps_(steps),
          outside_(space, spheres, extremeCosine(plan.walls, 1))
    {
    }

    //- Drain all the way, and return where the oil has come from
    poreSet run(const std::vector<crossing>& crossings)
    {
        // So many separate ducts fill one after another, and any more side by side.
        int nSingly = 256;
        for (const crossing& next : crossings)
        {
            const bool first = &next == &crossings.front();
            poreSet through(space_.none());
            for (const voxelAddress at : next.oil)
            {
                through.set(at);
            }
            climbTo(first ? 0 : next.rung);
            for (; nSingly > 0 && !through.isEmpty(); --nSingly)
            {
                through = through.without(growAcross(through, next.rung));
            }
            if (!through.isEmpty())
            {
                steps_.fill(through);
                outside_.nuclei = outside_.nuclei.with(through);
                settle();
            }
            // Oil that was put in place at this rung has waited for less, in the mean.
            for (double& push : steps_.pushes)
            {
                push = first ? std::max(push, next.curvature) : push;
                push = unaided_ ? push : std::min(push, next.curvature);
            }
        }
        climbTo(invasionSteps::top);
        return outside_.nuclei.with(outside_.sources);
    }
};

} // namespace

std::unique_ptr<drainageOrder>
drainByField(const poreSpace& space, invadingField& field, const displacementPlan& plan)
{
    const poreSpace::spheres spheres(space.inscribed());
    const std::vector<crossing> crossings(
        plan.bulk ? findCrossings(space, field, plan.inlet) : std::vector<crossing>());

    field.begin({nullptr, plan.bulk ? -1 : plan.inlet, false});
    invasionSteps steps(space, field, "Drainage: " + plan.oil);
    const poreSet sources(
        plan.bulk ? bulkGrowth(space, spheres, plan, steps).run(crossings)
                  : space.onSide(plan.inlet));
    while (steps.climb())
    {
        steps.settle();
    }

    // The last stage takes whatever else is joined to the oil.
    for (fillStage& stage : steps.stageOf)
    {
        stage = std::min(stage, fillStage(steps.pushes.size() - 1));
    }
    keepCornerWater(spheres.cover, plan.walls, steps);
    return std::unique_ptr<drainageOrder>(new drainageOrder(
        space,
        space.spread(steps.stageOf.data(), sources, plan.bulk ? -1 : plan.inlet / 2),
        std::move(steps.pushes), plan.inlet, plan.bulk, sources));
}

} // namespace twoScale
} // namespace Foam
