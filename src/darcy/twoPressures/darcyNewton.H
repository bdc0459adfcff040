// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyNewton_H
#define twoScale_darcyNewton_H

#include "phaseFluxes.H"

namespace Foam
{
namespace twoScale
{

/*
Newton's method for one implicit step. In each cell

    outflow of both fluids = sources
    poreVolume (S - base) + span (outflow of fluid 1 - its sources) = 0

With a span of 0 that gives the pressure of the saturations as they are.
*/
class darcyNewton
{
    const faceGraph& faces_;
    const rockModel& rock_;
    const drivingForces& forces_;
    phaseFluxes& fluxes_;
    const scalarField& poreVolume_;
    const scalar tolerance_;

    //- The negative residuals, as volumes, and Newton's correction of p and S. Both
    //  hold a pair of values for each cell.
    std::vector<double> residual_, step_;

    bool isSlow_ = false;

    //- The errors over their tolerances: in the worst cell, and in the fluids' total
    //  volumes. Rounding may keep the second from falling further.
    struct errors
    {
        scalar cells, balance;
        bool withinRounding;
    };
    errors findResidual(
        const scalarField& S, const scalarField& base, scalar span, scalar timeScale);

    void finishMatrix(scalar span, scalar timeScale) const;
    bool solveLinear(scalar span, scalar timeScale, scalar error, bool renew);

public:
    //- The iterations since the caller last set these to 0
    label nIterations = 0, nLinearIterations = 0;

    //- Where the error was largest at the last iteration on this rank
    label worstCell = 0;

    darcyNewton(
        const fvMesh& mesh, const rockModel& rock, const drivingForces& forces,
        phaseFluxes& fluxes, const scalarField& poreVolume, scalar tolerance);

    //- Improve p and S from a guess. Returns whether they have converged. Collective.
    bool solve(scalarField& p, scalarField& S, const scalarField& base, scalar span);
};

} // namespace twoScale
} // namespace Foam

#endif
