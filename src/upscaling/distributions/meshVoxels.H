// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshVoxels_H
#define twoScale_meshVoxels_H

#include "periodicCell.H"
#include "poreMedium.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

//- A mesh's pore space as an image, so that it can be drained and flooded as one. The
//  voxels are as large as a typical cell is thin; a mesh of voxels gives itself. Each
//  rank holds the whole image, and uses it within a serialScope.
class meshVoxels
{
    const fvMesh& mesh_;
    point origin_;

    //- A voxel's sides. They differ a little, so that the voxels fill the mesh's
    //  bounds.
    vector spacing_;

    std::unique_ptr<imageSlab> slab_;
    voxelMask pores_;
    std::vector<voxelMask> walls_;
    poreMedium medium_{};

    //- Each cell's pore voxel; -1 if it has none
    std::vector<voxelAddress> ofCell_;

    //- Choose the voxels' size and number
    void layOut(const periodicCell& cell);

    //- Call the visitor with the centre and the address of each voxel in a box
    template<class Visitor>
    void forEachIn(const boundBox& box, const Visitor& visit) const;

    //- Mark the voxels whose centres lie in a cell as pores
    void markCell(label cell);

    //- The solid voxels that touch a patch. Collective.
    voxelMask besidePatch(const polyPatch& patch) const;

public:
    //- Collective
    explicit meshVoxels(const periodicCell& cell);
    meshVoxels(const meshVoxels&) = delete;
    void operator=(const meshVoxels&) = delete;

    const poreMedium& medium() const { return medium_; }

    //- The cells that lie in a set of voxels
    List<bool> cellsIn(const voxelMask& set) const;
};

} // namespace twoScale
} // namespace Foam

#endif
