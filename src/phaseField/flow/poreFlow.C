// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreFlow.H"
#include "application.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "momentumTerms.H"
#include "adjustPhi.H"
#include "fixedFluxPressureFvPatchScalarField.H"
#include "fvcFlux.H"
#include "fvmDdt.H"
#include "fvmDiv.H"
#include "fvmLaplacian.H"
#include "fvOptions.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A corrector that leaves more than stallRatio of the error has stalled. The
//  pressure's relaxation is then multiplied by relaxationCut, which damps an
//  oscillation, but not below leastRelaxation, so that the iteration still advances.
const scalar stallRatio = 0.95;
const scalar relaxationCut = 0.7;
const scalar leastRelaxation = 0.3;

void setValues(volScalarField& field, const scalarField& nodes, const faceGraph& faces)
{
    field.primitiveFieldRef() = SubList<scalar>(nodes, faces.nCells);
    forAll(faces.patchStart, patchi)
    {
        scalarField& patch = field.boundaryFieldRef()[patchi];
        patch = SubList<scalar>(
            nodes, patch.size(),
            faces.nCells + faces.patchStart[patchi] - faces.nInner);
    }
    field.correctBoundaryConditions();
}

//- The case's fvOptions. Their library is slow to load, so it is loaded only if the
//  case has such a file.
fv::options& sourcesOf(const fvMesh& mesh)
{
    for (const char* folder : {"constant", "system"})
    {
        if (isFile(caseFile(mesh.time(), fileName(folder) / "fvOptions")))
        {
            const_cast<Time&>(mesh.time()).libs().open(fileName("libfvOptions.so"));
        }
    }
    return fv::options::New(mesh);
}

} // namespace

poreFlow::poreFlow(const fvMesh& mesh, const pimpleControl& pimple)
    : mesh_(mesh),
      faces_(faceGraph::New(mesh)),
      pimple_(pimple),
      properties_(readTransportProperties(mesh.time())),
      pair_(properties_),
      correction_(readVolumeCorrection(properties_)),
      frozen_(properties_.getOrDefault("frozenAlpha", false)),
      mobility_(frozen_ ? 0 : readNonNegative(properties_, "mobility", dimVelocity)),
      alpha_(readAlpha(mesh, pair_.width)),
      U_(readField<volVectorField>("U", mesh, dimVelocity)),
      p_rgh_(readField<volScalarField>("p_rgh", mesh, dimPressure)),
      rho_(newField<scalar>("rho", mesh, dimDensity, "calculated")),
      p_(newField<scalar>("p", mesh, dimPressure, "calculated")),
      phi_(
          fieldObject("phi", mesh, IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          fvc::flux(*U_)),
      rhoPhi_(
          fieldObject("rhoPhi", mesh, IOobject::NO_READ, IOobject::AUTO_WRITE),
          dimensionedScalar("rho", dimDensity, pair_.rho2) * phi_),
      faceMu_(
          fieldObject("faceMu", mesh), mesh,
          dimensionedScalar("zero", dimPressure * dimTime, 0)),
      phaseField_(*alpha_, pair_.width, mobility_, correction_),
      forces_(mesh, properties_),
      projection_(*U_, *p_rgh_, pimple.dict()),
      sources_(sourcesOf(mesh))
{
    p_->writeOpt() = IOobject::AUTO_WRITE;
    checkSpelling(pimple.dict(), {"correctorTolerance", "maxCorrectors"});
    if (pair_.model != interfaceModel::permeable)
    {
        Info << "'interfaceModel' has no effect here: only cell problems hold "
                "interfaces still."
             << endl;
    }
    checkResolution(*alpha_, pair_.width);
    readContinuity();
    phaseField_.scheme = "div(phi,alpha)";
    beginStep();
    updateProperties();
    if (!fieldExists("phi", mesh))
    {
        startFlux();
    }
    updatePressure();
}

const dictionary& poreFlow::solverFor(const word& name) const
{
    const bool final = pimple_.finalIter()
        && mesh_.solutionDict().subDict("solvers").found(name + "Final");
    return mesh_.solverDict(final ? word(name + "Final") : name);
}

void poreFlow::readContinuity()
{
    if (readChoice(
            properties_, "continuity", {"solenoidal", "quasiCompressible"},
            "solenoidal")
            == "solenoidal"
        || pair_.rho1 == pair_.rho2)
    {
        return;
    }
    if (frozen_)
    {
        refuse(
            properties_, "continuity",
            "is quasiCompressible, which has no meaning with frozenAlpha. Use "
            "solenoidal.");
    }
    if (correction_ == volumeCorrection::none && projection_.reference().sealed())
    {
        refuse(
            properties_, "continuity",
            "is quasiCompressible, but a closed domain with two densities cannot "
            "conserve mass under 'volumeCorrection none'. Use 'volumeCorrection "
            "interface', or open a boundary.");
    }
    phaseField_.expansion = pair_.rho1 / pair_.rho2 - 1;
}

// The initial velocity need not be solenoidal, but alpha's first flux must be.
void poreFlow::startFlux()
{
    const dictionary& solver = mesh_.solverDict(
        mesh_.solutionDict().subDict("solvers").found("p_rghFinal") ? "p_rghFinal"
                                                                    : "p_rgh");
    updatePressureBoundaries();
    adjustPhi(phi_, *U_, *p_rgh_);
    projection_.update(
        scalarField(faces_.size(), 0),
        mesh_.cellVolumes() * rho_->primitiveField() / mesh_.time().deltaTValue(),
        solver);
    scalarField flux(faces_.flat(phi_));
    scalarField pressureDifferences;
    projection_.project(
        flux, scalarField(faces_.nCells, 0), solver, pressureDifferences);
    faces_.assign(phi_, flux);
}

void poreFlow::updatePressure()
{
    setValues(*p_, faces_.nodes(*p_rgh_) + faces_.nodes(*rho_) * forces_.gh(), faces_);
}

void poreFlow::updateMixture()
{
    const scalarField alpha(faces_.nodes(*alpha_));
    setValues(*rho_, pair_.density(alpha), faces_);
    mu_ = pair_.viscosity(alpha);
    scalarField faceMu(faces_.size());
    forAll(faceMu, face)
    {
        const scalar own = mu_[faces_.owner[face]];
        faceMu[face] = faces_.joined[face]
            ? faceViscosity(faces_.weight[face], own, mu_[faces_.neighbour[face]])
            : own;
    }
    faces_.assign(faceMu_, faceMu);
}

void poreFlow::updateProperties()
{
    updateMixture();

    // The pressure's jumps travel with the interface. Moving them at once
    // leaves the correction little to do.
    const scalarField before(forces_.potential());
    const capillaryForce capillary(
        *alpha_, pair_, correction_, &phaseField_.constraint());
    forces_.update(*alpha_, *rho_, capillary);
    if (!before.empty())
    {
        p_rgh_->primitiveFieldRef() += forces_.potential() - before;
    }
    if (!integral_.empty())
    {
        p_rgh_->primitiveFieldRef() +=
            capillary.offset * (capillary.integral - integral_);
    }
    integral_ = capillary.integral;
}

void poreFlow::updateMassFlux()
{
    const scalarField flux(faces_.flat(phi_));
    if (frozen_)
    {
        const scalarField density(faces_.nodes(*rho_));
        scalarField massFlux(flux);
        forAll(flux, face)
        {
            massFlux[face] *= faces_.interpolate(face, density);
        }
        faces_.assign(rhoPhi_, massFlux);
    }
    else
    {
        faces_.assign(
            rhoPhi_,
            scalarField(
                flux
                * (pair_.rho2 + (pair_.rho1 - pair_.rho2) * phaseField_.faceAlpha())));
    }
}

void poreFlow::updatePressureBoundaries()
{
    // Where U sets the flux, the pressure's boundary value plays no part.
    for (fvPatchScalarField& patch : p_rgh_->boundaryFieldRef())
    {
        auto* fixedFlux = dynamic_cast<fixedFluxPressureFvPatchScalarField*>(&patch);
        if (fixedFlux != nullptr)
        {
            fixedFlux->updateSnGrad(scalarField(patch.size(), 0));
        }
    }
    p_rgh_->correctBoundaryConditions();
}

scalarField poreFlow::wantedOutflow() const
{
    return scalarField(
        -phaseField_.expansion * phaseField_.source() * mesh_.cellVolumes());
}

tmp<fvVectorMatrix> poreFlow::momentum(const tmp<fvVectorMatrix>& inertia)
{
    volVectorField& U = *U_;
    tmp<fvVectorMatrix> result(
        inertia + fvm::div(rhoPhi_, U)
        - fvm::laplacian(faceMu_, U, "laplacian((rho*nuEff),U)"));
    fvVectorMatrix& equation = result.ref();

    // With this, fluid that the Allen-Cahn equation converts keeps its velocity.
    equation.diag() -= faces_.outflow(faces_.flat(rhoPhi_));
    if (pair_.mu1 != pair_.mu2)
    {
        equation.source() += transposedStress(U, mu_, faces_.flat(faceMu_));
    }
    if (!static_cast<const fv::optionList&>(sources_).empty())
    {
        equation -= sources_(*rho_, U);
        sources_.constrain(equation);
    }
    return result;
}

scalar poreFlow::correct(const bool first, const scalar relaxation)
{
    volVectorField& U = *U_;
    const scalarField& volume = mesh_.cellVolumes();
    const vectorField previous(U.primitiveField());
    updatePressureBoundaries();

    // Find the difference of pressure across each face, less the work of the forces.
    const scalarField outflow(wantedOutflow());
    const scalarField mu(SubList<scalar>(mu_, faces_.nCells));
    scalarField pressure(faces_.nodes(*p_rgh_));
    if (phaseField_.expansion != 0)
    {
        pressure -= faces_.nodes(scalarField(mu * outflow / (3 * volume)));
    }
    scalarField pressureDifferences(faces_.size());
    forAll(pressureDifferences, face)
    {
        pressureDifferences[face] = projection_.free()[face]
            ? faces_.difference(face, pressure) - forces_.work()[face]
            : 0;
    }
    const vectorField netGradient(faces_.gradient(pressureDifferences));

    tmp<fvVectorMatrix> equation(momentum(*rho_ * fvm::ddt(U)));
    const scalarField rowSum(rowSums(equation()));
    scalarField viscousConductance(faces_.flat(faceMu_) * faces_.conductance);
    forAll(viscousConductance, face)
    {
        viscousConductance[face] *= faces_.joined[face] ? 1 : 0;
    }
    if (first)
    {
        projection_.update(viscousConductance, rowSum, solverFor("p_rgh"));
    }
    equation.ref().source() -= volume * netGradient;
    solveScaled(equation.ref(), solverFor("U"));

    // Find the Rhie-Chow fluxes. Their coefficient counts the viscous diagonal twice,
    // or the correction would overshoot a chequerboard. throughput() is half of that
    // diagonal, which gives this weight.
    const scalar viscousWeight = 4;
    const scalarField rhieChow(faces_.nodes(scalarField(
        volume / (rowSum + viscousWeight * faces_.throughput(viscousConductance)))));
    const vectorField velocity(faces_.nodes(U));
    const vectorField nodeGradient(faces_.nodes(netGradient));
    scalarField flux(faces_.size());
    forAll(flux, face)
    {
        flux[face] = faces_.interpolate(face, velocity) & faces_.area[face];
        if (projection_.free()[face])
        {
            flux[face] -= faces_.interpolate(face, rhieChow) * faces_.conductance[face]
                * (pressureDifferences[face]
                   - (faces_.interpolate(face, nodeGradient) & faces_.delta[face]));
        }
    }
    if (projection_.reference().sealed())
    {
        faces_.assign(phi_, flux);
        adjustPhi(phi_, U, *p_rgh_);
        flux = faces_.flat(phi_);
    }

    // For waves shorter than a pore it is viscosity that resists compression, which the
    // mobility k leaves out. So the pressure also gets mu times the missing divergence,
    // as in Uzawa's method. Relaxing that term trades speed for safety from overshoot.
    const scalar compressionRelaxation = 0.7;
    scalarField& p = p_rgh_->primitiveFieldRef();
    const scalarField compression((outflow - faces_.outflow(flux)) / volume);
    p += relaxation
        * (compressionRelaxation * mu * compression
           + projection_.project(
               flux, outflow, solverFor("p_rgh"), pressureDifferences));
    projection_.reference().set(p);
    faces_.assign(phi_, flux);

    const vectorField projected(
        projection_.mobility() * faces_.gradient(pressureDifferences));
    U.primitiveFieldRef() -= projected;
    U.correctBoundaryConditions();
    sources_.correct(U);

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
    const scalarField alpha(faces_.nodes(*alpha_));
    scalarField crossing(faces_.size());
    forAll(crossing, face)
    {
        crossing[face] =
            faces_.joined[face] ? flux[face] * faces_.difference(face, alpha) : 0;
    }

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
