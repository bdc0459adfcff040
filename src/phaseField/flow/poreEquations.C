// SPDX-License-Identifier: GPL-3.0-or-later

/*
The pore-scale equations. Short steps and implicit ones both solve these, so a new term
is added here. The steps differ only in their face values, and in the matrices that they
iterate with.

    Allen-Cahn  d(alpha)/dt + div(U alpha) = Q = -(m/xi) E
                E = P'(alpha) - xi^2 laplacian(alpha) - L b(alpha)
    momentum    rho (dU/dt + U.grad(U)) = -grad(p) + div(tau) + rho g + f
                f = (3 sigma/(2 xi)) (E + L b(alpha)) grad(alpha)
    pressure    div(U) = 0,  or  -(rho1/rho2 - 1) Q  if quasi-compressible

P = 8 alpha^2 (1 - alpha)^2 is the double well, xi the interface's width [m], m the
mobility [m/s], and f surface tension. L b is the volume correction, whose multiplier L
gives E a mean of 0. So E, the excess, is the part of the chemical potential that is out
of balance.
*/

#include "poreFlow.H"
#include "diffuseInterface.H"
#include "faceOperators.H"
#include "fields.H"
#include "fvcDiv.H"
#include "fvcFlux.H"
#include "fvcGrad.H"
#include "fvmDiv.H"
#include "fvmLaplacian.H"
#include "fvmSup.H"
#include "fvOptions.H"

namespace Foam
{
namespace twoScale
{

// The Allen-Cahn equation

scalarField chemicalPotential(const volScalarField& alpha, const scalar width)
{
    scalarField potential(laplacianOf(alpha));
    forAll(potential, i)
    {
        potential[i] = doubleWellSlope(alpha[i]) - sqr(width) * potential[i];
    }
    return potential;
}

scalarField allenCahn::excess(scalarField& L) const
{
    scalarField E(chemicalPotential(alpha_, width_));
    if (!bias.empty())
    {
        E -= bias;
    }
    if (correction_ != volumeCorrection::none)
    {
        const scalarField b(correctionShape(correction_, alpha_));
        L = constraint_->multiples(b, E);
        E -= L * b;
    }
    return E;
}

// The time derivative is written out, as a step may be only a part of the clock's.
tmp<fvScalarMatrix> allenCahn::equation(const scalarField& E)
{
    const fvMesh& mesh = alpha_.mesh();
    const auto rate = [&](const scalarField& values)
    {
        return volScalarField::Internal(
            fieldObject("rate", mesh), mesh, dimless / dimTime, values);
    };
    const auto div = [&](const scalarField& flux)
    { return fvc::div(faces_.field("flux", dimVolume / dimTime, flux)); };
    const dimensionedScalar rDeltaT("rDeltaT", dimless / dimTime, 1 / deltaT_);

    Q_ = -mobility_ / width_ * E;
    tmp<fvScalarMatrix> alphaEqn(
        fvm::Sp(rDeltaT, alpha_) - rate(SubList<scalar>(old_, mesh.nCells()) / deltaT_)
        == rate(Q_));
    if (advecting_)
    {
        alphaEqn.ref() += div(flux_ * faceAlpha_);
    }
    if (expansion != 0)
    {
        // This replaces the last flux's divergence, which would be unstable, by the one
        // that Q demands.
        alphaEqn.ref() -= alpha_ * div(flux_);
        alphaEqn.ref() -= rate((dilution() - 1) * Q_);
    }
    if (sources != nullptr)
    {
        alphaEqn.ref() -= (*sources)(alpha_);
    }
    return alphaEqn;
}

// The forces. Each acts as its work across a face, from one cell's centre to the next,
// and there meets the difference of p_rgh. So a force that a pressure can balance moves
// nothing.

scalar potentialUnit(const fluids& pair)
{
    return 1.5 * pair.sigma / pair.width;
}

scalarField surfaceTensionWork(
    const faceGraph& faces, const scalarField& E, const scalarField& alpha,
    const scalarField& L, const scalarField& B, const scalarField& faceAlpha)
{
    scalarField work(faces.size());
    forAll(work, face)
    {
        const label own = faces.owner[face], other = faces.neighbour[face];
        work[face] = E[own] * (faceAlpha[face] - alpha[own])
            + E[other] * (alpha[other] - faceAlpha[face])
            + 0.5 * (L[own] + L[other]) * (B[other] - B[own]);
    }
    return work;
}

scalarField poreFlow::totalWork(const scalarField& surfaceTension) const
{
    const scalarField density(faces.nodes(rho)), phase(faces.nodes(alpha));
    scalarField work(faces.size());
    forAll(work, face)
    {
        const label own = faces.owner[face], other = faces.neighbour[face];
        const vector& delta = faces.delta[face];
        const scalar gravity =
            0.5 * (density[own] + density[other]) * (periodicGravity_ & delta)
            - 0.5 * (gh[own] + gh[other]) * (density[other] - density[own]);
        const scalar driving = -(pressureGradient_ & delta);
        const scalar lidCurvature = -lidPressure * (phase[other] - phase[own]);
        work[face] = surfaceTension[face] + gravity + driving + lidCurvature;
    }
    return work;
}

scalarField poreFlow::pressureJumps(const scalarField& laplacePressure) const
{
    return scalarField(
        laplacePressure - rho.primitiveField() * SubList<scalar>(gh, faces.nCells)
        - lidPressure * alpha.primitiveField());
}

scalarField poreFlow::netPressureDifferences(const scalarField& work) const
{
    scalarField pressure(faces.nodes(p_rgh));
    if (phaseField.expansion != 0)
    {
        // This is the viscous stress of the fluid's expansion.
        pressure -= mu * faces.nodes(expansionRate()) / 3;
    }
    return faceGraph::only(projector.free(), faces.differences(pressure) - work);
}

// The momentum equation

tmp<fvVectorMatrix>
poreFlow::momentum(const tmp<fvVectorMatrix>& inertia, const vectorField& netGradient)
{
    // With the term Sp, fluid that the Allen-Cahn equation converts keeps its velocity.
    tmp<fvVectorMatrix> UEqn(
        inertia + fvm::div(rhoPhi, U) - fvm::Sp(fvc::div(rhoPhi), U)
        - fvm::laplacian(faceMu, U, "laplacian((rho*nuEff),U)"));
    if (pair.mu1 != pair.mu2 || viscosityOf)
    {
        UEqn.ref().source() += transposedStress();
    }
    if (lidDrag > 0)
    {
        UEqn.ref().diag() += lidResistance();
    }
    if (hasSources())
    {
        UEqn.ref() -= sources(rho, U);
        sources.constrain(UEqn.ref());
    }
    UEqn.ref().source() -= mesh.cellVolumes() * netGradient;
    return UEqn;
}

vectorField poreFlow::transposedStress() const
{
    const tensorField gradU(faces.nodes(fvc::grad(U)()));
    const scalarField onFaces(faces.flat(faceMu));
    vectorField force(faces.nNodes(), Zero);
    forAll(onFaces, face)
    {
        const label own = faces.owner[face], other = faces.neighbour[face];
        const tensor g = faces.interpolate(face, gradU);
        const FixedList<vector, 3> rows({g.x(), g.y(), g.z()});
        addTransposedTraction<3>(
            faces.area[face], rows, onFaces[face] - mu[own], onFaces[face] - mu[other],
            force[own], force[other]);
    }
    force.resize(faces.nCells);
    return force;
}

scalarField poreFlow::lidResistance() const
{
    return scalarField(
        lidDrag * mesh.cellVolumes() * SubList<scalar>(mu, faces.nCells));
}

// The pressure equation. It is continuity, for a flux that answers to the pressure.

scalarField poreFlow::pressureEquation(
    const scalarField& conductance, const scalarField& netDifferences,
    const vectorField& smoothGradient)
{
    const scalarField smooth(
        faces.interpolate(faces.nodes(smoothGradient)) & faces.delta);
    scalarField flux(faces.flat(fvc::flux(U)));
    for (const label face : openFaces_)
    {
        flux[face] = U[faces.owner[face]] & faces.area[face];
    }
    faces.assign(phi, scalarField(flux - conductance * (netDifferences - smooth)));
    return continuity();
}

scalarField poreFlow::continuity() const
{
    return scalarField(
        mesh.cellVolumes() * (fvc::div(phi)().primitiveField() - expansionRate()));
}

scalarField poreFlow::expansionRate() const
{
    return scalarField(-phaseField.expansion * phaseField.Q());
}

} // namespace twoScale
} // namespace Foam
