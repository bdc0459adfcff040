// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshVoxels_H
#define twoScale_meshVoxels_H

#include "meshSpace.H"
#include "poreSample.H"

namespace Foam
{
namespace twoScale
{

//- A mesh's pore space as an image, for the pore network and the verdict on its
//  resolution. The voxels are as large as a typical cell is thin; a mesh of voxels
//  gives itself. Each rank holds the whole image, and uses it within a serialScope.
class meshVoxels
{
    const periodicCell& cell_;
    const fvMesh& mesh_;
    point origin_;

    //- A voxel's sides. They differ a little, so that the voxels fill the mesh's
    //  periods or bounds.
    vector spacing_;

    //- Whether the walls are a staircase, whose steps the voxels then follow
    bool castellated_ = false;

    std::unique_ptr<imageSlab> slab_;
    voxelMask pores_;
    std::vector<voxelMask> walls_;
    poreSample sample_{};

    //- Each cell's pore voxel; -1 if it has none
    std::vector<voxelAddress> ofCell_;

    //- The translations by whole periods that can bring a cell into the voxels' box
    DynamicList<vector> images_;

    bool isWall(const polyPatch& patch) const
    {
        return cell_.graph().roles().solid[patch.index()];
    }

    //- Choose the voxels' size and number
    void layOut(const periodicCell& cell);

    //- Call the visitor with the centre and the address of each voxel in a box. Those
    //  in the box's periodic images count too, with their centres moved into it.
    template<class Visitor>
    void forEachIn(const boundBox& box, const Visitor& visit) const;

    //- Add the voxels whose centres lie in a cell to a set
    void markCell(label cell, voxelMask& set) const;

    //- The solid voxels that touch a patch. Collective.
    voxelMask besidePatch(const polyPatch& patch) const;

    //- Whether the mesh is one of voxels. Collective.
    bool isExact() const;

public:
    //- The mesh's own cells; null if the voxels place the fluids better, as for a
    //  staircase or for tetrahedra
    std::unique_ptr<const meshSpace> cells;

    //- The interface's width is in metres. Collective.
    meshVoxels(const periodicCell& cell, scalar width);
    meshVoxels(const meshVoxels&) = delete;
    void operator=(const meshVoxels&) = delete;

    const poreSample& sample() const { return sample_; }

    const periodicCell& cell() const { return cell_; }

    //- The voxels that lie in a set of cells. Collective.
    voxelMask voxelsIn(const poreSet& members) const;

    //- The cells that lie in a set of voxels, or in a set of the cells themselves
    List<bool> cellsIn(const poreSet& set, bool ofCells) const;
};

} // namespace twoScale
} // namespace Foam

#endif
