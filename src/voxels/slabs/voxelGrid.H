// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelGrid_H
#define twoScale_voxelGrid_H

#include "text.H"

#include "labelVector.H"
#include "vector.H"

#include <string>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- A box of values, with x running fastest
template<class Type>
struct voxelGrid
{
    labelVector dims = labelVector(Zero);
    std::vector<Type> values;

    voxelGrid() = default;

    explicit voxelGrid(const labelVector& size, const Type& value = Type())
        : dims(size),
          values(std::size_t(size.x()) * size.y() * size.z(), value)
    {
    }

    std::size_t index(const labelVector& at) const
    {
        return (std::size_t(at.z()) * dims.y() + at.y()) * dims.x() + at.x();
    }

    Type& operator()(const labelVector& at) { return values[index(at)]; }
    const Type& operator()(const labelVector& at) const { return values[index(at)]; }
};

//- Call the visitor with each place in a box, in the order of storage
template<class Visitor>
void forEachVoxel(const labelVector& dims, const Visitor& visit)
{
    for (label z = 0; z < dims.z(); ++z)
    {
        for (label y = 0; y < dims.y(); ++y)
        {
            for (label x = 0; x < dims.x(); ++x)
            {
                visit(labelVector(x, y, z));
            }
        }
    }
}

//- A size as text, such as "(128 128 64)"
inline std::string dimsText(const labelVector& dims)
{
    return '(' + std::to_string(dims.x()) + ' ' + std::to_string(dims.y()) + ' '
        + std::to_string(dims.z()) + ')';
}

//- A vector as text, such as "(0.1 0.2 0.3)", with 15 significant digits
inline std::string vectorText(const vector& v)
{
    return '(' + asText(v.x(), 15) + ' ' + asText(v.y(), 15) + ' ' + asText(v.z(), 15)
        + ')';
}

//- The number of voxels, which may be too large for a label
inline double voxelCount(const labelVector& dims)
{
    return double(dims.x()) * dims.y() * dims.z();
}

} // namespace twoScale
} // namespace Foam

#endif
