// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelStokes_H
#define twoScale_voxelStokes_H

#include "saddleKrylov.H"
#include "voxelMultigrid.H"

namespace Foam
{
namespace twoScale
{

//- The equations of a staggeredGrid with their multigrid cycles. The forces are
//  those of unit strength along each storage axis.
class voxelStokes : public saddleSystem
{
    const staggeredGrid& grid_;
    coarsenedGrid levels_;
    viscousMultigrid viscous_;
    schurMultigrid schur_;

public:
    //- Collective
    explicit voxelStokes(const staggeredGrid& grid);

    int size() const override { return grid_.size(); }
    double apply(quadArray& x, quadArray& y) override;
    sizes correctPressure(const quadArray& residual, quadArray& z) override;
    void correctVelocity(const quadArray& residual, quadArray& z) override;
    void guess(const int axis, quadArray& x) override
    {
        schur_.darcyPressure(axis, x.data());
    }
    void addForce(int axis, quadArray& y) const override;
    double work(int axis, quadArray& x) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
