// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_solidLabels_H
#define twoScale_solidLabels_H

#include "voxelGrid.H"
#include "fileName.H"
#include "labelList.H"

namespace Foam
{
namespace twoScale
{

//- Which of a scan's labels each solid voxel has: a mineral's, or that of unresolved
//  pores. An image with one kind of solid keeps no grid.
struct solidLabels
{
    //- The labels' values, as the scan stores them
    labelList values;

    //- 0 in the pores, and else 1 for the first of the values, and so on
    voxelGrid<std::uint8_t> index;

    //- The index of a label's value; 0 if no voxel has that value
    std::uint8_t indexOf(const label value) const
    {
        return std::uint8_t(values.find(value) + 1);
    }

    //- Refuse a label that no voxel has, and that these flags name
    void require(label value, const fileName& file, const std::string& flags) const;
};

//- Collects the solid's labels as the rows of a scan arrive. A block of voxels that is
//  coarsened into one takes the label of its first solid voxel.
class labelCollector
{
    solidLabels labels_;
    labelVector dims_, block_;

    //- indexOf_ holds each stored value's index, or 0 if the value has not been seen,
    //  or the mark 'pore' if it is pore space.
    static const std::uint8_t pore = 255;
    std::vector<std::uint8_t> indexOf_;

public:
    //- The dims are those after coarsening. With 'always', the grid of indices is kept
    //  even if the solid has only one label.
    labelCollector(
        const labelUList& poreValues, const labelVector& dims, const labelVector& block,
        bool always);

    void take(label y, label z, const std::uint16_t* values);

    //- Hand over the labels. The callback tells whether a voxel has become solid.
    template<class Test>
    solidLabels finish(const Test& isSolid)
    {
        // The rows before the second label were all of the first.
        std::vector<std::uint8_t>& index = labels_.index.values;
        for (std::size_t i = 0; i < index.size(); ++i)
        {
            index[i] = isSolid(i) ? std::max(index[i], std::uint8_t(1)) : 0;
        }
        return std::move(labels_);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
