// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelDiffusion_H
#define twoScale_voxelDiffusion_H

#include "quad.H"
#include "stokesControls.H"
#include "subspace.H"
#include "voxelNumbering.H"

namespace Foam
{
namespace twoScale
{

//- The voxels that conduct. Those of the second set, which may be unallocated, are
//  unresolved pores, and have this share of the others' conductivity.
struct conductingVoxels
{
    const voxelMask& all;
    const voxelMask& unresolved;
    double unresolvedShare;
};

/*
The diffusion cell problem in a set of voxels of unit size,

    div(grad(chi_j) + e_j) = 0,    n.(grad(chi_j) + e_j) = 0 on its border.

chi_j is periodic, or 0 on the mirror planes across e_j. The three problems lie in the
lanes of one vector, and conjugate gradients solve them together. The result is the
integral of the dissipation, whose error is the square of the solution's.
*/
struct voxelDiffusion
{
    //- The integral of grad(chi_j) + e_j, along the case's axes [voxel^3]
    symmTensor integral = Zero;

    //- The directions that the set spans
    subspace open;

    stokesPerformance performance{true, 0};

    //- The voxels of the clusters that span, and their chi along each storage axis
    voxelNumbering nodes;
    quadArray chi;

    //- The most memory that a solve needs for each voxel of the set
    static constexpr double bytesPerVoxel = 150;

    voxelDiffusion() = default;

    //- Solve along these axes of the case. Collective.
    voxelDiffusion(
        const conductingVoxels& region, const UList<direction>& axes, scalar tolerance,
        label maxIter);
};

//- The conductances of each node's three low faces, with the ghosts'. The last lane
//  holds the node's own conductivity, and 0 in a ghost. Collective.
quadArray faceConductances(const voxelNumbering& nodes, const conductingVoxels& region);

} // namespace twoScale
} // namespace Foam

#endif
