// SPDX-License-Identifier: GPL-3.0-or-later

// The pore-scale equations: of alpha, of momentum and of pressure. PIMPLE's short steps
// and the implicit ones both solve these, so a new term is added here and nowhere else.
// The steps differ only in their face values, and in the matrices that they iterate
// with.

#include "poreFlow.H"
#include "fields.H"
#include "momentumTerms.H"
#include "fvcDiv.H"
#include "fvcFlux.H"
#include "fvmDiv.H"
#include "fvmLaplacian.H"
#include "fvmSup.H"
#include "fvOptions.H"

namespace Foam
{
namespace twoScale
{

// The time derivative is written out, as a step may be only a part of the clock's.
tmp<fvScalarMatrix> allenCahn::equation(const scalarField& excess) const
{
    const fvMesh& mesh = alpha_.mesh();
    const auto rate = [&](const scalarField& values)
    {
        return volScalarField::Internal(
            fieldObject("rate", mesh), mesh, dimless / dimTime, values);
    };
    const dimensionedScalar rDeltaT("rDeltaT", dimless / dimTime, 1 / deltaT_);

    tmp<fvScalarMatrix> alphaEqn(
        fvm::Sp(rDeltaT, alpha_) - rate(SubList<scalar>(old_, mesh.nCells()) / deltaT_)
        == rate(dilution() * conversion(excess)));
    if (advecting_)
    {
        alphaEqn.ref() += fvc::div(
            faces_.field("alphaPhi", dimVolume / dimTime, (flux_ * faceAlpha_)()));
    }
    if (expansion != 0)
    {
        alphaEqn.ref() -=
            alpha_ * fvc::div(faces_.field("phi", dimVolume / dimTime, flux_));
    }
    if (sources != nullptr)
    {
        alphaEqn.ref() -= (*sources)(alpha_);
    }
    return alphaEqn;
}

// The pressure and the bodyForces are not in this matrix. They meet on the faces, in
// netPressureDifferences(), so that a force which a pressure can balance moves nothing.
tmp<fvVectorMatrix> poreFlow::momentum(const tmp<fvVectorMatrix>& inertia)
{
    volVectorField& U = *U_;

    // With the term Sp, fluid that the Allen-Cahn equation converts keeps its velocity.
    tmp<fvVectorMatrix> UEqn(
        inertia + fvm::div(rhoPhi_, U) - fvm::Sp(fvc::div(rhoPhi_), U)
        - fvm::laplacian(faceMu_, U, "laplacian((rho*nuEff),U)"));
    if (pair_.mu1 != pair_.mu2 || viscosityOf_)
    {
        UEqn.ref().source() += transposedStress(U, mu_, faces_.flat(faceMu_));
    }
    if (forces_.lidDrag > 0)
    {
        UEqn.ref().diag() += lidResistance();
    }
    if (hasSources())
    {
        UEqn.ref() -= sources_(*rho_, U);
        sources_.constrain(UEqn.ref());
    }
    return UEqn;
}

scalarField poreFlow::lidResistance() const
{
    return scalarField(
        forces_.lidDrag * mesh_.cellVolumes() * SubList<scalar>(mu_, faces_.nCells));
}

scalarField poreFlow::netPressureDifferences(const scalarField& work) const
{
    scalarField p(faces_.nodes(*p_rgh_));
    if (phaseField_.expansion != 0)
    {
        // This is the viscous stress of the fluid's expansion.
        p -= mu_ * faces_.nodes(expansionRate()) / 3;
    }
    return faceGraph::only(projection_.free(), faces_.differences(p) - work);
}

void poreFlow::updateFlux(
    const scalarField& conductance, const scalarField& netDifferences,
    const vectorField& smoothGradient)
{
    const scalarField smooth(
        faces_.interpolate(faces_.nodes(smoothGradient)) & faces_.delta);
    scalarField flux(faces_.flat(fvc::flux(*U_)));
    for (const label face : openFaces_)
    {
        flux[face] = (*U_)[faces_.owner[face]] & faces_.area[face];
    }
    faces_.assign(phi_, scalarField(flux - conductance * (netDifferences - smooth)));
}

// This is the equation of the pressure, which enters it through updateFlux().
scalarField poreFlow::continuity() const
{
    return scalarField(
        mesh_.cellVolumes() * (fvc::div(phi_)().primitiveField() - expansionRate()));
}

} // namespace twoScale
} // namespace Foam
