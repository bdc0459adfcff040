// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_coarsener_H
#define twoScale_coarsener_H

#include "imageLayout.H"
#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- Merges blocks of voxels by majority, as their rows arrive. Incomplete blocks
//  are cut off.
class coarsener
{
    //- The number of a block's voxels in each phase, and the phase of its first voxel
    struct phaseCount
    {
        label nVoxels[3];
        poreImage::phase first;
    };

    labelVector block_;

    //- The counts of the current layer of blocks, and the number of rows of voxels that
    //  each row of blocks has taken so far
    std::vector<phaseCount> counts_;
    std::vector<label> rowsTaken_;

public:
    voxelGrid<poreImage::phase> voxels;

    coarsener(const fileName& file, const imageLayout& layout, label factor);

    //- Take one row of voxels. The layers must come in order, but the rows of a layer
    //  may come in any order.
    void take(label y, label z, const poreImage::phase* row);
};

} // namespace twoScale
} // namespace Foam

#endif
