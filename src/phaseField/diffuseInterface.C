// SPDX-License-Identifier: GPL-3.0-or-later

#include "diffuseInterface.H"
#include "fields.H"
#include "phaseFieldContactAngle.H"
#include "leastSquaresGrad.H"
#include "linear.H"
#include "MeshObject.H"
#include "surfaceFields.H"

namespace Foam
{
namespace twoScale
{

//- Remembers whether a mesh is orthogonal
class orthogonality : public MeshObject<fvMesh, GeometricMeshObject, orthogonality>
{
public:
    TypeName("twoScaleOrthogonality");

    bool holds = true;

    explicit orthogonality(const fvMesh& mesh)
    :
        MeshObject<fvMesh, GeometricMeshObject, orthogonality>(mesh)
    {
        const surfaceVectorField& correction = mesh.nonOrthCorrectionVectors();
        scalar largest = max(mag(correction.primitiveField()));
        for (const fvsPatchVectorField& patch : correction.boundaryField())
        {
            largest = max(largest, max(mag(patch)));
        }
        holds = maxOverRanks(largest) < 1e-7;
    }
};

defineTypeNameAndDebug(orthogonality, 0);

bool isOrthogonal(const fvMesh& mesh)
{
    return orthogonality::New(mesh).holds;
}

scalar poreMean(const fvMesh& mesh, const scalarField& values)
{
    return gSumProd(values, mesh.cellVolumes())/gSum(mesh.cellVolumes());
}

scalar interfacialArea(const volScalarField& alpha, const scalar width)
{
    scalarField bump(alpha.size());
    forAll(bump, i) { bump[i] = interfaceBump(alpha[i]); }
    return poreMean(alpha.mesh(), bump)/width;
}

tmp<scalarField> divergence(const surfaceScalarField& flux)
{
    const fvMesh& mesh = flux.mesh();
    const labelUList& owner = mesh.owner();
    const labelUList& neighbour = mesh.neighbour();
    scalarField sum(mesh.nCells(), 0);
    forAll(neighbour, face)
    {
        sum[owner[face]] += flux[face];
        sum[neighbour[face]] -= flux[face];
    }
    for (const fvsPatchScalarField& patch : flux.boundaryField())
    {
        const labelUList& cells = patch.patch().faceCells();
        forAll(patch, face) { sum[cells[face]] += patch[face]; }
    }
    return sum/mesh.cellVolumes();
}

tmp<scalarField> laplacianOf(const volScalarField& alpha)
{
    const fvMesh& mesh = alpha.mesh();
    const surfaceScalarField& inverseDistance = mesh.nonOrthDeltaCoeffs();
    surfaceScalarField flux(fieldObject("diffusiveFlux", mesh), mesh, dimensionedScalar("zero", alpha.dimensions()/dimLength, 0));
    const labelUList& owner = mesh.owner();
    const labelUList& neighbour = mesh.neighbour();
    forAll(neighbour, face)
    {
        flux[face] = inverseDistance[face]*(alpha[neighbour[face]] - alpha[owner[face]]);
    }
    forAll(mesh.boundary(), patchi)
    {
        const fvPatchScalarField& patch = alpha.boundaryField()[patchi];
        flux.boundaryFieldRef()[patchi] = patch.coupled() ? patch.snGrad(inverseDistance.boundaryField()[patchi]) : patch.snGrad();
    }
    if (!isOrthogonal(mesh))
    {
        const auto gradient = fv::leastSquaresGrad<scalar>(mesh).calcGrad(alpha, "gradAlpha");
        flux += mesh.nonOrthCorrectionVectors() & linearInterpolate(gradient());
    }
    flux *= mesh.magSf();
    return divergence(flux);
}

tmp<scalarField> imbalance(const volScalarField& alpha, const scalar width)
{
    tmp<scalarField> result(laplacianOf(alpha));
    scalarField& values = result.ref();
    forAll(values, i) { values[i] = sqr(width)*values[i] - doubleWellSlope(alpha[i]); }
    return result;
}

volScalarField* readAlpha(const fvMesh& mesh, const scalar width)
{
    autoPtr<volScalarField> alpha(readField<volScalarField>("alpha", mesh, dimless));
    const scalar low = gMin(alpha->primitiveField());
    const scalar high = gMax(alpha->primitiveField());
    if (low < -0.1 || high > 1.1)
    {
        refuse(alpha->objectPath(), "'internalField' runs from " + shown(low) + " to " + shown(high) + ", far outside [0, 1]. alpha is 1 in fluid 1 and 0 in fluid 2: write it with setPhaseField.");
    }
    phaseFieldContactAngle::prepare(*alpha, width);
    return alpha.ptr();
}

tmp<scalarField> cellSizes(const fvMesh& mesh)
{
    tmp<scalarField> result(new scalarField(mesh.nCells(), 0));
    scalarField& size = result.ref();
    const vectorField& areas = mesh.faceAreas();
    const vectorField& faceCentres = mesh.faceCentres();
    const vectorField& centres = mesh.cellCentres();
    const auto widen = [&](const label cell, const label face)
    {
        size[cell] = max(size[cell], 2*mag((faceCentres[face] - centres[cell]) & areas[face])/mag(areas[face]));
    };
    forAll(mesh.faceNeighbour(), face)
    {
        widen(mesh.faceOwner()[face], face);
        widen(mesh.faceNeighbour()[face], face);
    }
    return result;
}

void checkResolution(const volScalarField& alpha, const scalar width)
{
    // Weigh each face by its jump in alpha, so that only the direction across
    // the interface counts.
    const fvMesh& mesh = alpha.mesh();
    const vectorField& centres = mesh.cellCentres();
    scalar jumps = 0;
    scalar spacing = 0;
    scalar steepness = 0;
    forAll(mesh.faceNeighbour(), face)
    {
        const label a = mesh.faceOwner()[face];
        const label b = mesh.faceNeighbour()[face];
        const scalar jump = mag(alpha[a] - alpha[b]);
        jumps += jump;
        spacing += jump*mag(centres[a] - centres[b]);
        steepness += sqr(jump);
    }
    jumps = sumOverRanks(jumps);
    if (jumps < 1e-3)
    {
        return;
    }
    const scalar cells = width*jumps/sumOverRanks(spacing);
    if (cells < 2.99)
    {
        warn("interfaceWidth " + shown(width) + " spans only " + shown(cells, 2) + " cells. The interface needs at least 3, better 4: widen it or refine the mesh.");
    }
    else if (sumOverRanks(steepness) > 0.5*jumps)
    {
        warn("alpha jumps within a cell or two, which is narrower than interfaceWidth. Surface tension needs a diffuse interface: write alpha with setPhaseField.");
    }
}

} // namespace twoScale
} // namespace Foam
