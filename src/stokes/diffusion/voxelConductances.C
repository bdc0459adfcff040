// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDiffusion.H"
#include "vectorised.H"
#include "voxelGrid.H"

namespace Foam
{
namespace twoScale
{

/*
A smooth wall leaves open half of each face between a voxel within and one without, on
average. Closing those faces would move an oblique wall a third of a voxel inwards. So
each hands its half to the nearest open face in its own plane, at the next step of the
staircase. That joins nothing that the voxels keep apart, and is exact for a duct and
for a wall at 45 degrees.
*/

namespace
{

//- The next step is sought within this many voxels. A wall with longer steps is nearly
//  along the grid, and its staircase costs less than 0.03 of a voxel.
const int reach = 4;

//- A face that hands over to this rank lies within the reach, and looks as far again.
const int margin = 2 * reach + 2;

//- The kinds of voxel. Unresolved pores, and what lies beyond a mirror plane, are of no
//  account here.
enum kind : std::uint8_t
{
    without = 0,
    within = 1,
    other = 4
};

//- The kinds of this rank's voxels, and of those in the margin round them
voxelGrid<std::uint8_t>
kindsOf(const voxelMask& open, const voxelMask& unresolved, const labelVector& pad)
{
    const imageSlab& slab = open.slab();
    const imageSlab window(
        slab.window(slab.firstLayer - margin, slab.nLayers + 2 * margin));
    voxelGrid<std::uint8_t> kinds(
        labelVector(slab.size[0], slab.size[1], slab.nLayers) + 2 * pad);
    for (const voxelMask* set : {&open, &unresolved})
    {
        if (!set->words.empty())
        {
            set->gathered(window).forEach(
                [&](const voxelPlace& at, voxelAddress) {
                    kinds({at[0] + pad.x(), at[1] + pad.y(), at[2]}) =
                        set == &open ? within : other;
                });
        }
    }
    const auto inside = [&](const label place, const int axis)
    {
        const int n = slab.size[axis];
        return pad[axis] + ((place - pad[axis]) % n + n) % n;
    };
    for (label z = 0; z < kinds.dims.z(); ++z)
    {
        const label layer = window.firstLayer + z;
        for (label y = 0; y < kinds.dims.y(); ++y)
        {
            const bool inImage = inside(y, 1) == y
                && (slab.periodic || (layer >= 0 && layer < slab.size[2]));
            for (label x = 0; x < kinds.dims.x(); ++x)
            {
                x += inImage && x == pad.x() ? slab.size[0] : 0;
                kinds({x, y, z}) = slab.periodic
                    ? kinds({inside(x, 0), inside(y, 1), z})
                    : std::uint8_t(other);
            }
        }
    }
    return kinds;
}

//- Call the visitor with the axis and the number of steps to each of the nearest open
//  faces, and with their count. The pointer is at the high voxel of a half-open face.
template<class Visitor>
void findOpenFaces(
    const std::uint8_t* high, const int axis,
    const std::array<std::ptrdiff_t, 3>& stride, const Visitor& visit)
{
    const std::ptrdiff_t low = -stride[axis],
                         outwards = *high == within ? 2 * low : -low;
    int steps[4] = {}, nearest = reach, count = 0;
    for (int way = 0; way < 4; ++way)
    {
        const std::ptrdiff_t step =
            (way % 2 * 2 - 1) * stride[(axis + 1 + way / 2) % 3];
        const std::uint8_t* at = high + step;
        int k = 1;
        for (; k < nearest && step != 0 && at[0] == high[0] && at[low] == high[low];
             ++k)
        {
            at += step;
        }
        // A drop of more than one voxel is a true edge, which only its neighbour
        // rounds.
        if (at[0] == within && at[low] == within && (k == 1 || at[outwards] == without))
        {
            count = k < nearest ? 1 : count + 1;
            nearest = steps[way] = k;
        }
    }
    for (int way = 0; way < 4; ++way)
    {
        if (steps[way] == nearest)
        {
            visit((axis + 1 + way / 2) % 3, (way % 2 * 2 - 1) * nearest, count);
        }
    }
}

twoScaleVectorised void
smoothSteps(const voxelNumbering& nodes, const voxelMask& unresolved, quadArray& faces)
{
    const imageSlab& slab = nodes.slab();
    const labelVector pad(margin, slab.isFlat() ? 0 : margin, margin);
    const voxelGrid<std::uint8_t> kinds(
        kindsOf(nodes.mask().withoutGhosts(), unresolved, pad));
    const std::array<std::ptrdiff_t, 3> stride{
        {1, slab.isFlat() ? 0 : kinds.dims.x(),
         std::ptrdiff_t(kinds.dims.x()) * kinds.dims.y()}};
    const labelVector first(-reach, slab.isFlat() ? 0 : -reach, -reach);
    const labelVector own(slab.size[0], slab.size[1], slab.nLayers);
    const labelVector extent(own - 2 * first);
    const auto handOver = [&](const labelVector& from, const int axis)
    {
        findOpenFaces(
            &kinds(from + pad), axis, stride,
            [&](const int along, const int steps, const int count)
            {
                labelVector at(from);
                at[along] += steps;
                if (cmptMin(at) >= 0 && cmptMin(own - at) > 0)
                {
                    faces[nodes[slab.address(at.x(), at.y(), at.z())]][axis] +=
                        0.5F / float(count);
                }
            });
    };

    // Each row's half-open faces are listed first, which needs no branches.
    std::vector<int> found(extent.x() + 1);
    forEachVoxel(
        labelVector(3, extent.y(), extent.z()),
        [&](const labelVector& row)
        {
            const auto axis = int(row.x());
            const labelVector start(first + labelVector(0, row.y(), row.z()));
            const std::uint8_t *high = &kinds(start + pad), *low = high - stride[axis];
            int count = 0;
            for (int x = 0, end = int(extent.x()); x < end; ++x)
            {
                found[count] = x;
                count += int(high[x] + low[x] == within + without);
            }
            for (int k = 0; k < count; ++k)
            {
                handOver(start + labelVector(found[k], 0, 0), axis);
            }
        });
}

} // namespace

quadArray faceConductances(const voxelNumbering& nodes, const conductingVoxels& region)
{
    const imageSlab& slab = nodes.slab();
    voxelMask fine(
        region.unresolved.words.empty() ? voxelMask(slab) : region.unresolved);
    fine.fillGhosts();
    const auto share = float(region.unresolvedShare);
    const float inSeries[3] = {1, 2 * share / (1 + share), share};

    quadArray faces(nodes.size());
    nodes.forEach(
        [&](const voxelPlace&, const voxelAddress at, const int node)
        {
            for (int axis = 0; axis < 3; ++axis)
            {
                const voxelAddress low = at - slab.stride[axis];
                faces[node][axis] =
                    float(nodes.mask()[low]) * inSeries[int(fine[at]) + int(fine[low])];
            }
        });
    smoothSteps(nodes, region.unresolved, faces);
    nodes.fill(faces.data());
    nodes.forEach([&](const voxelPlace&, const voxelAddress at, const int node)
                  { faces[node][3] = fine[at] ? share : 1; });

    // A ghost that begins a row is no neighbour of the node before it.
    for (int z = -1; slab.periodic && z <= slab.nLayers; ++z)
    {
        for (int y = -1; y <= slab.size[1]; ++y)
        {
            faces[nodes[slab.address(-1, y, z)]][0] = 0;
        }
    }
    return faces;
}

} // namespace twoScale
} // namespace Foam
