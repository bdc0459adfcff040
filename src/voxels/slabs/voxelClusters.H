// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelClusters_H
#define twoScale_voxelClusters_H

#include "subspace.H"
#include "voxelNumbering.H"
#include "UList.H"

namespace Foam
{
namespace twoScale
{

//- The connected parts of a set of voxels, and the directions that each spans.
//  Voxels are connected through their faces. A cluster spans a direction if it
//  touches both mirror planes, or meets its own periodic image.
class voxelClusters
{
    //- The set without its ghosts, and with them
    voxelMask own_, members_;

    //- Numbers each unbroken run of members along x, by its first voxel
    voxelNumbering runs_;

    //- Each run's cluster. Those that other ranks may share come first.
    std::vector<int> cluster_;
    int nClusters_ = 0;

    //- For each of those first clusters, a bit for each of the case's axes that it
    //  spans
    std::vector<std::uint8_t> spanned_;

    subspace open_;
    double nSpanning_ = 0;
    double nClosed_ = 0;

    //- The number of the run that holds a member
    int runAt(const voxelAddress at) const { return runs_.from(at + 1) - 1; }

    //- Each run's connected component within this rank's slab
    std::vector<int> localParts() const;

    //- The clusters that have a value above zero
    voxelMask chosen(const UList<scalar>& values) const;

public:
    //- Collective
    explicit voxelClusters(const voxelMask& members);

    //- The clusters that span any of these axes of the case
    voxelMask spanning(const Vector<bool>& axes) const;

    //- The clusters that hold any of the seeds. Collective.
    voxelMask holding(const voxelMask& seeds) const;

    //- The directions that any cluster spans, along the case's axes
    const subspace& open() const { return open_; }

    //- The numbers of clusters that span some direction, and none
    double nSpanning() const { return nSpanning_; }
    double nClosed() const { return nClosed_; }
};

} // namespace twoScale
} // namespace Foam

#endif
