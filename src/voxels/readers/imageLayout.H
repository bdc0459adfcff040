// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageLayout_H
#define twoScale_imageLayout_H

#include "voxelGrid.H"
#include "vector.H"

#include <array>

namespace Foam
{
namespace twoScale
{

//- What a file says of its array of samples: its size, how it lies, and the sides of
//  its voxels. The *stored* axes are the file's, with x running fastest. The image's
//  axes are those of the case.
struct imageLayout
{
    labelVector stored;

    //- The part that is kept, along the stored axes
    labelVector start = labelVector(Zero), size;

    //- For each axis of the image, its stored axis; and for each stored axis, whether
    //  it runs backwards
    std::array<direction, 3> axis{{0, 1, 2}};
    std::array<bool, 3> reversed{};

    //- Whether the first row is the top
    bool picture = false;

    //- A voxel's sides along the stored axes; 0 where the file gives none
    vector spacing = Zero;

    //- The metres in one unit of the spacing; 0 if the spacing has no unit
    scalar unit = 0;

    explicit imageLayout(const labelVector& dims = labelVector(Zero))
        : stored(dims),
          size(dims)
    {
    }

    bool isTurned() const;

    //- Reorder a vector from the stored axes to the image's
    template<class Type>
    Vector<Type> alongImage(const Vector<Type>& v) const
    {
        return {v[axis[0]], v[axis[1]], v[axis[2]]};
    }

    void reverse(const direction imageAxis)
    {
        reversed[axis[imageAxis]] = !reversed[axis[imageAxis]];
    }

    //- Narrow the kept part to a box along the image's axes. Returns false, and changes
    //  nothing, if the box does not lie inside it.
    bool crop(const labelVector& first, const labelVector& count);

    //- Take the orientation tag of TIFF and Exif, from 1 to 8
    void orient(int tag);

    //- Take the direction in space of each stored axis. Returns false, and changes
    //  nothing, if they are oblique.
    bool orient(const std::array<vector, 3>& directions);

    //- Set the spacing from a picture's pixels per metre. It gets no unit if the
    //  resolution is a usual setting of a screen or a printer.
    void setResolution(scalar alongX, scalar alongY);

    //- The shortest side of a voxel. This function and those below need a spacing along
    //  every axis.
    scalar shortestSide() const;

    //- The voxels that -coarsen merges along each stored axis
    labelVector block(label coarsening) const;

    //- The number of cubes that the kept part gives along each stored axis
    vector nCubes(label coarsening) const;

    //- Turn a grid of such blocks into cubes along the image's axes. Its rows must
    //  already be in their order.
    template<class Type>
    voxelGrid<Type> inCubes(voxelGrid<Type> grid, label coarsening) const;
};

template<class Type>
voxelGrid<Type> imageLayout::inCubes(voxelGrid<Type> grid, const label coarsening) const
{
    const vector n = nCubes(coarsening);
    const labelVector count(label(n.x()), label(n.y()), label(n.z()));
    if (grid.values.empty()
        || (count == grid.dims && axis[0] == 0 && axis[1] == 1 && !reversed[0]
            && !reversed[2]))
    {
        return grid;
    }

    // Each cube takes the value at its centre.
    std::array<std::vector<std::size_t>, 3> offsets;
    std::size_t stride = 1;
    for (direction i = 0; i < 3; ++i)
    {
        for (label k = 0; k < count[i]; ++k)
        {
            const auto from = label((k + 0.5) * grid.dims[i] / count[i]);
            offsets[i].push_back(
                stride * (reversed[i] && i != 1 ? grid.dims[i] - 1 - from : from));
        }
        stride *= grid.dims[i];
    }
    voxelGrid<Type> cubes(alongImage(count));
    auto next = cubes.values.begin();
    forEachVoxel(
        cubes.dims,
        [&](const labelVector& at)
        {
            *next++ = grid.values
                          [offsets[axis[0]][at.x()] + offsets[axis[1]][at.y()]
                           + offsets[axis[2]][at.z()]];
        });
    return cubes;
}

} // namespace twoScale
} // namespace Foam

#endif
