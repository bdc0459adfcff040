// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection.H"
#include "fields.H"
#include "pores.H"

namespace Foam
{
namespace twoScale
{

projection::projection(const volVectorField& U, const volScalarField& pressure, const dictionary& pimple)
:
    faces_(faceGraph::New(U.mesh())),
    pressure_(pressure),
    free_(faces_.joined),
    mobility_(fieldObject("localMobility", U.mesh(), IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE), U.mesh(), dimensionedScalar("zero", dimTime/dimDensity, 0), "zeroGradient")
{
    const cellGraph graph(U.mesh());
    const periodicCell cell(graph);
    const pores space(cell);
    poreOfCell_ = space.poreOfCell();

    scalarField outlets(space.size(), 0);
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& patch = pressure.boundaryField()[patchi];
        if (!patch.coupled() && patch.fixesValue() && U.boundaryField()[patchi].assignable())
        {
            forAll(patch, i)
            {
                free_[faces_.patchStart[patchi] + i] = true;
                outlets[poreOfCell_[patch.patch().faceCells()[i]]] = 1;
            }
        }
    }
    sumEntriesOverRanks(outlets);
    sealedVolume_ = space.volumes()*neg0(outlets);

    // The first rank that holds a part of a pore anchors it.
    labelList firstCell(space.size(), -1);
    forAllReverse(poreOfCell_, i) { firstCell[poreOfCell_[i]] = i; }
    const List<labelList> everyRank(fromEachRank(firstCell));
    forAll(firstCell, pore)
    {
        label rank = 0;
        while (everyRank[rank][pore] < 0)
        {
            ++rank;
        }
        if (rank == myRank() && sealedVolume_[pore] > 0)
        {
            anchors_.append(firstCell[pore]);
        }
    }

    hasReference_ = sealed() && (pimple.found("pRefCell") || pimple.found("pRefPoint"));
    if (hasReference_)
    {
        if (pimple.found("pRefCell"))
        {
            referenceCell_ = myRank() == 0 ? pimple.get<label>("pRefCell") : -1;
        }
        else
        {
            const scalarField distance(magSqr(U.mesh().cellCentres() - pimple.get<point>("pRefPoint")));
            const label nearest = findMin(distance);
            referenceCell_ = findMin(fromEachRank(distance[nearest])) == myRank() ? nearest : -1;
        }
        if (referenceCell_ >= faces_.nCells)
        {
            refuse(pimple, "pRefCell", "is not a cell of the mesh. Give 0, or leave it out.");
        }
        referenceValue_ = pimple.getOrDefault<scalar>("pRefValue", 0);
    }
}

void projection::update(const scalarField& friction, const scalarField& rowSum, const dictionary& solver)
{
    const scalarField& volume = faces_.mesh().cellVolumes();
    faceMatrix matrix(faces_, friction);
    forAll(rowSum, i) { matrix.diagonal[i] += rowSum[i]; }

    // Too small a k overcorrects, so a loose relTol is not trusted.
    scalarField& values = mobility_.primitiveFieldRef();
    const scalar size = gSum(volume);
    for (label pass = 0; pass < 10; ++pass)
    {
        const scalarField k(faces_.nodes(values));
        scalarField diffusion(faces_.size());
        forAll(diffusion, face) { diffusion[face] = friction[face]*faces_.rise(face, k); }
        const scalarField residual(volume - rowSum*values + faces_.outflow(diffusion));
        if (gSumMag(residual) < 0.02*size)
        {
            break;
        }
        values += matrix.solve("localMobility", residual, size, solver);
    }
    values = max(values, volume/SubList<scalar>(matrix.diagonal, faces_.nCells));
    mobility_.correctBoundaryConditions();
}

scalarField projection::project(scalarField& flux, const scalarField& outflow, const dictionary& solver, scalarField& rises) const
{
    const scalarField k(faces_.nodes(mobility_));
    const scalarField pressure(faces_.nodes(pressure_));
    scalarField conductance(faces_.size());
    scalar size = 0;
    forAll(conductance, face)
    {
        conductance[face] = free_[face] ? faces_.conductance[face]*faces_.interpolate(face, k) : 0;
        size += mag(flux[face]) + mag(conductance[face]*faces_.rise(face, pressure));
    }
    faceMatrix matrix(faces_, conductance);
    for (const label anchor : anchors_)
    {
        matrix.diagonal[anchor] += k[anchor]*cbrt(faces_.mesh().cellVolumes()[anchor]);
    }

    solverPerformance performance("none", pressure_.name());
    scalarField change(faces_.nodes(matrix.solve(pressure_.name(), outflow - faces_.outflow(flux), sumOverRanks(size), solver, &performance)));
    faces_.mesh().setSolverPerformance(pressure_.name(), performance);
    if (solverPerformance::debug != 0)
    {
        performance.print(Info.masterStream(faces_.mesh().comm()));
    }

    rises.resize(faces_.size());
    forAll(flux, face)
    {
        rises[face] = faces_.joined[face] ? faces_.rise(face, change) : free_[face] ? -change[faces_.owner[face]] : 0;
        flux[face] -= conductance[face]*rises[face];
    }
    change.resize(faces_.nCells);
    return change;
}

void projection::setLevel(scalarField& pressure) const
{
    const scalarField& volume = faces_.mesh().cellVolumes();
    scalarField sums(sealedVolume_.size(), 0);
    forAll(pressure, i) { sums[poreOfCell_[i]] += volume[i]*pressure[i]; }
    sumEntriesOverRanks(sums);
    forAll(pressure, i)
    {
        const label pore = poreOfCell_[i];
        pressure[i] -= sealedVolume_[pore] > 0 ? sums[pore]/sealedVolume_[pore] : 0;
    }
    if (hasReference_)
    {
        pressure += referenceValue_ - sumOverRanks(referenceCell_ < 0 ? 0 : pressure[referenceCell_]);
    }
}

} // namespace twoScale
} // namespace Foam
