// SPDX-License-Identifier: GPL-3.0-or-later

#include "streamlines.H"
#include "parallel.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

struct streamlines::particle
{
    //- Where it is: the position is relative to the cell's centre
    label rank, cell;
    vector position;

    //- Its way through the unfolded medium, and that medium's orientation
    vector displacement, orientation;
    scalar length;

    //- -1 in a mirror image, where the line runs against this cell's flow
    scalar sense;

    label homeRank, homeCell, index;
    label steps, maxSteps;
    fate outcome;
};

streamlines::streamlines(const periodicCell& cell, scalarField&& flux)
    : graph_(cell.graph()),
      flux_(std::move(flux)),
      velocity_(graph_.nNodes(), Zero),
      stretching_(graph_.nNodes(), Zero)
{
    forAll(flux_, i)
    {
        const cellGraph::link f = graph_[i];
        const symmTensor outflow = flux_[i] / magSqr(f.area) * sqr(f.area);
        velocity_[f.owner] += flux_[i] * f.toFace;
        velocity_[f.neighbour] += flux_[i] * (f.delta - f.toFace);
        stretching_[f.owner] += outflow;
        stretching_[f.neighbour] -= outflow;
    }
    // Only directions matter, so the volumes need not be divided out.

    vector period = cell.inPlane(cell.bounds().span());
    for (direction axis = 0; axis < 3; ++axis)
    {
        period[axis] *= cell.mirrored()[axis] ? 2 : 1;
    }
    reach_ = mag(period);
}

label streamlines::leaveCell(particle& p) const
{
    // The planes through which the cell drains
    struct outlet
    {
        label link;
        vector area;
        scalar height;
    };
    static std::vector<outlet> outlets;
    outlets.clear();
    for (const label i : graph_.linksOf(p.cell))
    {
        const cellGraph::link f = graph_[i];
        const bool own = f.owner == p.cell;
        if ((own ? p.sense : -p.sense) * flux_[i] > 0)
        {
            outlets.push_back(
                {i, own ? f.area : -f.area,
                 f.area & (own ? f.toFace : f.delta - f.toFace)});
        }
    }

    const vector centreVelocity = p.sense * velocity_[p.cell];
    const symmTensor stretching = p.sense * stretching_[p.cell];
    const scalar longestStep = 0.7 / (mag(stretching) + 1e-100);
    for (label substep = 0; substep < 20 && !outlets.empty(); ++substep)
    {
        // The implicit midpoint rule keeps a 2-D stream function constant.
        vector step(Zero);
        label exit = -1;
        bool settled = false;
        for (label pass = 0; pass < 20 && !settled; ++pass)
        {
            const vector v = centreVelocity + (stretching & (p.position + 0.5 * step));
            scalar time = longestStep;
            exit = -1;
            for (const outlet& plane : outlets)
            {
                const scalar approach = v & plane.area;
                const scalar gap =
                    max(plane.height - (p.position & plane.area), scalar(0));
                if (gap < time * approach)
                {
                    time = gap / approach;
                    exit = plane.link;
                }
            }
            settled = magSqr(time * v - step) < 1e-8 * magSqr(step);
            step = time * v;
        }
        p.position += step;
        p.displacement += cmptMultiply(p.orientation, step);
        p.length += mag(step);
        if (exit >= 0)
        {
            return exit;
        }
    }
    return -1;
}

bool streamlines::follow(particle& p, const visitor& visit) const
{
    const label me = myRank();
    while (p.rank == me)
    {
        const bool home = p.steps > 0 && p.cell == p.homeCell && me == p.homeRank;
        p.outcome = visit(p.cell);
        ++p.steps;
        if (p.outcome == fate::open && magSqr(p.displacement) > sqr(reach_))
        {
            p.outcome = fate::passes;
        }
        if (p.outcome != fate::open || p.steps >= p.maxSteps)
        {
            return true;
        }

        const bool closed = home
            && magSqr(p.displacement - p.position) < sqr(1e-4 * reach_) && p.sense > 0;
        const label exit = closed || p.length > 20 * reach_ ? -1 : leaveCell(p);
        if (exit < 0)
        {
            p.outcome = fate::circles;
            return true;
        }

        const cellGraph::link f = graph_[exit];
        const label next = graph_.across(exit, p.cell);
        if (next < graph_.nCells())
        {
            p.position -= f.owner == p.cell ? f.delta : -f.delta;
            p.cell = next;
            continue;
        }
        const cellGraph::ghost& ghost = graph_.ghosts()[next - graph_.nCells()];
        if (ghost.mirrored)
        {
            p.sense = -p.sense;
            p.orientation[periodicCell::mirrorAxis(ghost)] *= -1;
        }
        else
        {
            p.position -= f.delta;
            p.cell = ghost.cell;
            p.rank = ghost.rank;
        }
    }
    return false;
}

void streamlines::trace(UList<seed>& seeds, const visitor& visit) const
{
    List<DynamicList<char>> outgoing(nRanks());
    const auto advance = [&](particle p)
    {
        const bool ended = p.rank < 0 || follow(p, visit);
        if (ended && p.homeRank == myRank())
        {
            seeds[p.index] = {p.homeCell, p.steps, p.outcome};
            return;
        }
        // A line that has ended goes home with no rank of its own.
        DynamicList<char>& message = outgoing[ended ? p.homeRank : p.rank];
        p.rank = ended ? -1 : p.rank;
        message.append(UList<char>(reinterpret_cast<char*>(&p), sizeof(p)));
    };

    forAll(seeds, i)
    {
        const label cell = seeds[i].cell;
        advance(
            {myRank(), cell, Zero, Zero, vector::one, 0, 1, myRank(), cell, i, 0,
             seeds[i].steps, fate::open});
    }
    const auto waiting = [](const DynamicList<char>& message)
    { return !message.empty(); };
    while (onAnyRank(std::any_of(outgoing.begin(), outgoing.end(), waiting)))
    {
        const List<List<char>> incoming(allToAll(outgoing));
        outgoing = DynamicList<char>();
        for (const List<char>& message : incoming)
        {
            for (label start = 0; start < message.size(); start += sizeof(particle))
            {
                particle p{};
                std::memcpy(static_cast<void*>(&p), &message[start], sizeof(p));
                advance(p);
            }
        }
    }
}

} // namespace twoScale
} // namespace Foam
