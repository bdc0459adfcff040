// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fillOrder_H
#define twoScale_fillOrder_H

#include "poreOrder.H"

namespace Foam
{
namespace twoScale
{

//- The order of an image's voxels. Of those that arrive together, the nearest to a side
//  come first.
class fillOrder : public poreOrder
{
    const voxelNumbering* pores_ = nullptr;
    int side_ = -1;
    largeArray<arrival> order_;

    //- A place's distance from the side, in voxels; 0 if there is no side
    int depthOf(const voxelPlace& place) const;

public:
    fillOrder() = default;

    //- The side is along the storage axes (2 axis + end), or -1 for none
    fillOrder(const voxelNumbering& pores, int side, largeArray<arrival> order);

    fillStage stageOf(const int i) const override { return stageOfArrival(order_[i]); }
    voxelMask first(double count) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
