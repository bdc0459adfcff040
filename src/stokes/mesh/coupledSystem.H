// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_coupledSystem_H
#define twoScale_coupledSystem_H

#include "stokesPreconditioner.H"
#include "stokesProblem.H"

namespace Foam
{
namespace twoScale
{

//- The preconditioned equations of all problems as one system. Its unknowns
//  are scaled to be of order one in every problem and fluid, so that the
//  Krylov residual measures their error. They are held as [row][problem], with
//  all velocity components' rows before the pressures'.
class coupledSystem
{
    const periodicCell& cell_;
    const pores& space_;
    const stokesCoefficients& c_;
    const UList<stokesProblem>& problems_;
    const laneLayout layout_;

    //- The numbers of cells, directions, problems, and lanes in memory
    const std::size_t n_, d_, nLanes_, width_;

    stokesPreconditioner& preconditioner_;
    std::unique_ptr<stokesOperator> equations_;

    std::vector<double> u_, p_, momentum_, mass_;

    //- The scales of each cell's velocity and pressure, and of each problem
    std::vector<double> velocityScale_, pressureScale_, laneScale_;

    //- For works(): the raw imbalances of the forces alone, and their work on the flux
    //  that they drive by themselves
    std::vector<double> forceMomentum_, forceMass_;
    scalarField workAtRest_;

    //- For each lane, the product of u_ and p_ with these imbalances, on this rank
    scalarField
    product(const std::vector<double>& momentum, const std::vector<double>& mass) const;

    //- Visit each row of a velocity and of p_, with its scale
    template<class Visitor>
    void forEachRow(std::vector<double>& u, const Visitor& visit);

    double rowScale(std::size_t row) const;

    //- Write the preconditioned imbalances, which momentum_ and p_ hold, to x in scaled
    //  form
    void scaled(double* x);

    //- Do that for the state whose imbalance momentum_ holds
    void precondition(double* y);

    //- Write the scaled unknowns x to u_ and p_ in their own units
    void unscale(const double* x);

public:
    //- Sets the preconditioner to these problems, which must outlive the system
    coupledSystem(
        const periodicCell& cell, const pores& space,
        const stokesCoefficients& coefficients, stokesPreconditioner& preconditioner,
        const UList<stokesProblem>& problems);

    label dimension() const { return label(d_); }
    std::size_t size() const { return n_ * (d_ + 1) * nLanes_; }

    //- y becomes the scaled and preconditioned imbalance of x, without the forces
    void apply(const double* x, double* y);

    //- The norm of the true residual, over all ranks
    scalar residual(const std::vector<double>& b, const std::vector<double>& x);

    //- The right-hand side, with each problem scaled to unit length. Only
    //  if it is kept can works() be called.
    std::vector<double> source(bool kept);

    //- The problems' last unknowns, scaled. source() must have been called.
    std::vector<double> firstGuess() const;

    //- For each weight and problem: the integrals of the velocity's
    //  components, and last a speed to compare them with
    scalarField integrals(const double* x, const UList<scalarField>& weights) const;

    //- For each problem: its force's work, corrected as in findSolutions, and a size to
    //  compare that with
    scalarField works(const double* x);

    //- Store x as the problems' unknowns, in their own units
    void store(const std::vector<double>& x, UList<stokesProblem>& problems) const;
};

} // namespace twoScale
} // namespace Foam

#endif
