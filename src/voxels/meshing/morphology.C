// SPDX-License-Identifier: GPL-3.0-or-later

#include "morphology.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The distance or cost of a cell that no flood has reached
const scalar unreached = 1e30;

//- The spheres enter in stages of falling radius, and this is the ratio of each stage's
//  radius to the one before. A ratio nearer 1 resolves the radii better, but takes more
//  floods. It is not a round number, so that no stage falls exactly on a distance
//  between voxels, where rounding would decide.
const scalar radiusRatio = 0.9317;

//- A sphere as one cell sees it. The distance from the cell's centre to its surface is
//  negative inside it. A sphere of zero radius is a point, such as a wall face's
//  centre.
struct sphere
{
    vector fromCentre = Zero;
    scalar radius = -unreached;
    scalar surfaceDistance = unreached;

    //- Its centre as its first cell saw it, which tells it from other spheres
    point identity = Zero;

    sphere() = default;
    sphere(const vector& offset, const scalar r)
        : fromCentre(offset),
          radius(r),
          surfaceDistance(mag(offset) - r)
    {
    }

    //- Whether this sphere's surface distance is the smaller. Ties are broken along a
    //  direction that no regular mesh shares, so that rounding does not decide them.
    bool isNearerThan(const sphere& other) const
    {
        const scalar advantage = other.surfaceDistance - surfaceDistance;
        const scalar roundOff = 1e-10 * (mag(surfaceDistance) + radius);
        return mag(advantage) > roundOff
            ? advantage > 0
            : ((fromCentre - other.fromCentre) & vector(1, 0.618, 0.2718))
                > 100 * roundOff;
    }
};

//- Finds each cell's nearest sphere by passing spheres from cell to cell. That is not
//  exact, so the result could depend on the order of the cells. All cells therefore
//  take each step together, which makes it independent of numbering and ranks.
class sphereFlood
{
    const cellGraph& graph_;
    DynamicList<label> seeds_;

    void take(const label cell, const sphere& ball)
    {
        if (ball.isNearerThan(nearest[cell]))
        {
            nearest[cell] = ball;
            seeds_.append(cell);
        }
    }

public:
    List<sphere> nearest;

    explicit sphereFlood(const cellGraph& graph)
        : graph_(graph),
          nearest(graph.nNodes())
    {
    }

    void seed(const label cell, sphere ball)
    {
        if (cell < graph_.nCells())
        {
            ball.identity = graph_.mesh().cellCentres()[cell] - ball.fromCentre;
            take(cell, ball);
        }
    }

    //- Pass the spheres on to all cells whose surface distance is below the limit
    void spread(const scalar limit)
    {
        const vectorField& centres = graph_.mesh().cellCentres();
        std::vector<std::pair<label, sphere>> offers;
        const auto offer = [&](const label to, const sphere& from, const vector& step)
        {
            sphere moved(from.fromCentre + step, from.radius);
            moved.identity = from.identity;

            // Where cyclic faces do not quite match, a sphere comes back from a loop
            // through them slightly moved. Taken as new, it would go round and round.
            const bool known = moved.identity == nearest[to].identity
                && mag(moved.fromCentre - nearest[to].fromCentre) < mag(step) / 2;
            if (!known && moved.surfaceDistance < limit
                && moved.isNearerThan(nearest[to]))
            {
                offers.emplace_back(to, moved);
            }
        };
        while (onAnyRank(!seeds_.empty()))
        {
            std::sort(seeds_.begin(), seeds_.end());
            seeds_.resize(
                label(std::unique(seeds_.begin(), seeds_.end()) - seeds_.begin()));
            for (const label cell : seeds_)
            {
                for (const label link : graph_.linksOf(cell))
                {
                    const label to = graph_.across(link, cell);
                    if (to < graph_.nCells())
                    {
                        offer(to, nearest[cell], centres[to] - centres[cell]);
                    }
                }
            }
            graph_.exchange().fill(nearest.data());
            for (const cellGraph::ghost& ghost : graph_.ghosts())
            {
                if (!ghost.mirrored)
                {
                    offer(
                        ghost.connection.owner, nearest[ghost.connection.neighbour],
                        -ghost.connection.delta);
                }
            }
            seeds_.clear();
            for (const auto& one : offers)
            {
                take(one.first, one.second);
            }
            offers.clear();
        }
    }

    scalarField distances() const
    {
        scalarField result(graph_.nCells());
        forAll(result, i)
        {
            result[i] = nearest[i].surfaceDistance;
        }
        return result;
    }
};

scalarField distanceToWalls(const cellGraph& graph)
{
    sphereFlood walls(graph);
    const fvMesh& mesh = graph.mesh();
    for (const label patchi : graph.wallPatches())
    {
        const polyPatch& patch = mesh.boundaryMesh()[patchi];
        forAll(patch, i)
        {
            const label cell = patch.faceCells()[i];
            walls.seed(
                cell,
                sphere(
                    mesh.cellCentres()[cell] - mesh.faceCentres()[patch.start() + i],
                    0));
        }
    }
    walls.spread(unreached / 2);
    return walls.distances();
}

} // namespace

scalarField signedDistance(const cellGraph& graph, const UList<bool>& inside)
{
    const Field<bool> in(graph.extended(inside));
    sphereFlood border(graph);
    for (label i = 0; i < graph.nLinks(); ++i)
    {
        const cellGraph::link f = graph[i];
        if (in[f.owner] != in[f.neighbour])
        {
            border.seed(f.owner, sphere(-f.toFace, 0));
            border.seed(f.neighbour, sphere(f.delta - f.toFace, 0));
        }
    }
    border.spread(unreached / 2);
    scalarField distance(border.distances());
    forAll(distance, i)
    {
        distance[i] *= inside[i] ? -1 : 1;
    }
    return distance;
}

opening::opening(const periodicCell& cell)
    : cell_(cell),
      wallDistance_(min(distanceToWalls(cell.graph()), cell.length())),
      largest_(gMax(wallDistance_)),
      order_(cell.graph().nCells(), GREAT)
{
    const scalarField& radius = wallDistance_;
    const scalar smallest = gMin(radius);

    // Each sphere is enlarged slightly, so that a cell centre exactly on its surface
    // counts as inside whatever the rounding.
    const scalar inflation = 1.000123;
    sphereFlood spheres(cell.graph());
    label stage = 0;
    for (scalar upper = largest_; upper >= radiusRatio * smallest;
         upper *= radiusRatio, ++stage)
    {
        forAll(radius, i)
        {
            if (radius[i] > radiusRatio * upper && radius[i] <= upper)
            {
                spheres.seed(i, sphere(Zero, inflation * radius[i]));
            }
        }
        spheres.spread(0);
        forAll(order_, i)
        {
            order_[i] = spheres.nearest[i].surfaceDistance < 0
                ? min(order_[i], scalar(stage))
                : order_[i];
        }
    }

    // To meet any saturation, each stage fills from the middle of the pores. The
    // fraction stays below 1, so that no cell passes into the next stage.
    const scalar maxFraction = 0.9;
    order_ += maxFraction * (1 - radius / largest_);
}

scalarField opening::radii() const
{
    scalarField result(order_.size());
    forAll(result, i)
    {
        result[i] = order_[i] < GREAT
            ? largest_ * std::pow(radiusRatio, std::floor(order_[i]))
            : 0;
    }
    return result;
}

List<bool> opening::filled(const scalar share, scalar& radius) const
{
    const scalarField& volume = cell_.mesh().cellVolumes();
    const auto filledBelow = [&](const scalar threshold)
    {
        scalar sum = 0;
        forAll(volume, i)
        {
            sum += order_[i] < threshold ? volume[i] : 0;
        }
        return sumOverRanks(sum) / cell_.poreVolume();
    };

    // Bisect for the place in the order that gives the share. The first bracket holds
    // every stage, and its low end is not round, so that no midpoint falls on a stage.
    // The last stays wider than rounding, so that equal cells fill together.
    const scalar finalBracket = 1e-7;
    scalar low = -0.123;
    scalar high = 1000;
    while (high - low > finalBracket)
    {
        const scalar middle = (low + high) / 2;
        (filledBelow(middle) < share ? low : high) = middle;
    }
    // Both fluids must be present for there to be an interface.
    const scalar threshold = filledBelow(high) < 1 - 1e-9 ? high : low;

    // The radius is that of the middle of the last stage. Where the share cannot be met
    // the threshold runs to the top of the bracket, so the stage is capped, at about a
    // thousandth of the largest radius.
    const scalar maxStage = 100;
    radius =
        largest_
        * std::pow(
            radiusRatio, min(std::floor(max(threshold, scalar(0))), maxStage) + 0.5);
    List<bool> result(order_.size());
    forAll(result, i)
    {
        result[i] = order_[i] < threshold;
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
