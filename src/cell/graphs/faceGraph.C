// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceGraph.H"
#include "faceOperators.H"
#include "parallel.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(faceGraph, 0);

faceGraph::faceGraph(const fvMesh& mesh)
    : MeshObject<fvMesh, UpdateableMeshObject, faceGraph>(mesh)
{
    build();
}

bool faceGraph::movePoints()
{
    build();
    return true;
}

void faceGraph::build()
{
    const fvMesh& mesh = this->mesh();
    scratch_.reset(new volScalarField(
        IOobject(
            "scratch", mesh.time().timeName(), mesh, IOobject::NO_READ,
            IOobject::NO_WRITE, false),
        mesh, dimensionedScalar("zero", dimless, 0), "zeroGradient"));
    nCells = mesh.nCells();
    nInner = mesh.nInternalFaces();
    owner = mesh.owner();
    neighbour = mesh.neighbour();
    area = mesh.Sf().primitiveField();
    delta = vectorField(mesh.cellCentres(), neighbour)
        - vectorField(mesh.cellCentres(), owner);
    weight = mesh.weights().primitiveField();
    joined = List<bool>(nInner, true);
    patchStart.clear();
    outerCentres_.clear();
    for (const fvPatch& patch : mesh.boundary())
    {
        patchStart.append(size());
        neighbour.append(identity(patch.size(), nNodes()));
        owner.append(patch.faceCells());
        area.append(patch.Sf());
        outerCentres_.append(patch.Cf());
        delta.append(patch.delta()());
        weight.append(patch.coupled() ? patch.weights() : scalarField(patch.size(), 0));
        joined.append(List<bool>(patch.size(), patch.coupled()));
    }

    conductance.resize(size());
    forAll(conductance, face)
    {
        conductance[face] = (*this)[face].conductance();
    }
    obliqueArea = area - conductance * delta;
    bool oblique = false;
    forAll(area, face)
    {
        obliqueArea[face] *= joined[face] ? 1 : 0;
        oblique = oblique || magSqr(obliqueArea[face]) > 1e-14 * magSqr(area[face]);
    }
    if (onAnyRank(oblique))
    {
        prepareLeastSquares();
    }
    else
    {
        obliqueArea.clear();
    }
}

// A 2-D mesh that has been refined has several layers in places. So the empty
// directions are left out cell by cell, which OpenFOAM's leastSquares does not do.
void faceGraph::prepareLeastSquares()
{
    const Vector<label>& solved = mesh().solutionD();
    const vector empty(solved.x() < 0, solved.y() < 0, solved.z() < 0);
    weightedDelta_.resize(size());
    symmTensorField normal(nNodes(), Zero);
    forAll(delta, face)
    {
        const vector step(cmptMultiply(delta[face], vector::one - empty));
        const scalar factor = mag(area[face]) / magSqr(delta[face]);
        weightedDelta_[face] = factor * step;
        normal[owner[face]] += (1 - weight[face]) * factor * sqr(step);
        normal[neighbour[face]] += weight[face] * factor * sqr(step);
    }
    normalInverse_.resize(nCells);
    forAll(normalInverse_, i)
    {
        const scalar size = tr(normal[i]);
        normalInverse_[i] =
            inv(normal[i] / size + symmTensor(empty.x(), 0, 0, empty.y(), 0, empty.z()))
            / size;
    }
}

vectorField faceGraph::leastSquaresGradient(const UList<scalar>& differences) const
{
    if (orthogonal())
    {
        return gradient(differences);
    }
    vectorField sum(nNodes(), Zero);
    forAll(differences, face)
    {
        const vector contribution = differences[face] * weightedDelta_[face];
        sum[owner[face]] += (1 - weight[face]) * contribution;
        sum[neighbour[face]] += weight[face] * contribution;
    }
    return vectorField(normalInverse_ & SubList<vector>(sum, nCells));
}

scalarField faceGraph::nodes(const UList<scalar>& values) const
{
    std::copy_n(values.begin(), nCells, scratch_->primitiveFieldRef(false).begin());
    scratch_->boundaryFieldRef(false).evaluate();
    return nodes(*scratch_);
}

labelList faceGraph::labelsAtNodes(const labelUList& values) const
{
    scalarField numbers(values.size());
    std::copy(values.begin(), values.end(), numbers.begin());
    const scalarField all(nodes(numbers));
    labelList result(all.size());
    std::copy(all.begin(), all.end(), result.begin());
    return result;
}

List<bool> faceGraph::freeFaces(const std::function<bool(label)>& isOpen) const
{
    List<bool> free(joined);
    forAll(patchStart, patchi)
    {
        if (isOpen(patchi))
        {
            SubList<bool>(free, mesh().boundary()[patchi].size(), patchStart[patchi]) =
                true;
        }
    }
    return free;
}

vectorField faceGraph::toFaces() const
{
    vectorField toFace(size());
    forAll(toFace, face)
    {
        toFace[face] = (*this)[face].toFace;
    }
    return toFace;
}

vectorField faceGraph::velocity(const UList<scalar>& flux) const
{
    return cellMeansOfFlux(mesh(), *this, flux);
}

scalarField faceGraph::differences(const UList<scalar>& values) const
{
    scalarField result(size());
    forAll(result, face)
    {
        result[face] = difference(face, values);
    }
    return result;
}

scalarField faceGraph::only(const UList<bool>& chosen, const scalarField& values)
{
    scalarField result(values.size());
    forAll(result, face)
    {
        result[face] = chosen[face] ? values[face] : 0;
    }
    return result;
}

scalarField faceGraph::outflow(const UList<scalar>& flux) const
{
    scalarField sum(nNodes(), 0);
    forAll(flux, face)
    {
        sum[owner[face]] += flux[face];
        sum[neighbour[face]] -= flux[face];
    }
    sum.resize(nCells);
    return sum;
}

scalarField faceGraph::throughput(const UList<scalar>& flux) const
{
    scalarField sum(nNodes(), 0);
    forAll(flux, face)
    {
        sum[owner[face]] += 0.5 * mag(flux[face]);
        sum[neighbour[face]] += 0.5 * mag(flux[face]);
    }
    sum.resize(nCells);
    return sum;
}

vectorField faceGraph::gradient(const UList<scalar>& differences) const
{
    vectorField sum(nNodes(), Zero);
    forAll(differences, face)
    {
        const vector contribution = differences[face] * area[face];
        sum[owner[face]] += (1 - weight[face]) * contribution;
        sum[neighbour[face]] += weight[face] * contribution;
    }
    sum.resize(nCells);
    sum /= mesh().cellVolumes();
    return sum;
}

scalarField faceGraph::flat(const surfaceScalarField& field) const
{
    scalarField values(size());
    std::copy_n(field.primitiveField().begin(), nInner, values.begin());
    forAll(patchStart, patchi)
    {
        const scalarField& patch = field.boundaryField()[patchi];
        std::copy(patch.begin(), patch.end(), values.begin() + patchStart[patchi]);
    }
    return values;
}

scalarField faceGraph::flat(const scalarField& ofMesh) const
{
    scalarField values(SubList<scalar>(ofMesh, nInner));
    for (const fvPatch& patch : mesh().boundary())
    {
        values.append(SubList<scalar>(ofMesh, patch.size(), patch.start()));
    }
    return values;
}

void faceGraph::assign(surfaceScalarField& field, const UList<scalar>& values) const
{
    std::copy_n(values.begin(), nInner, field.primitiveFieldRef().begin());
    forAll(patchStart, patchi)
    {
        scalarField& patch = field.boundaryFieldRef()[patchi];
        std::copy_n(values.begin() + patchStart[patchi], patch.size(), patch.begin());
    }
}

tmp<surfaceScalarField> faceGraph::field(
    const word& name, const dimensionSet& dimensions, const UList<scalar>& values) const
{
    tmp<surfaceScalarField> result(new surfaceScalarField(
        IOobject(
            name, mesh().time().timeName(), mesh(), IOobject::NO_READ,
            IOobject::NO_WRITE, false),
        mesh(), dimensions));
    assign(result.ref(), values);
    return result;
}

void faceGraph::assign(volScalarField& field, const UList<scalar>& values) const
{
    std::copy_n(values.begin(), nCells, field.primitiveFieldRef().begin());
    forAll(patchStart, patchi)
    {
        scalarField& patch = field.boundaryFieldRef()[patchi];
        std::copy_n(
            values.begin() + nCells + patchStart[patchi] - nInner, patch.size(),
            patch.begin());
    }
    field.correctBoundaryConditions();
}

} // namespace twoScale
} // namespace Foam
