// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelSolution.H"
#include "staggeredGrid.H"

namespace Foam
{
namespace twoScale
{

quad voxelSolution::at(const voxelAddress voxel) const
{
    quad centre{};
    if (!values.empty() && clusters[voxel])
    {
        const imageSlab& slab = clusters.slab();
        const quad own = values[nodes[voxel]];
        for (int axis = 0; axis < 3; ++axis)
        {
            centre[slab.caseAxis(axis)] =
                (own[axis] + values[nodes[voxel + slab.stride[axis]]][axis]) / 2;
        }
        centre[pressureLane] = own[pressureLane];
    }
    return centre;
}

void voxelSolution::moveTo(const imageSlab& slab)
{
    if (&nodes.slab() == &slab)
    {
        return;
    }
    voxelNumbering newNodes(nodes.mask().movedTo(slab));
    quadArray newValues(newNodes.size());
    const auto layersOf = [](const voxelNumbering& numbered, quadArray& array)
    {
        return [&](const int z)
        { return reinterpret_cast<char*>(&array[numbered.layerStart(z)]); };
    };
    nodes.slab().copyLayers(
        layersOf(nodes, values), slab, layersOf(newNodes, newValues));
    nodes = std::move(newNodes);
    values = std::move(newValues);
}

quadArray voxelSolution::takeOnto(const staggeredGrid& grid)
{
    quadArray x(grid.size());
    if (!values.empty())
    {
        moveTo(grid.nodes.slab());
        grid.nodes.forEach(
            [&](const voxelPlace&, const voxelAddress at, const int node)
            { x[node] = grid.stencilOf(node).open * values[nodes[at]]; },
            1);
    }
    *this = voxelSolution();
    return x;
}

} // namespace twoScale
} // namespace Foam
