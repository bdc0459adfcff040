// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_segmenter_H
#define twoScale_segmenter_H

#include "imageSink.H"
#include "poreImage.H"

#include <memory>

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

    coarsener(const fileName& file, const labelVector& dims, label factor);

    //- The layers come in their order, and the rows of each in any
    void take(label y, label z, const poreImage::phase* row);
};

//- Turns rows of stored values into a segmented image
class segmenter : public rowTaker
{
    const fileName file_;
    const segmentation rule_;
    const label coarsening_;

    std::vector<poreImage::phase> phaseOf_, row_;

    //- 1 for each value that the image holds
    std::vector<std::size_t> present_;
    std::unique_ptr<coarsener> result_;

    //- Null for a grey scan
    std::unique_ptr<labelCollector> labels_;

    void checkValues() const;

public:
    segmenter(const fileName& file, const segmentation& rule, label coarsening);

    double bytesFor(const labelVector& dims) const override;
    void begin(const labelVector& dims) override;
    void take(label y, label z, const std::uint16_t* values) override;

    //- Refuses an image that the rule does not suit
    voxelGrid<poreImage::phase> finish();

    //- For the voxels that this has given
    solidLabels labelsOf(const voxelGrid<poreImage::phase>& voxels);
};

} // namespace twoScale
} // namespace Foam

#endif
