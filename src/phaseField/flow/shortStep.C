// SPDX-License-Identifier: GPL-3.0-or-later

// A short step: PIMPLE solves the equations of poreEquations.C in turn.

#include "poreFlow.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "adjustPhi.H"
#include "fvMatrices.H"
#include "fvmDdt.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

namespace
{

// OpenFOAM's solvers have absolute thresholds, and the coefficients of cells a few
// micrometres wide fall below them.
void solveScaled(fvVectorMatrix& equation, const dictionary& solver)
{
    // Any size serves that is far above those thresholds and far from overflow.
    const scalar largestDiagonal = 1e10;
    equation *=
        dimensionedScalar("scale", dimless, largestDiagonal / gMax(equation.diag()));
    equation.solve(solver);
}

//- Solve for momentum and correct the pressure, once. The first corrector finds the
//  Rhie-Chow conductance for the others. Returns an estimate of the velocity's relative
//  error, or VGREAT if the velocity has diverged.
scalar correct(
    poreFlow& flow, scalarField& rhieChow, const bool first, const scalar relaxation)
{
    const faceGraph& faces = flow.faces;
    const scalarField& volume = flow.mesh.cellVolumes();
    projection& projector = flow.projector;
    volVectorField& U = flow.U;
    const vectorField previous(U.primitiveField());
    flow.updatePressureBoundaries();
    if (flow.viscosityOf)
    {
        flow.updateMixture();
    }

    // The momentum predictor
    scalarField differences(flow.netPressureDifferences(flow.explicitWork));
    const vectorField netGradient(faces.gradient(differences));
    tmp<fvVectorMatrix> UEqn(flow.momentum(flow.rho * fvm::ddt(U), netGradient));
    if (first || flow.viscosityOf)
    {
        // This counts the viscous diagonal twice, or the correction would overshoot a
        // chequerboard. throughput() is half of that diagonal.
        const scalarField rowSum(rowSums(UEqn())), viscous(flow.friction());
        projector.update(viscous, rowSum, flow.solverFor("p_rgh"));
        const scalarField k(volume / (rowSum + 4 * faces.throughput(viscous)));
        rhieChow = projector.conductance(faces.nodes(k));
    }
    solveScaled(UEqn.ref(), flow.solverFor("U"));

    scalarField surplus(flow.pressureEquation(rhieChow, differences, netGradient));
    if (projector.reference().sealed())
    {
        adjustPhi(flow.phi, U, flow.p_rgh);
        surplus = flow.continuity();
    }

    // The pressure corrector. For waves shorter than a pore it is viscosity that
    // resists compression, which the mobility k leaves out. So the pressure also gets
    // mu times the missing divergence, as in Uzawa's method, relaxed so that it does
    // not overshoot.
    const scalar compressionRelaxation = 0.7;
    const scalarField mu(SubList<scalar>(flow.mu, faces.nCells));
    scalarField& p = flow.p_rgh.primitiveFieldRef();
    p += relaxation
        * (projector.project(flow.phi, surplus, flow.solverFor("p_rgh"), differences)
           - compressionRelaxation * mu * surplus / volume);
    flow.setPressureLevel(p);

    const vectorField projected(projector.mobility() * faces.gradient(differences));
    U.primitiveFieldRef() -= projected;
    U.correctBoundaryConditions();
    flow.correctBySources(projector.mobility());

    // The error is the size of the projection, plus the change of velocity where
    // viscosity outweighs inertia. It is relative to the speed, or to this share of
    // sigma/mu if that is more. The share is larger for a moving interface, whose steps
    // are so short that a slow flow may catch up over several of them.
    const scalar leastCapillaryNumber = flow.frozen ? 1e-9 : 1e-4;
    scalar error = 0;
    scalar size = 0;
    forAll(volume, i)
    {
        const scalar inertia =
            min(flow.rho[i] * projector.mobility()[i] / flow.mesh.time().deltaTValue(),
                scalar(1));
        error += volume[i]
            * (magSqr(projected[i]) + sqr(1 - inertia) * magSqr(U[i] - previous[i]));
        size += volume[i]
            * (magSqr(U[i]) + sqr(leastCapillaryNumber * flow.pair.sigma / mu[i]));
    }
    size = sumOverRanks(size);
    return size < 1e30 * gSum(volume) ? sqrt(sumOverRanks(error) / (size + VSMALL))
                                      : VGREAT;
}

//- Move the interface with the present flux. Returns why that has failed, if it has.
std::string solvePhaseField(poreFlow& flow)
{
    const faceGraph& faces = flow.faces;
    const scalarField flux(faces.flat(flow.phi));
    const scalarField crossing(faceGraph::only(
        faces.joined, flux * faces.differences(faces.nodes(flow.alpha))));

    // A step fails if advection alone would change alpha by more than this. The limit
    // is well above 1, so that it stops only a step that is far too long.
    const scalar largestCrossing = 3;
    if (flow.mesh.time().deltaTValue()
            * gMax(faces.throughput(crossing) / flow.mesh.cellVolumes())
        > largestCrossing)
    {
        return "the flow carries the interface over several times its width in one "
               "step";
    }

    flow.phaseField.solver = flow.solverFor("alpha");
    const bool converged = flow.phaseField.solve(flux);
    const scalar low = gMin(flow.alpha.primitiveField());
    const scalar high = gMax(flow.alpha.primitiveField());
    recordPerformance(flow.mesh, "alpha", flow.phaseField.performance);
    Info << "alpha: " << flow.phaseField.iterations << " Newton iterations, saturation "
         << asText(poreMean(flow.mesh, flow.alpha), 12).c_str() << ", from " << low
         << " to " << high << endl;

    // An alpha this far outside [0, 1] is taken for divergence, and not for the
    // overshoot of a scheme.
    const scalar allowedOvershoot = 0.25;
    if (!(low > -allowedOvershoot && high < 1 + allowedOvershoot))
    {
        return "alpha runs from " + asText(low) + " to " + asText(high);
    }
    if (!converged)
    {
        return "the Allen-Cahn equation does not converge";
    }
    flow.updateProperties();
    return "";
}

//- Repeat the corrector until momentum and pressure agree. Returns why that has failed,
//  if it has.
std::string solveFlow(poreFlow& flow, const pimpleControl& pimple)
{
    const scalar tolerance =
        readPositive(pimple.dict(), "correctorTolerance", dimless, 3e-3);
    const label maxCorrectors =
        max(readCount(pimple.dict(), "maxCorrectors", 30), pimple.nCorrPISO());
    flow.updateMassFlux();

    // A corrector that leaves more than stallRatio of the error has stalled. The
    // pressure's relaxation is then multiplied by relaxationCut, which damps an
    // oscillation, but not below leastRelaxation, so that the iteration still advances.
    const scalar stallRatio = 0.95;
    const scalar relaxationCut = 0.7;
    const scalar leastRelaxation = 0.3;

    scalarField rhieChow;
    scalar error = GREAT;
    scalar relaxation = 1;
    label n = 0;
    for (; n < maxCorrectors && (error > tolerance || n < pimple.nCorrPISO()); ++n)
    {
        const scalar before = error;
        error = correct(flow, rhieChow, n == 0, relaxation);
        if (error == VGREAT)
        {
            return "the velocity grows without bound";
        }
        if (n >= 2 && error > stallRatio * before)
        {
            relaxation = max(relaxationCut * relaxation, leastRelaxation);
        }
    }
    Info << "Correctors: " << n << ", velocity error " << asText(error, 2).c_str()
         << (error > tolerance ? " (NOT converged)" : "") << endl;
    return "";
}

} // namespace

std::string solveShortStep(poreFlow& flow, pimpleControl& pimple)
{
    flow.phaseField.beginStep(flow.mesh.time().deltaTValue());
    while (pimple.loop())
    {
        std::string failure = flow.frozen ? "" : solvePhaseField(flow);
        failure = failure.empty() ? solveFlow(flow, pimple) : failure;
        if (!failure.empty())
        {
            return failure;
        }
    }
    if (flow.phaseField.expansion != 0)
    {
        flow.phaseField.rebalance(flow.faces.flat(flow.phi));
        flow.updateProperties();
        flow.updateMassFlux();
    }
    flow.updatePressureBoundaries();
    flow.updatePressure();
    return "";
}

} // namespace twoScale
} // namespace Foam
