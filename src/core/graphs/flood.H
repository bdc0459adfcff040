// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_flood_H
#define twoScale_flood_H

#include "cellGraph.H"
#include "parallel.H"

#include <queue>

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
void flood(
    const cellGraph& graph, List<Value>& values, const labelUList& seeds,
    const Offer& offer)
{
    using entry = std::pair<scalar, label>;
    std::priority_queue<entry, std::vector<entry>, std::greater<entry>> pending;
    const auto propose = [&](const label cell, const Value& value)
    {
        const scalar cost = value.cost();
        if (cost < values[cell].cost() - 1e-12 * mag(cost))
        {
            values[cell] = value;
            pending.emplace(cost, cell);
        }
    };
    for (const label seed : seeds)
    {
        pending.emplace(values[seed].cost(), seed);
    }

    const vectorField& centres = graph.mesh().cellCentres();
    do
    {
        for (; !pending.empty();)
        {
            const entry from = pending.top();
            pending.pop();
            if (from.first > values[from.second].cost())
            {
                continue;
            }
            for (const label link : graph.linksOf(from.second))
            {
                const label to = graph.across(link, from.second);
                if (to < graph.nCells())
                {
                    propose(
                        to,
                        offer(
                            values[from.second], centres[to] - centres[from.second], to,
                            vector::zero));
                }
            }
        }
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
