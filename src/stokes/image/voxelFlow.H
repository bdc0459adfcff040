// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelFlow_H
#define twoScale_voxelFlow_H

#include "saddleKrylov.H"
#include "voxelClusters.H"
#include "voxelSolution.H"
#include "DynamicList.H"
#include "faceStencil.H"

namespace Foam
{
namespace twoScale
{

//- Group the directions that can share one grid: all those of a periodic image, and
//  between mirror planes each alone. Directions with no component in the open subspace
//  are left out.
std::vector<DynamicList<direction>> directionGroups(
    const imageSlab& slab, const UList<direction>& axes, const subspace& open);

//- The clusters that span any of a group's directions
voxelMask spanning(const voxelClusters& clusters, const UList<direction>& group);

//- The cell problems of one fluid in an image, with no slip on all else. Only the
//  clusters that span are solved, and only if they have changed.
class voxelFlow
{
public:
    struct outcome
    {
        //- Column j is the velocity's integral for a force along j, in voxel^5
        symmTensor integral = Zero;

        //- The directions that the fluid spans
        subspace open;

        bool converged = true;

        //- The iterations of the slowest direction
        label iterations = 0;
    };

private:
    std::array<voxelSolution, 3> solutions_;
    tensor integral_ = Zero;
    Vector<bool> converged_{false, false, false};

    label solveTogether(
        const voxelMask& clusters, const brinkmanZone& zone,
        const UList<direction>& axes, const stokesControls& controls);

public:
    //- Whether solutions outlast their solve, to be shown
    bool keepsSolutions = true;

    //- Solve for a force along each of these axes of the case. Collective.
    outcome solve(
        const voxelMask& fluid, const UList<direction>& axes,
        const stokesControls& controls, const brinkmanZone& zone);

    //- The flow for a force along each of the case's axes
    const std::array<voxelSolution, 3>& solutions() const { return solutions_; }

    //- The most memory that a solve needs for each of the fluid's voxels, if this
    //  number of solutions is stored
    static double bytesPerVoxel(int dimension, int nStored);
};

} // namespace twoScale
} // namespace Foam

#endif
