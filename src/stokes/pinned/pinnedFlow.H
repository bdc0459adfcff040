// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pinnedFlow_H
#define twoScale_pinnedFlow_H

#include "faceStencil.H"
#include "voxelFlow.H"
#include "FixedList.H"

namespace Foam
{
namespace twoScale
{

//- The cell problems of two fluids in an image, with a pinned interface
class pinnedFlow
{
public:
    struct outcome
    {
        //- In [k][l], column j is the integral of fluid k's velocity for a unit force
        //  along j on fluid l, in voxel^5 over the viscosities' unit
        tensor integral[2][2] = {{Zero, Zero}, {Zero, Zero}};

        //- The directions that each fluid spans
        FixedList<subspace, 2> open;

        bool converged = true;

        //- The iterations of the slowest problem
        label iterations = 0;
    };

private:
    //- The solutions, by the fluid that is forced and then by the direction
    std::array<std::array<voxelSolution, 3>, 2> solutions_;

    //- The unit of viscosity in the solutions, which is the smaller of the two
    scalar unit_ = 1;

    //- The level set of the interface, while a later axis can use it
    largeArray<float> levels_;

    //- Solve for each fluid's force along the directions that share one grid
    void solveTogether(
        const voxelMask& domain, const voxelMask& fluid2, voxelMask driven,
        const viscosityPair& mu, const UList<direction>& axes,
        const stokesControls& controls, bool keepsLevels, outcome& result);

public:
    //- Whether solutions outlast their solve, to be shown
    bool keepsSolutions = true;

    //- The unresolved pores, which must lie within fluid 1
    brinkmanZone unresolved{};

    //- Solve for a force on each fluid along each of these axes of the case.
    //  Collective.
    outcome solve(
        const voxelMask& pores, const voxelMask& fluid1,
        const FixedList<scalar, 2>& viscosities, const UList<direction>& axes,
        const stokesControls& controls);

    //- The flows for a force on one fluid (0 or 1), and their unit of viscosity
    const std::array<voxelSolution, 3>& solutions(const int fluid) const
    {
        return solutions_[fluid];
    }
    scalar unitViscosity() const { return unit_; }

    //- The most memory that a solve needs for each pore voxel, if this number of
    //  solutions is stored
    static double bytesPerVoxel(int dimension, int nStored);
};

} // namespace twoScale
} // namespace Foam

#endif
