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

streamlines::streamlines(const periodicCell& cell, const scalarField& flux)
    : graph_(cell.graph()),
      flows_(graph_.nCells())
{
    const bool mirrored = cell.mirrored() != Vector<bool>(false, false, false);
    outlets_.reserve(std::size_t(graph_.nLinks()) * (mirrored ? 2 : 1));
    std::vector<outlet> inlets;
    for (label i = 0; i < graph_.nCells(); ++i)
    {
        cellFlow& flow = flows_[i];
        flow = {Zero, Zero, 0, {label(outlets_.size()), 0, 0}};
        inlets.clear();
        for (const label link : graph_.linksOf(i))
        {
            const cellGraph::link owners = graph_[link];
            const cellGraph::link f = owners.owner == i ? owners : owners.reversed();
            const scalar outflow = owners.owner == i ? flux[link] : -flux[link];
            flow.velocity += outflow * f.toFace;
            flow.stretching += outflow / magSqr(f.area) * sqr(f.area);
            if (outflow > 0 || (outflow < 0 && mirrored))
            {
                (outflow > 0 ? outlets_ : inlets)
                    .push_back({f.area, f.area & f.toFace, f.neighbour, f.delta});
            }
        }
        flow.longestStep = 0.7 / (mag(flow.stretching) + 1e-100);
        flow.outlets[1] = label(outlets_.size());
        outlets_.insert(outlets_.end(), inlets.begin(), inlets.end());
        flow.outlets[2] = label(outlets_.size());
    }

    vector period = cell.inPlane(cell.bounds().span());
    for (direction axis = 0; axis < 3; ++axis)
    {
        period[axis] *= cell.mirrored()[axis] ? 2 : 1;
    }
    reach_ = mag(period);
}

const streamlines::outlet* streamlines::leaveCell(particle& p) const
{
    const cellFlow& flow = flows_[p.cell];
    const outlet* first = outlets_.data() + flow.outlets[p.sense > 0 ? 0 : 1];
    const outlet* last = outlets_.data() + flow.outlets[p.sense > 0 ? 1 : 2];
    const symmTensor stretching = p.sense * flow.stretching;
    for (label substep = 0; substep < 20 && first != last; ++substep)
    {
        // The implicit midpoint rule keeps a 2-D stream function constant.
        const vector start = p.sense * flow.velocity + (stretching & p.position);
        vector step(Zero);
        const outlet* exit = nullptr;
        bool settled = false;
        for (label pass = 0; pass < 20 && !settled; ++pass)
        {
            const vector v = start + 0.5 * (stretching & step);
            scalar time = flow.longestStep;
            exit = nullptr;
            for (const outlet* plane = first; plane != last; ++plane)
            {
                const scalar approach = v & plane->area;
                const scalar gap =
                    max(plane->height - (p.position & plane->area), scalar(0));
                if (gap < time * approach)
                {
                    time = gap / approach;
                    exit = plane;
                }
            }
            settled = magSqr(time * v - step) < 1e-8 * magSqr(step);
            step = time * v;
        }
        p.position += step;
        p.displacement += cmptMultiply(p.orientation, step);
        p.length += mag(step);
        if (exit != nullptr)
        {
            return exit;
        }
    }
    return nullptr;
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
        const outlet* exit = closed || p.length > 20 * reach_ ? nullptr : leaveCell(p);
        if (exit == nullptr)
        {
            p.outcome = fate::circles;
            return true;
        }

        if (exit->node < graph_.nCells())
        {
            p.position -= exit->delta;
            p.cell = exit->node;
            continue;
        }
        const cellGraph::ghost& ghost = graph_.ghosts()[exit->node - graph_.nCells()];
        if (ghost.mirrored)
        {
            p.sense = -p.sense;
            p.orientation[periodicCell::mirrorAxis(ghost)] *= -1;
        }
        else
        {
            p.position -= exit->delta;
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
