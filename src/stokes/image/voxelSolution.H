// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelSolution_H
#define twoScale_voxelSolution_H

#include "quad.H"
#include "voxelNumbering.H"

namespace Foam
{
namespace twoScale
{

class staggeredGrid;

//- The flow for one force, at unit voxel size, apart from the grid that it was solved
//  on
struct voxelSolution
{
    //- The clusters that were solved, and the nodes of their staggeredGrid
    voxelMask clusters;
    voxelNumbering nodes;
    quadArray values;

    //- At a voxel's centre: the velocity along the case's axes, and the
    //  pressure. Zero outside the clusters.
    quad at(voxelAddress voxel) const;

    //- Hand the nodes to the ranks that have them in another slab. Collective.
    void moveTo(const imageSlab& slab);

    //- Return the values on a new grid, as a first guess, and leave this solution
    //  empty. Collective.
    quadArray takeOnto(const staggeredGrid& grid);
};

} // namespace twoScale
} // namespace Foam

#endif
