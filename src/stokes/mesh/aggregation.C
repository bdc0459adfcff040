// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation.H"
#include "components.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The median distance between neighbours, from a sample of them
scalar usualSpacing(const cellGraph& graph)
{
    // The spacing is needed only roughly, so about this many faces are enough.
    const int nSamples = 1000;

    std::vector<scalar> lengths;
    const label nInner = graph.mesh().nInternalFaces();
    for (label i = 0; i < nInner; i += 1 + nInner / nSamples)
    {
        lengths.push_back(mag(graph[i].delta));
    }
    if (lengths.empty())
    {
        return 1;
    }
    const auto middle = lengths.begin() + lengths.size() / 2;
    std::nth_element(lengths.begin(), middle, lengths.end());
    return *middle;
}

} // namespace

std::vector<int> findBlocks(const periodicCell& cell, const stokesCoefficients& c)
{
    std::vector<double> strongest(c.nNodes);
    for (const auto& f : c.links)
    {
        strongest[f.owner] = max(strongest[f.owner], f.friction);
        strongest[f.neighbour] = max(strongest[f.neighbour], f.friction);
    }

    // Two cells join if they share a box of an octree, at the depth where a
    // box is twice as wide as they are apart.
    const scalar spacing = usualSpacing(cell.graph());
    const vectorField& centres = cell.mesh().cellCentres();
    const auto shareBox = [&](const label a, const label b)
    {
        const vector from = (centres[a] - cell.bounds().min()) / spacing;
        const vector to = (centres[b] - cell.bounds().min()) / spacing;
        const scalar boxes = std::ldexp(0.5, -std::ilogb(M_SQRT2 * mag(to - from)));
        return std::all_of(
            cell.axes().begin(), cell.axes().end(),
            [&](const direction axis)
            { return long(boxes * from[axis]) == long(boxes * to[axis]); });
    };

    // Only strong links join cells: those with more than this share of the largest
    // friction at either end. It is the usual threshold of classical algebraic
    // multigrid.
    const double strengthThreshold = 0.25;

    components blocks(c.nCells);
    for (const auto& f : c.links)
    {
        if (f.neighbour < c.nCells && f.rhieChow > 0
            && f.friction
                > strengthThreshold * max(strongest[f.owner], strongest[f.neighbour])
            && shareBox(f.owner, f.neighbour))
        {
            blocks.join(f.owner, f.neighbour);
        }
    }
    return blocks.numbered();
}

} // namespace twoScale
} // namespace Foam
