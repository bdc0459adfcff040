// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreFlow.H"
#include "openCase.H"
#include "diffuseInterface.H"
#include "etching.H"
#include "fields.H"
#include "adjustPhi.H"
#include "fixedFluxPressureFvPatchScalarField.H"
#include "fvcFlux.H"
#include "fvMatrices.H"
#include "fvOptions.H"
#include "gravityMeshObject.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Gravity, where OpenFOAM's own conditions look it up. They need its own class of
//  object, which only a complete file gives.
const uniformDimensionedVectorField& gravityOf(const Time& runTime)
{
    if (!runTime.foundObject<uniformDimensionedVectorField>("g"))
    {
        const dimensionedVector g(readConstant<vector>("g", dimAcceleration, runTime));
        const fileName file(runTime.globalPath() / "constant/g");
        IOobject object("g", runTime.constant(), runTime);
        if (isFile(file)
            && readDictionary(file, "dimensions and value").found("dimensions")
            && object.typeHeaderOk<uniformDimensionedVectorField>(true, true, false))
        {
            return meshObjects::gravity::New(runTime);
        }
        regIOobject::store(new uniformDimensionedVectorField(object, g));
    }
    return runTime.lookupObject<uniformDimensionedVectorField>("g");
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

//- The part of a vector along the mesh's periodic directions
vector periodicPart(const fvMesh& mesh, const vector& whole)
{
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    subspace periodic;
    for (const vector& period : cell.periods())
    {
        periodic.add(period);
    }
    return periodic.projector() & whole;
}

} // namespace

poreFlow::poreFlow(const fvMesh& poreMesh, const pimpleControl& pimple)
    : pimple_(pimple),
      properties_(readTransportProperties(poreMesh.time())),
      mesh(poreMesh),
      faces(faceGraph::New(mesh)),
      pair(properties_),
      correction(readVolumeCorrection(properties_)),
      frozen(properties_.getOrDefault("frozenAlpha", false)),
      mobility(frozen ? 0 : readNonNegative(properties_, "mobility", dimVelocity)),
      U(own(readField<volVectorField>("U", mesh, dimVelocity))),
      phi(fieldObject("phi", mesh, IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          fvc::flux(U)),
      rhoPhi(
          fieldObject("rhoPhi", mesh, IOobject::NO_READ, IOobject::AUTO_WRITE),
          dimensionedScalar("rho", dimDensity, pair.rho2) * phi),
      alpha(own(readAlpha(mesh, pair.width))),
      p_rgh(own(readField<volScalarField>("p_rgh", mesh, dimPressure))),
      rho(own(newField<scalar>("rho", mesh, dimDensity, "calculated"))),
      nu(own(newField<scalar>("nu", mesh, dimViscosity, "calculated"))),
      p(own(newField<scalar>("p", mesh, dimPressure, "calculated"))),
      faceMu(
          fieldObject("faceMu", mesh), mesh,
          dimensionedScalar("zero", dimPressure * dimTime, 0)),
      phaseField(alpha, pair.width, mobility, correction),
      g(gravityOf(mesh.time())),
      hRef(
          IOobject("hRef", mesh.time().constant(), mesh),
          readConstant<scalar>("hRef", dimLength, mesh.time())),
      lidDrag(etching(mesh).drag()),
      lidPressure(etching(mesh).curvature() * pair.sigma),
      projector(U, p_rgh, pimple.dict()),
      sources(sourcesOf(mesh)),
      periodicGravity_(periodicPart(mesh, g.value())),
      pressureGradient_(
          readVector(properties_, "pressureGradient", dimPressure / dimLength, Zero))
{
    p.writeOpt() = IOobject::AUTO_WRITE;
    checkSpelling(pimple.dict(), {"correctorTolerance", "maxCorrectors"});
    readContinuity();
    phaseField.scheme = "div(phi,alpha)";
    phaseField.sources =
        static_cast<fv::optionList&>(sources).empty() ? nullptr : &sources;
}

void poreFlow::begin()
{
    start(!fieldExists("phi", mesh));
}

void poreFlow::updateMesh()
{
    phaseField.updateMesh();
    projector.updateMesh(U, pimple_.dict());
    faces.assign(phi, faces.flat(fvc::flux(U)));
    start(true);
}

void poreFlow::start(const bool withFlux)
{
    const vector gravity = g.value() - periodicGravity_;

    // As in OpenFOAM, hRef is a coordinate along the axis of gravity, whichever way
    // that points.
    const vector axis = keepsEarlierDefaults() ? -g.value() : cmptMag(g.value());
    gh = faces.nodes(scalarField(
        (mesh.cellCentres() & gravity)
        - (g.value() & axis) / (mag(axis) + VSMALL) * hRef.value()));
    openFaces_.clear();
    for (label face = faces.nInner; face < faces.size(); ++face)
    {
        gh[faces.neighbour[face]] =
            gh[faces.owner[face]] + (gravity & faces.delta[face]);
        if (projector.free()[face] && !faces.joined[face])
        {
            openFaces_.append(face);
        }
    }
    jumps_.clear();
    phaseField.beginStep(mesh.time().deltaTValue());
    updateProperties();
    if (withFlux)
    {
        startFlux();
    }
    updatePressure();
}

const dictionary& poreFlow::solverFor(const word& name, const bool last) const
{
    const bool final = (last || pimple_.finalIter())
        && mesh.solutionDict().subDict("solvers").found(name + "Final");
    return mesh.solverDict(final ? word(name + "Final") : name);
}

void poreFlow::readContinuity()
{
    if (readChoice(
            properties_, "continuity", {"solenoidal", "quasiCompressible"},
            "solenoidal")
            == "solenoidal"
        || pair.rho1 == pair.rho2)
    {
        return;
    }
    if (frozen)
    {
        refuse(
            properties_, "continuity",
            "is quasiCompressible, which has no meaning with frozenAlpha. Use "
            "solenoidal.");
    }
    if (correction == volumeCorrection::none && projector.reference().sealed())
    {
        refuse(
            properties_, "continuity",
            "is quasiCompressible, but a closed domain with two densities cannot "
            "conserve mass under 'volumeCorrection none'. Use 'volumeCorrection "
            "interface', or open a boundary.");
    }
    phaseField.expansion = pair.rho1 / pair.rho2 - 1;
}

// An initial or a mapped velocity need not be solenoidal, but alpha's flux must be.
void poreFlow::startFlux()
{
    const dictionary& solver = solverFor("p_rgh", true);
    updatePressureBoundaries();
    adjustPhi(phi, U, p_rgh);
    if (gMin(projector.mobility()) <= 0)
    {
        projector.update(
            scalarField(faces.size(), 0),
            mesh.cellVolumes() * rho.primitiveField() / mesh.time().deltaTValue(),
            solver);
    }
    scalarField pressureDifferences;
    projector.project(phi, continuity(), solver, pressureDifferences);
}

void poreFlow::setPressureLevel(scalarField& pressure) const
{
    const label cell = projector.reference().cell();
    projector.reference().set(
        pressure, cell < 0 || keepsEarlierDefaults() ? 0 : rho[cell] * gh[cell]);
}

void poreFlow::updatePressure()
{
    faces.assign(p, faces.nodes(p_rgh) + faces.nodes(rho) * gh);
}

void poreFlow::updateMixture()
{
    const scalarField phase(faces.nodes(alpha));
    faces.assign(rho, pair.density(phase));
    mu = pair.viscosity(phase);
    if (viscosityOf)
    {
        // The limits on the step follow each fluid's least viscosity.
        const scalarField first(viscosityOf(0)), second(viscosityOf(1));
        mu = second + (first - second) * mix(phase, 1, 0);
        pair.mu1 = gMin(first);
        pair.mu2 = gMin(second);
    }
    faces.assign(nu, mu / pair.density(phase));
    scalarField onFaces(faces.size());
    forAll(onFaces, face)
    {
        const scalar inside = mu[faces.owner[face]];
        onFaces[face] = faces.joined[face]
            ? faceViscosity(faces.weight[face], inside, mu[faces.neighbour[face]])
            : inside;
    }
    faces.assign(faceMu, onFaces);
}

void poreFlow::updateProperties()
{
    updateMixture();
    const capillaryForce capillary(alpha, pair, correction, &phaseField.constraint());
    explicitWork = totalWork(capillary.faceWork(alpha));

    // The pressure's jumps travel with the interface. Moving them at once
    // leaves the correction little to do.
    const scalarField jumps(pressureJumps(capillary.pressure));
    if (!jumps_.empty())
    {
        scalarField shift(jumps - jumps_);
        if (!capillary.offset.empty())
        {
            shift += capillary.offset * (capillary.integral - integral_);
        }

        // The fluid at an open boundary keeps the pressure that is given there.
        const scalarField atOpen(
            shift, labelList(labelUIndList(faces.owner, openFaces_)));
        shift -= gSum(atOpen) / max(sumOverRanks(atOpen.size()), label(1));
        p_rgh.primitiveFieldRef() += shift;
    }
    jumps_ = jumps;
    integral_ = capillary.integral;
}

void poreFlow::updateMassFlux()
{
    const scalarField density(
        frozen ? faces.interpolate(faces.nodes(rho))
               : scalarField(
                   pair.rho2 + (pair.rho1 - pair.rho2) * phaseField.faceAlpha()));
    faces.assign(rhoPhi, scalarField(density * faces.flat(phi)));
}

void poreFlow::updatePressureBoundaries()
{
    // Where U sets the flux, the pressure's boundary value plays no part.
    for (fvPatchScalarField& patch : p_rgh.boundaryFieldRef())
    {
        auto* fixedFlux = dynamic_cast<fixedFluxPressureFvPatchScalarField*>(&patch);
        if (fixedFlux != nullptr)
        {
            fixedFlux->updateSnGrad(scalarField(patch.size(), 0));
        }
    }
    p_rgh.correctBoundaryConditions();
}

scalarField poreFlow::friction() const
{
    return faceGraph::only(faces.joined, faces.flat(faceMu) * faces.conductance);
}

// A source such as meanVelocityForce takes the last matrix's diagonal for the flow's
// resistance to its force. In a viscous flow that is far too much, and it overshoots.
void poreFlow::correctBySources(const scalarField& localMobility)
{
    if (hasSources())
    {
        fvVectorMatrix response(U, dimForce);
        response.diag() = mesh.cellVolumes() / localMobility;
        sources.constrain(response);
        sources.correct(U);
        U.correctBoundaryConditions();
    }
}

} // namespace twoScale
} // namespace Foam
