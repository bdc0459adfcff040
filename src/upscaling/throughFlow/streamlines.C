// SPDX-License-Identifier: GPL-3.0-or-later

#include "streamlines.H"
#include "parallel.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A step's time is at most this over the velocity gradient's norm. Below 2 the
//  midpoint rule's iteration contracts, and a smaller value follows curved lines
//  better.
const scalar stepStrain = 0.7;

//- A line that has not left a cell after this many steps is taken to stay in an eddy.
const label maxSubsteps = 20;

//- The midpoint rule is iterated at most this often, and until the step's relative
//  change, squared, is below the tolerance.
const label maxMidpointIterations = 20;
const scalar midpointTolerance = 1e-8;

//- A line that is back in its first cell has closed, unless it is in another image of
//  that cell. This share of the period tells the two apart.
const scalar closingTolerance = 1e-4;

//- A line that has not passed after this many periods of length, or this many cells,
//  counts as an eddy's. Higher limits would find more tortuous paths, but cost time in
//  every eddy whose lines do not close.
const scalar longestPath = 20;
const label maxCellsCrossed = 1000000;

} // namespace

struct streamlines::particle
{
    //- The particle's rank and cell, and its position relative to that cell's centre
    label rank, cell;
    vector position;

    //- Its displacement in the medium that the cell's images make up, and the sign of
    //  each axis in the present image
    vector displacement, orientation;
    scalar length;

    //- -1 in a mirror image, where the line runs against this cell's flow
    scalar sense;

    label homeRank, homeCell, index;
    label steps;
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
        flow.longestStep = stepStrain / (mag(flow.stretching) + 1e-100);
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
    for (label substep = 0; substep < maxSubsteps && first != last; ++substep)
    {
        // The implicit midpoint rule keeps a 2-D stream function constant.
        const vector start = p.sense * flow.velocity + (stretching & p.position);
        vector step(Zero);
        const outlet* exit = nullptr;
        bool settled = false;
        for (label pass = 0; pass < maxMidpointIterations && !settled; ++pass)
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
            settled = magSqr(time * v - step) < midpointTolerance * magSqr(step);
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

void streamlines::follow(
    particle& p, const UList<bool>& safe, std::vector<label>& path) const
{
    const label me = myRank();
    while (p.rank == me)
    {
        const bool home = p.steps > 0 && p.cell == p.homeCell && me == p.homeRank;
        path.push_back(p.cell);
        if (safe[p.cell] || magSqr(p.displacement) > sqr(reach_))
        {
            p.outcome = fate::passes;
            return;
        }

        const bool closed = home
            && magSqr(p.displacement - p.position) < sqr(closingTolerance * reach_)
            && p.sense > 0;
        const bool endless =
            p.length > longestPath * reach_ || ++p.steps > maxCellsCrossed;
        const outlet* exit = closed || endless ? nullptr : leaveCell(p);
        if (exit == nullptr)
        {
            p.outcome = fate::circles;
            return;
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
}

List<streamlines::fate> streamlines::trace(
    const labelUList& seeds, const UList<bool>& safe, const visitor& visit) const
{
    // For each stretch of a line on this rank, these record the line's number on its
    // home rank, and the range of 'path' that holds the cells which it has crossed.
    std::vector<label> path;
    List<DynamicList<label>> lines(nRanks());
    List<DynamicList<labelPair>> stretches(nRanks());

    List<fate> fates(seeds.size());
    List<DynamicList<char>> outgoing(nRanks());
    const auto advance = [&](particle p)
    {
        if (p.outcome == fate::open)
        {
            const label begin = label(path.size());
            follow(p, safe, path);
            lines[p.homeRank].append(p.index);
            stretches[p.homeRank].append(labelPair(begin, label(path.size())));
        }
        if (p.outcome != fate::open && p.homeRank == myRank())
        {
            fates[p.index] = p.outcome;
            return;
        }
        outgoing[p.outcome == fate::open ? p.rank : p.homeRank].append(
            UList<char>(reinterpret_cast<char*>(&p), sizeof(p)));
    };

    forAll(seeds, i)
    {
        advance(
            {myRank(), seeds[i], Zero, Zero, vector::one, 0, 1, myRank(), seeds[i], i,
             0, fate::open});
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

    // Ask each line's home rank for its fate, and tell that to the cells on its path.
    const List<labelList> asked(allToAll(lines));
    List<DynamicList<label>> answers(nRanks());
    forAll(asked, rank)
    {
        for (const label line : asked[rank])
        {
            answers[rank].append(label(fates[line]));
        }
    }
    const List<labelList> told(allToAll(answers));
    forAll(told, rank)
    {
        forAll(told[rank], i)
        {
            for (label k = stretches[rank][i][0]; k < stretches[rank][i][1]; ++k)
            {
                visit(path[k], fate(told[rank][i]));
            }
        }
    }
    return fates;
}

} // namespace twoScale
} // namespace Foam
