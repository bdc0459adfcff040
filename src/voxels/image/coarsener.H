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
    struct ballot
    {
        label votes[3];
        poreImage::phase first;
    };

    labelVector block_;

    //- For one layer of blocks, with the number of rows that each row of them has had
    std::vector<ballot> ballots_;
    std::vector<label> rowsTaken_;

public:
    voxelGrid<poreImage::phase> voxels;

    coarsener(const fileName& file, const imageLayout& layout, label factor);

    //- The layers come in their order, and the rows of each in any
    void take(label y, label z, const poreImage::phase* row);
};

} // namespace twoScale
} // namespace Foam

#endif
