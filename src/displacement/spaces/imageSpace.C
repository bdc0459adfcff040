// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSpace.H"
#include "fillOrder.H"
#include "parallel.H"
#include "sphereCover.H"
#include "voxelClusters.H"
#include "voxelField.H"

namespace Foam
{
namespace twoScale
{

double imageSpace::volumeOf(const poreSet& set) const
{
    return sumOverRanks(set.count());
}

poreSet imageSpace::halfAt(const int side) const
{
    const imageSlab& s = own_.slab();
    poreSet half(s);
    own_.forEach(
        [&](const voxelPlace& place, const voxelAddress at)
        {
            const int fromMiddle = 2 * s.global(place, side / 2) + 1 - s.size[side / 2];
            half.set(at, side % 2 == 0 ? fromMiddle <= 0 : fromMiddle >= 0);
        });
    return half;
}

poreSet imageSpace::spanning(const poreSet& set, const int axis) const
{
    Vector<bool> axes(axis < 0, axis < 0, axis < 0);
    axes[own_.slab().caseAxis(std::max(axis, 0))] = true;
    return voxelClusters(set).spanning(axes);
}

poreSet imageSpace::holding(const poreSet& set, const poreSet& seeds) const
{
    return voxelClusters(set).holding(seeds);
}

std::unique_ptr<poreOrder>
imageSpace::order(const int side, largeArray<arrival> arrivals) const
{
    return std::unique_ptr<poreOrder>(new fillOrder(pores_, side, std::move(arrivals)));
}

poreSpace::spheres imageSpace::inscribed() const
{
    inscribedSpheres own(pores_);
    largeArray<fillStage> cover(
        coverBySpheres(pores_, own.stage, own.squaredRadius, 1, -1));
    return {std::move(own.stage), std::move(cover)};
}

vector imageSpace::placeOf(const voxelAddress at) const
{
    const imageSlab& s = own_.slab();
    const voxelAddress offset = at - s.address(0, 0, 0), layer = offset / s.stride[2];
    const voxelAddress row = offset % s.stride[2] / s.stride[1];
    return {
        scalar(offset % s.stride[2] % s.stride[1]), scalar(row),
        scalar(layer + s.firstLayer)};
}

vector imageSpace::wrapped(vector offset) const
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        const scalar period = own_.slab().size[axis];
        offset[axis] -=
            isPeriodic(axis) ? period * std::round(offset[axis] / period) : 0;
    }
    return offset;
}

std::unique_ptr<invadingField> imageSpace::field(const wettability& walls) const
{
    return std::unique_ptr<invadingField>(new voxelField(pores_.mask(), walls));
}

} // namespace twoScale
} // namespace Foam
