// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_allenCahn_H
#define twoScale_allenCahn_H

#include "capillaryForce.H"
#include "faceMatrix.H"
#include "volumeConstraint.H"
#include "fvMatricesFwd.H"

namespace Foam
{
namespace fv
{
class options;
}
namespace twoScale
{

/*
The Allen-Cahn equation with scaled mobility,

    d(alpha)/dt + div(v alpha) = Q + fvOptions,
    Q = m xi (laplacian(alpha) - P'(alpha)/xi^2) + volume correction = -(m/xi) E.

E, the excess, is the part of the chemical potential that is out of balance.
A step is implicit in Q and centred in time in the advection, and is solved by
Newton's method, in parts if need be, so the double well sets no stability limit.
*/
class allenCahn
{
    volScalarField& alpha_;
    const faceGraph& faces_;
    const scalar width_;
    scalar mobility_;
    const volumeCorrection correction_;
    std::unique_ptr<volumeConstraint> constraint_;

    //- The current step: its length, alpha at its start (in cells and ghosts), the
    //  advecting flux, the new time's weight in the advection, and whether the Jacobian
    //  interpolates linearly (otherwise it takes upwind values)
    scalar deltaT_ = 1;
    scalarField old_;
    scalarField flux_;
    scalar implicitness_ = 1;
    bool centralJacobian_ = true, advecting_ = false;

    scalarField faceAlpha_, Q_, diagonal_;

    //- Find the bounded face values of alpha that the flux advects
    void interpolate();

    //- The factor on Q in the advective form of the equation: 1 in a solenoidal flow
    scalarField dilution() const;

    //- E as alpha gives it. Also sets the volume correction's Lagrange multiplier.
    scalarField excess(scalarField& L) const;

    //- The equation of the current step for a given E, from which it sets Q. It is
    //  defined in poreEquations.C, as is excess().
    tmp<fvScalarMatrix> equation(const scalarField& E);

    //- P'' for the Jacobian, raised where the matrix would otherwise be indefinite
    scalarField
    safeCurvature(const scalarField& inflow, const scalarField& multiplier) const;

    //- Newton's method for the current step. Returns whether it has converged.
    bool iterate(const scalarField& flux);

    //- Solve the step again as equal sub-steps, and average their face values and Q
    bool solveInParts(const scalarField& flux, label nParts);

public:
    //- The controls of the linear solver, for an asymmetric matrix
    dictionary solver;

    //- The entry of divSchemes for the face values; linear if empty
    word scheme;

    //- R - 1 if the flux expands as div(v) = -(R - 1) Q, and otherwise 0
    scalar expansion = 0;

    //- A field to take off the chemical potential; empty for none
    scalarField bias;

    //- Newton's method stops after a change of alpha below this
    scalar tolerance = 1e-3;

    //- The case's fvOptions, if it has any
    fv::options* sources = nullptr;

    //- The last step's Newton iterations, and the performance of its linear solver
    label iterations = 0;
    solverPerformance performance;

    allenCahn(
        volScalarField& alpha, scalar width, scalar mobility,
        volumeCorrection correction);

    //- Adopt a mesh whose cells have changed
    void updateMesh();

    void setMobility(const scalar value) { mobility_ = value; }

    //- Make alpha the state that the next step starts from
    void beginStep(scalar deltaT);

    //- Set the flux of the step; empty for none. Its advection is weighted in time as
    //  Crank-Nicolson does, and more implicitly above a Courant number of 1.
    void setFlux(const scalarField& flux);

    //- The step's residual for the present alpha [m^3/s]. Sets the multiplier L too.
    scalarField residual(scalarField& multiplier);

    //- The matrix with which Newton's method corrects that residual, at a fixed L. It
    //  leaves out the face values' higher order and their bounds, the Laplacian's
    //  non-orthogonal correction, and the change of the dilution.
    faceMatrix jacobian(const scalarField& multiplier) const;

    //- Set the flux and the face values, in a step that another class solves
    void advect(const scalarField& flux, const scalarField& faceAlpha);

    //- The residual for a given E. This updates Q() and diagonal().
    scalarField residualFor(const scalarField& E);
    const scalarField& diagonal() const { return diagonal_; }

    //- Shift the interface along its normal until Q integrates to zero, so that the
    //  solvers' residuals do not change the fluids' volumes. A zone that needs a shift
    //  beyond the limit has too little interface to take it up, and is left alone.
    void restoreVolume(scalar limit);

    //- Solve the step with the faces' volume flux (empty for none). It may be
    //  solved again with a better flux. Returns whether Newton converged.
    bool solve(const scalarField& flux);

    //- Redo the step's advection with the flux that its Q has led to, so that
    //  mass balances in every cell
    void rebalance(const scalarField& flux);

    //- Move the interface along its normal towards a saturation, by a
    //  quarter of its width at most. Returns whether it is met.
    bool approach(scalar saturation);

    //- A field less the multiple of the correction's shape that has the same mean, in
    //  each zone of the volume constraint
    scalarField beyondCorrection(const scalarField& values) const;

    //- The volume constraint, with the clusters as they were when the step began
    const volumeConstraint& constraint() const { return *constraint_; }

    //- The face values that the step has advected
    const scalarField& faceAlpha() const { return faceAlpha_; }

    //- Q in each cell, as the step has applied it
    const scalarField& Q() const { return Q_; }
};

} // namespace twoScale
} // namespace Foam

#endif
