// SPDX-License-Identifier: GPL-3.0-or-later

// Which voxels of a box lie inside the bodies of a surface.

#include "surfaceBodies.H"
#include "input.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Where a ray through the voxels meets a triangle
struct crossing
{
    //- The index in the grid of the ray's first voxel, and the position along the ray
    //  of the first voxel past the triangle
    std::size_t ray;
    label beyond;

    //- 1 if the ray enters there, by the triangle's normal, and -1 if it leaves
    int sense;

    bool operator<(const crossing& other) const
    {
        return std::tie(ray, beyond) < std::tie(other.ray, other.beyond);
    }
};

class rayCaster
{
    const boundBox& box_;
    const voxelGrid<std::uint8_t>& grid_;

    std::size_t stride(const direction axis) const
    {
        labelVector step(Zero);
        step[axis] = 1;
        return grid_.index(step);
    }

    //- The crossings of all rays along an axis, sorted by ray and then by position
    std::vector<crossing>
    crossings(const UList<point>& corners, const direction axis) const
    {
        const labelVector& dims = grid_.dims;
        const direction u = (axis + 1) % 3, v = (axis + 2) % 3;
        const vector toVoxels =
            cmptDivide(vector(dims.x(), dims.y(), dims.z()), box_.span());
        const auto first = [&](const scalar x, const direction along)
        { return label(min(max(std::ceil(x), scalar(0)), scalar(dims[along]))); };
        std::vector<crossing> found;
        for (label i = 0; i < corners.size(); i += 3)
        {
            const auto corner = [&](const label k)
            {
                return cmptMultiply(corners[i + k] - box_.min(), toVoxels)
                    - surfaceBodies::samplePlace();
            };
            const point a = corner(0), b = corner(1), c = corner(2);
            const point low = min(a, min(b, c)), high = max(a, max(b, c));
            point ray(Zero);
            for (ray[v] = first(low[v], v); ray[v] < first(high[v], v); ++ray[v])
            {
                for (ray[u] = first(low[u], u); ray[u] < first(high[u], u); ++ray[u])
                {
                    // The ray meets the triangle if its barycentric coordinates, which
                    // are not normalised here, all have the same sign.
                    const vector barycentric(
                        ((b - ray) ^ (c - ray))[axis], ((c - ray) ^ (a - ray))[axis],
                        ((a - ray) ^ (b - ray))[axis]);
                    if (cmptMin(barycentric) > 0 || cmptMax(barycentric) < 0)
                    {
                        found.push_back(
                            {std::size_t(ray[u]) * stride(u)
                                 + std::size_t(ray[v]) * stride(v),
                             first(
                                 (barycentric & vector(a[axis], b[axis], c[axis]))
                                     / cmptSum(barycentric),
                                 axis),
                             barycentric.x() < 0 ? 1 : -1});
                    }
                }
            }
        }
        std::sort(found.begin(), found.end());
        return found;
    }

public:
    rayCaster(const boundBox& box, const voxelGrid<std::uint8_t>& grid)
        : box_(box),
          grid_(grid)
    {
    }

    //- A voxel is inside if a ray along z has entered the body more often than it has
    //  left
    //  it, which holds for parts that overlap too. If the triangles do not face one
    //  way, an odd number of crossings must tell.
    std::vector<std::size_t> insideClosed(const surfaceBodies::body& one) const
    {
        const std::vector<crossing> found(crossings(one.corners, 2));
        std::vector<std::size_t> inside;
        int depth = 0;
        for (std::size_t i = 0; i + 1 < found.size(); ++i)
        {
            depth = found[i + 1].ray != found[i].ray ? 0
                : one.oriented                       ? depth + found[i].sense
                                                     : 1 - depth;
            for (label z = found[i].beyond; depth != 0 && z < found[i + 1].beyond; ++z)
            {
                inside.push_back(found[i].ray + z * stride(2));
            }
        }
        return inside;
    }

    //- No ray can start outside an open body. So entries and exits are counted from the
    //  first voxel, along x, then y, then z, and the least count is the outside.
    std::vector<std::size_t> insideOpen(const UList<point>& corners) const
    {
        std::vector<int> depth(grid_.values.size());
        for (direction axis = 0; axis < 3; ++axis)
        {
            const std::size_t step = stride(axis);
            for (const crossing& one : crossings(corners, axis))
            {
                if (one.ray < step && one.beyond > 0 && one.beyond < grid_.dims[axis])
                {
                    depth[one.ray + one.beyond * step] += one.sense;
                }
            }
            for (std::size_t i = step; i < step * grid_.dims[axis]; ++i)
            {
                depth[i] += depth[i - step];
            }
        }
        const int outside = *std::min_element(depth.begin(), depth.end());
        std::vector<std::size_t> inside;
        for (std::size_t i = 0; i < depth.size(); ++i)
        {
            inside.resize(inside.size() + (depth[i] > outside ? 1 : 0), i);
        }
        return inside;
    }
};

} // namespace

voxelGrid<std::uint8_t>
surfaceBodies::sample(const labelVector& dims, const bool solidInside) const
{
    voxelGrid<std::uint8_t> image(dims, solidInside ? 0 : 1);
    const rayCaster rays(box_, image);

    // This records the largest body that holds each voxel, as the bodies are sorted
    // with the largest first.
    std::vector<const body*> holder(solidInside ? 0 : image.values.size());
    for (const body& one : bodies_)
    {
        const std::vector<std::size_t> inside = !one.open ? rays.insideClosed(one)
            : one.copy                                    ? std::vector<std::size_t>()
                       : rays.insideOpen(one.corners);
        const bool held = !solidInside && !inside.empty()
            && std::all_of(
                inside.begin(), inside.end(),
                [&](const std::size_t i) { return holder[i] != nullptr; });

        // A body wholly inside pore space is either a further pore or a cavity, which
        // is a grain. It is a cavity if the body round it is open, faces the other way,
        // or spans the box, to within rounding, along every axis.
        const scalar minSpanningShare = 0.999;
        const body* outer = held ? holder[inside[0]] : nullptr;
        const bool cavity = held
            && (outer->open || (outer->volume > 0) != (one.volume > 0)
                || cmptMin(
                       cmptDivide(boundBox(outer->corners, false).span(), box_.span()))
                    > minSpanningShare);
        for (const std::size_t i : inside)
        {
            if (solidInside || cavity)
            {
                image.values[i] = solidInside && image.values[i] > 0 ? 2 : 1;
            }
            else if (holder[i] == nullptr)
            {
                image.values[i] = 0;
                holder[i] = &one;
            }
        }
    }
    return image;
}

} // namespace twoScale
} // namespace Foam
