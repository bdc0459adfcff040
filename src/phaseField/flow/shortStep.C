// SPDX-License-Identifier: GPL-3.0-or-later

// PIMPLE's step of poreFlow, whose surface tension is explicit.

#include "poreFlow.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "momentumTerms.H"
#include "adjustPhi.H"
#include "fvmDdt.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

scalar poreFlow::correct(const bool first, const scalar relaxation)
{
    volVectorField& U = *U_;
    const scalarField& volume = mesh_.cellVolumes();
    const vectorField previous(U.primitiveField());
    updatePressureBoundaries();
    if (viscosityOf_)
    {
        updateMixture();
    }

    // The momentum predictor
    scalarField differences(netPressureDifferences(forces_.work()));
    const vectorField netGradient(faces_.gradient(differences));
    tmp<fvVectorMatrix> equation(momentum(*rho_ * fvm::ddt(U)));
    if (first || viscosityOf_)
    {
        // This counts the viscous diagonal twice, or the correction would overshoot a
        // chequerboard. throughput() is half of that diagonal.
        const scalarField rowSum(rowSums(equation())), viscous(friction());
        projection_.update(viscous, rowSum, solverFor("p_rgh"));
        rhieChow_ = conductanceOf(rowSum + 4 * faces_.throughput(viscous));
    }
    equation.ref().source() -= volume * netGradient;
    solveScaled(equation.ref(), solverFor("U"));

    updateFlux(rhieChow_, differences, netGradient);
    if (projection_.reference().sealed())
    {
        adjustPhi(phi_, U, *p_rgh_);
    }

    // The pressure corrector. For waves shorter than a pore it is viscosity that
    // resists compression, which the mobility k leaves out. So the pressure also gets
    // mu times the missing divergence, as in Uzawa's method, relaxed so that it does
    // not overshoot.
    const scalar compressionRelaxation = 0.7;
    const scalarField mu(SubList<scalar>(mu_, faces_.nCells)), surplus(continuity());
    scalarField flux(faces_.flat(phi_));
    scalarField& p = p_rgh_->primitiveFieldRef();
    p += relaxation
        * (projection_.project(flux, wantedOutflow(), solverFor("p_rgh"), differences)
           - compressionRelaxation * mu * surplus / volume);
    projection_.reference().set(p);
    faces_.assign(phi_, flux);

    const vectorField projected(projection_.mobility() * faces_.gradient(differences));
    U.primitiveFieldRef() -= projected;
    U.correctBoundaryConditions();
    correctBySources(projection_.mobility());

    // The error is the size of the projection, plus the change of velocity where
    // viscosity outweighs inertia. It is relative to the speed, or to this share of
    // sigma/mu if that is more. The share is larger for a moving interface, whose steps
    // are so short that a slow flow may catch up over several of them.
    const scalar leastCapillaryNumber = frozen_ ? 1e-9 : 1e-4;
    scalar error = 0;
    scalar size = 0;
    forAll(volume, i)
    {
        const scalar inertia =
            min((*rho_)[i] * projection_.mobility()[i] / mesh_.time().deltaTValue(),
                scalar(1));
        error += volume[i]
            * (magSqr(projected[i]) + sqr(1 - inertia) * magSqr(U[i] - previous[i]));
        size += volume[i]
            * (magSqr(U[i]) + sqr(leastCapillaryNumber * pair_.sigma / mu[i]));
    }
    size = sumOverRanks(size);
    if (!(size < 1e30 * gSum(volume)))
    {
        failure_ = "the velocity grows without bound";
    }
    return sqrt(sumOverRanks(error) / (size + VSMALL));
}

void poreFlow::beginStep()
{
    phaseField_.beginStep(mesh_.time().deltaTValue());
}

void poreFlow::solvePhaseField()
{
    if (frozen_ || !failure_.empty())
    {
        return;
    }
    const scalarField flux(faces_.flat(phi_));
    const scalarField crossing(faceGraph::only(
        faces_.joined, flux * faces_.differences(faces_.nodes(*alpha_))));

    // A step fails if advection alone would change alpha by more than this. The limit
    // is well above 1, so that it stops only a step that is far too long.
    const scalar largestCrossing = 3;
    if (mesh_.time().deltaTValue()
            * gMax(faces_.throughput(crossing) / mesh_.cellVolumes())
        > largestCrossing)
    {
        failure_ =
            "the flow carries the interface over several times its width in one step";
        return;
    }

    phaseField_.solver = solverFor("alpha");
    const bool converged = phaseField_.solve(flux);
    const scalar low = gMin(alpha_->primitiveField());
    const scalar high = gMax(alpha_->primitiveField());
    recordPerformance(mesh_, "alpha", phaseField_.performance);
    Info << "alpha: " << phaseField_.iterations << " Newton iterations, saturation "
         << shown(poreMean(mesh_, *alpha_), 12).c_str() << ", from " << low << " to "
         << high << endl;

    // An alpha this far outside [0, 1] is taken for divergence, and not for the
    // overshoot of a scheme.
    const scalar allowedOvershoot = 0.25;
    if (!(low > -allowedOvershoot && high < 1 + allowedOvershoot))
    {
        failure_ = "alpha runs from " + shown(low) + " to " + shown(high);
    }
    else if (!converged)
    {
        failure_ = "the Allen-Cahn equation does not converge";
    }
    else
    {
        updateProperties();
    }
}

void poreFlow::solveFlow()
{
    if (!failure_.empty())
    {
        return;
    }
    const scalar tolerance =
        readPositive(pimple_.dict(), "correctorTolerance", dimless, 3e-3);
    const label maxCorrectors =
        max(readCount(pimple_.dict(), "maxCorrectors", 30), pimple_.nCorrPISO());
    updateMassFlux();

    // A corrector that leaves more than stallRatio of the error has stalled. The
    // pressure's relaxation is then multiplied by relaxationCut, which damps an
    // oscillation, but not below leastRelaxation, so that the iteration still advances.
    const scalar stallRatio = 0.95;
    const scalar relaxationCut = 0.7;
    const scalar leastRelaxation = 0.3;

    scalar error = GREAT;
    scalar relaxation = 1;
    label n = 0;
    for (; failure_.empty() && n < maxCorrectors
         && (error > tolerance || n < pimple_.nCorrPISO());
         ++n)
    {
        const scalar before = error;
        error = correct(n == 0, relaxation);
        if (n >= 2 && error > stallRatio * before)
        {
            relaxation = max(relaxationCut * relaxation, leastRelaxation);
        }
    }
    Info << "Correctors: " << n << ", velocity error " << shown(error, 2).c_str()
         << (error > tolerance ? " (NOT converged)" : "") << endl;
}

void poreFlow::endStep()
{
    if (!failure_.empty())
    {
        return;
    }
    if (phaseField_.expansion != 0)
    {
        phaseField_.rebalance(faces_.flat(phi_));
        updateProperties();
        updateMassFlux();
    }
    updatePressureBoundaries();
    updatePressure();
}

} // namespace twoScale
} // namespace Foam
