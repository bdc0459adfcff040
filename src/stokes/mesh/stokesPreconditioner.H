// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesPreconditioner_H
#define twoScale_stokesPreconditioner_H

#include "blockMultigrid.H"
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
    std::size_t width_ = 1;

    std::unique_ptr<blockMultigrid> viscous_, darcy_;

    //- Each cell's k, and its first term, mu/(rho V) times a factor
    std::vector<double> mobility_, viscousSchurInverse_;

    //- Darcy's conductance through each mirror plane's face
    std::vector<double> mirrorConductance_;

    void setUpViscous();
    void setUpDarcy(double length);

public:
    //- The length is the cell's longest side
    stokesPreconditioner(const stokesCoefficients& coefficients, double length);

    //- Choose the problems that the next calls serve
    void setLanes(const laneLayout& layout);

    //- k in each cell: the velocity that a unit force would give with no
    //  pressure to oppose it
    const std::vector<double>& localMobility() const { return mobility_; }

    //- The velocity's correction for a momentum imbalance
    void velocity(const double* momentum, double* u) { viscous_->cycle(momentum, u); }

    //- The pressure's correction for the mass imbalance that is left after that
    //  velocity
    void pressure(const double* mass, double* p);
};

} // namespace twoScale
} // namespace Foam

#endif
