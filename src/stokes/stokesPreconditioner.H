// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesPreconditioner_H
#define twoScale_stokesPreconditioner_H

#include "multigrid.H"
#include "stokesOperator.H"

namespace Foam
{
namespace twoScale
{

/*
A block-triangular approximate inverse of the Stokes operator. Velocities get
one multigrid cycle on the viscous Laplacian A. Pressures get

    mu/(rho V) + (-div(rho k grad))^-1,    k = A^-1 1.

The first term is the inverse Schur complement in the open fluid. The second
is Darcy's law with the local permeability k, which takes over for waves
that are longer than a pore.
*/
class stokesPreconditioner
{
    const stokesCoefficients& c_;
    const laneLayout layout_;

    //- Aggressive coarsening is cheap in 3-D, but blurs a jump of viscosity
    const bool aggressive_;
    std::unique_ptr<multigrid> viscous_;
    //- One for all lanes; but between mirror planes, where a lane has its own
    //  inlet and outlet, one for each
    std::vector<std::unique_ptr<multigrid>> darcy_;
    std::vector<double> laneSource_, laneSolution_;
    std::vector<double> mobility_;

    sparseMatrix diffusionMatrix(
        const std::vector<double>& conductance,
        const std::vector<double>& diagonal) const;
    void setUpViscous();
    void setUpDarcy(double length);

public:
    //- The length is the cell's longest side
    stokesPreconditioner(
        const stokesCoefficients& coefficients, laneLayout layout, double length);

    //- k in each cell: the velocity that a unit force would give with no
    //  pressure to oppose it
    const std::vector<double>& localMobility() const { return mobility_; }

    void velocity(const double* momentum, double* u) { viscous_->cycle(momentum, u); }

    //- From the mass imbalance that is left after that velocity
    void pressure(const double* mass, double* p);
};

} // namespace twoScale
} // namespace Foam

#endif
