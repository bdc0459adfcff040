// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pinnedStokes_H
#define twoScale_pinnedStokes_H

#include "voxelInterface.H"
#include "voxelMultigrid.H"

namespace Foam
{
namespace twoScale
{

//- The equations of two fluids on a staggeredGrid, with a pinned interface, and their
//  multigrid cycles. Each force is of unit strength, and acts on one fluid.
class pinnedStokes : public saddleSystem
{
    const staggeredGrid& grid_;
    const voxelInterface interface_;

    //- For each node: the fluid (1 or 2) whose force acts on it, or 0; and above that
    //  in two bits for each axis, the halves of a unit that its low face gets
    largeArray<std::uint8_t> forced_;

    coarsenedGrid viscousLevels_, darcyLevels_;
    viscousMultigrid viscous_;
    schurMultigrid schur_;

    //- The force on a node's low face, for each value of forced_
    static std::array<float, 256> strengths(int force);

public:
    //- The forces act on the driven voxels: the clusters of either fluid that span.
    //  On the others a pressure would balance them. Collective.
    pinnedStokes(const staggeredGrid& grid, const voxelMask& driven);

    //- The number of the force on a fluid (0 or 1) along a storage axis
    static int force(const int fluid, const int axis) { return 3 * fluid + axis; }

    //- Each body of the more viscous fluid that can slide costs a few iterations in
    //  which the residual does not fall. So conjugate gradients get longer than for one
    //  fluid.
    allowance patience() const override
    {
        const label stallIterations = 25, nRestarts = 2;
        return {stallIterations, nRestarts};
    }

    int size() const override { return interface_.size(); }
    double apply(quadArray& x, quadArray& y) override;
    sizes correctPressure(const quadArray& residual, quadArray& z) override;
    void correctVelocity(const quadArray& residual, quadArray& z) override;
    void guess(int force, quadArray& x) override;
    void addForce(int force, quadArray& y) const override;
    double work(int force, quadArray& x) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
