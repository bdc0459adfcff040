// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_floodFill_H
#define twoScale_floodFill_H

#include <functional>
#include <queue>
#include <utility>
#include <vector>

namespace Foam
{
namespace twoScale
{

/*
A flood fill in order of cost, which is Dijkstra's search, on any graph whose nodes are
numbered. Nodes may be added between runs, as when another rank's flood arrives.
*/
template<class Node>
class floodFill
{
    using entry = std::pair<double, Node>;
    std::priority_queue<entry, std::vector<entry>, std::greater<entry>> pending_;

public:
    bool empty() const { return pending_.empty(); }

    //- Note that a node has been reached at a cost
    void add(const double cost, const Node node) { pending_.emplace(cost, node); }

    //- Call visit(cost, node) for the cheapest node, until none is left. The visit adds
    //  the node's neighbours, unless it has seen that node at a lower cost.
    template<class Visitor>
    void run(const Visitor& visit)
    {
        while (!pending_.empty())
        {
            const entry next = pending_.top();
            pending_.pop();
            visit(next.first, next.second);
        }
    }
};

} // namespace twoScale
} // namespace Foam

#endif
