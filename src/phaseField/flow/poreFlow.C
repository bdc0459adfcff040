// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreFlow.H"
#include "application.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "adjustPhi.H"
#include "fixedFluxPressureFvPatchScalarField.H"
#include "fvcFlux.H"
#include "fvMatrices.H"
#include "fvOptions.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

namespace
{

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
      U_(readField<volVectorField>("U", mesh, dimVelocity)),
      phi_(
          fieldObject("phi", mesh, IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          fvc::flux(*U_)),
      rhoPhi_(
          fieldObject("rhoPhi", mesh, IOobject::NO_READ, IOobject::AUTO_WRITE),
          dimensionedScalar("rho", dimDensity, pair_.rho2) * phi_),
      alpha_(readAlpha(mesh, pair_.width)),
      p_rgh_(readField<volScalarField>("p_rgh", mesh, dimPressure)),
      rho_(newField<scalar>("rho", mesh, dimDensity, "calculated")),
      nu_(newField<scalar>("nu", mesh, dimViscosity, "calculated")),
      p_(newField<scalar>("p", mesh, dimPressure, "calculated")),
      faceMu_(
          fieldObject("faceMu", mesh), mesh,
          dimensionedScalar("zero", dimPressure * dimTime, 0)),
      phaseField_(*alpha_, pair_.width, mobility_, correction_),
      forces_(mesh, properties_),
      projection_(*U_, *p_rgh_, pimple.dict()),
      sources_(sourcesOf(mesh))
{
    findOpenFaces();
    p_->writeOpt() = IOobject::AUTO_WRITE;
    checkSpelling(pimple.dict(), {"correctorTolerance", "maxCorrectors"});
    checkResolution(*alpha_, pair_.width);
    readContinuity();
    phaseField_.scheme = "div(phi,alpha)";
    phaseField_.sources =
        static_cast<fv::optionList&>(sources_).empty() ? nullptr : &sources_;
    beginStep();
    updateProperties();
    if (!fieldExists("phi", mesh))
    {
        startFlux();
    }
    updatePressure();
}

void poreFlow::findOpenFaces()
{
    openFaces_.clear();
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        if (projection_.free()[face] && !faces_.joined[face])
        {
            openFaces_.append(face);
        }
    }
}

void poreFlow::updateMesh()
{
    phaseField_.updateMesh();
    forces_.updateMesh();
    projection_.updateMesh(*U_, pimple_.dict());
    findOpenFaces();
    faces_.assign(phi_, faces_.flat(fvc::flux(*U_)));
    beginStep();
    updateProperties();
    startFlux();
    updatePressure();
}

const dictionary& poreFlow::solverFor(const word& name, const bool last) const
{
    const bool final = (last || pimple_.finalIter())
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

// An initial or a mapped velocity need not be solenoidal, but alpha's flux must be.
void poreFlow::startFlux()
{
    const dictionary& solver = solverFor("p_rgh", true);
    updatePressureBoundaries();
    adjustPhi(phi_, *U_, *p_rgh_);
    if (gMin(projection_.mobility()) <= 0)
    {
        projection_.update(
            scalarField(faces_.size(), 0),
            mesh_.cellVolumes() * rho_->primitiveField() / mesh_.time().deltaTValue(),
            solver);
    }
    scalarField flux(faces_.flat(phi_));
    scalarField pressureDifferences;
    projection_.project(
        flux, scalarField(faces_.nCells, 0), solver, pressureDifferences);
    faces_.assign(phi_, flux);
}

void poreFlow::updatePressure()
{
    faces_.assign(*p_, faces_.nodes(*p_rgh_) + faces_.nodes(*rho_) * forces_.gh());
}

void poreFlow::updateMixture()
{
    const scalarField alpha(faces_.nodes(*alpha_));
    faces_.assign(*rho_, pair_.density(alpha));
    mu_ = pair_.viscosity(alpha);
    if (viscosityOf_)
    {
        // The limits on the step follow each fluid's least viscosity.
        const scalarField first(viscosityOf_(0)), second(viscosityOf_(1));
        mu_ = second + (first - second) * mix(alpha, 1, 0);
        pair_.mu1 = gMin(first);
        pair_.mu2 = gMin(second);
    }
    faces_.assign(*nu_, mu_ / pair_.density(alpha));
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
        scalarField shift(forces_.potential() - before);
        if (!integral_.empty())
        {
            shift += capillary.offset * (capillary.integral - integral_);
        }

        // The fluid at an open boundary keeps the pressure that is given there.
        const scalarField atOpen(
            shift, labelList(labelUIndList(faces_.owner, openFaces_)));
        shift -= gSum(atOpen) / max(sumOverRanks(atOpen.size()), label(1));
        p_rgh_->primitiveFieldRef() += shift;
    }
    integral_ = capillary.integral;
}

void poreFlow::updateMassFlux()
{
    const scalarField density(
        frozen_ ? faces_.interpolate(faces_.nodes(*rho_))
                : scalarField(
                    pair_.rho2 + (pair_.rho1 - pair_.rho2) * phaseField_.faceAlpha()));
    faces_.assign(rhoPhi_, scalarField(density * faces_.flat(phi_)));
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

scalarField poreFlow::friction() const
{
    return faceGraph::only(faces_.joined, faces_.flat(faceMu_) * faces_.conductance);
}

scalarField poreFlow::conductanceOf(const scalarField& resistance) const
{
    const scalarField mobility(
        faces_.nodes(scalarField(mesh_.cellVolumes() / resistance)));
    return faceGraph::only(
        projection_.free(), faces_.conductance * faces_.interpolate(mobility));
}

// A source such as meanVelocityForce takes the last matrix's diagonal for the flow's
// resistance to its force. In a viscous flow that is far too much, and it overshoots.
void poreFlow::correctBySources(const scalarField& mobility)
{
    if (hasSources())
    {
        fvVectorMatrix response(*U_, dimForce);
        response.diag() = mesh_.cellVolumes() / mobility;
        sources_.constrain(response);
        sources_.correct(*U_);
        U_->correctBoundaryConditions();
    }
}

} // namespace twoScale
} // namespace Foam
