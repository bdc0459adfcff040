// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fillOrder_H
#define twoScale_fillOrder_H

#include "voxelFlood.H"
#include "scalarField.H"

namespace Foam
{
namespace twoScale
{

//- The pore voxels in the order of their arrivals, of which any number can be taken.
//  Of those that arrive together, the nearest to a side come first. All calls are
//  collective.
class fillOrder
{
    const voxelNumbering* pores_ = nullptr;
    int side_ = -1;
    largeArray<arrival> order_;

    //- The number of voxels at each level that is ever reached, on all ranks
    scalarField perLevel_;

    //- A place's distance from the side, in voxels; 0 if there is no side
    int depthOf(const voxelPlace& place) const;

public:
    fillOrder() = default;

    //- The side is along the storage axes (2 axis + end), or -1 for none
    fillOrder(const voxelNumbering& pores, int side, largeArray<arrival> order);

    //- The number of voxels that arrive before a level
    double countBefore(const int level = neverFilled) const
    {
        return sum(SubList<scalar>(perLevel_, level));
    }

    //- The level at which the given number of voxels has arrived
    radiusLevel levelAt(double count) const;

    //- The first voxels to arrive, as near to the given number as their ties allow
    voxelMask first(double count) const;
};

} // namespace twoScale
} // namespace Foam

#endif
