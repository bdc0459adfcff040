// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_components_H
#define twoScale_components_H

#include <algorithm>
#include <numeric>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The connected components of a graph whose edges arrive one by one, found by
//  union-find with path halving
class components
{
    //- Each node points to an earlier one of its part, or to itself
    std::vector<int> parent_;

public:
    explicit components(const int nNodes) : parent_(nNodes)
    {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    //- The first node of a node's part
    int root(int node)
    {
        while (parent_[node] != node)
        {
            parent_[node] = parent_[parent_[node]];
            node = parent_[node];
        }
        return node;
    }

    void join(const int a, const int b)
    {
        const int first = root(a);
        const int second = root(b);
        parent_[std::max(first, second)] = std::min(first, second);
    }

    bool areJoined(const int a, const int b) { return root(a) == root(b); }

    //- Each node's part, counted from 0 in the order of their first nodes
    std::vector<int> numbered() const
    {
        std::vector<int> part(parent_.size());
        int count = 0;
        for (int node = 0; node < int(part.size()); ++node)
        {
            part[node] = parent_[node] == node ? count++ : part[parent_[node]];
        }
        return part;
    }
};

//- The number of parts in a result of components::numbered()
inline int countParts(const std::vector<int>& part)
{
    return part.empty() ? 0 : *std::max_element(part.begin(), part.end()) + 1;
}

} // namespace twoScale
} // namespace Foam

#endif
