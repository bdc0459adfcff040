// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellFloodFill_H
#define twoScale_cellFloodFill_H

#include "cellGraph.H"
#include "floodFill.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

/*
Spread values from cell to cell, cheapest first, across periodic faces and
ranks, until no cell can be offered a cheaper one. Collective.

The values are per node, and have a member cost(). The callback gets a value,
the step to a cell beside it, that cell and the periodic shift on the way, and
returns what it offers there.
*/
template<class Value, class Offer>
void floodFillCells(
    const cellGraph& graph, List<Value>& values, const labelUList& seeds,
    const Offer& offer)
{
    floodFill<label> pending;
    const auto propose = [&](const label cell, const Value& value)
    {
        const scalar cost = value.cost();
        if (cost < values[cell].cost() - 1e-12 * mag(cost))
        {
            values[cell] = value;
            pending.add(cost, cell);
        }
    };
    for (const label seed : seeds)
    {
        pending.add(values[seed].cost(), seed);
    }

    const vectorField& centres = graph.mesh().cellCentres();
    const auto spread = [&](const scalar cost, const label from)
    {
        if (cost > values[from].cost())
        {
            return;
        }
        for (const label link : graph.linksOf(from))
        {
            const label to = graph.across(link, from);
            if (to < graph.nCells())
            {
                propose(
                    to,
                    offer(values[from], centres[to] - centres[from], to, vector::zero));
            }
        }
    };
    do
    {
        pending.run(spread);
        graph.exchange().fill(values.data());
        for (const cellGraph::ghost& ghost : graph.ghosts())
        {
            const cellGraph::link& f = ghost.connection;
            if (!ghost.mirrored)
            {
                propose(
                    f.owner,
                    offer(values[f.neighbour], -f.delta, f.owner, ghost.shift));
            }
        }
    } while (onAnyRank(!pending.empty()));
}

} // namespace twoScale
} // namespace Foam

#endif
