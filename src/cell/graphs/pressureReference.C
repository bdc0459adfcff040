// SPDX-License-Identifier: GPL-3.0-or-later

#include "pressureReference.H"
#include "input.H"
#include "parallel.H"
#include "pores.H"

namespace Foam
{
namespace twoScale
{

label nearestCell(const fvMesh& mesh, const point& place)
{
    // A tiny offset, in a direction that no regular mesh shares, decides between
    // equally near cells, so that the choice does not depend on their numbers.
    const point nudged = place + 1e-8 * mesh.bounds().mag() * vector(1, 0.618, 0.382);
    const scalarField distance(magSqr(mesh.cellCentres() - nudged));
    const label nearest = findMin(distance);
    return findMin(fromEachRank(nearest < 0 ? GREAT : distance[nearest])) == myRank()
        ? nearest
        : -1;
}

pressureReference::pressureReference(
    const faceGraph& faces, const UList<bool>& free, const dictionary& dict)
    : faces_(faces)
{
    const cellGraph graph(faces.mesh());
    const periodicCell cell(graph);
    const pores space(cell);
    poreOfCell_ = space.poreOfCell();

    scalarField outlets(space.size(), 0);
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        outlets[poreOfCell_[faces_.owner[face]]] +=
            free[face] && !faces_.joined[face] ? 1 : 0;
    }
    sumEntriesOverRanks(outlets);
    sealedVolume_ = space.volumes() * neg0(outlets);

    // The first rank that holds a part of a pore anchors it.
    labelList firstCell(space.size(), -1);
    forAllReverse(poreOfCell_, i)
    {
        firstCell[poreOfCell_[i]] = i;
    }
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

    hasReference_ = sealed() && (dict.found("pRefCell") || dict.found("pRefPoint"));
    if (hasReference_)
    {
        if (dict.found("pRefCell"))
        {
            referenceCell_ = myRank() == 0 ? dict.get<label>("pRefCell") : -1;
        }
        else
        {
            referenceCell_ =
                nearestCell(faces.mesh(), readVector(dict, "pRefPoint", dimLength));
        }
        if (referenceCell_ >= faces_.nCells
            || dict.getOrDefault<label>("pRefCell", 0) < 0)
        {
            refuse(
                dict, "pRefCell",
                "is not a cell of the mesh. Give 0, or leave it out.");
        }
        referenceValue_ = dict.getOrDefault<scalar>("pRefValue", 0);
    }
}

bool pressureReference::balanced(const scalarField& inflow) const
{
    scalarField net(sealedVolume_.size(), 0);
    forAll(inflow, i)
    {
        net[poreOfCell_[i]] += inflow[i];
    }
    sumEntriesOverRanks(net);
    return max(mag(net) * pos(sealedVolume_)) <= 1e-11 * gSumMag(inflow);
}

void pressureReference::set(scalarField& pressure, const scalar hydrostatic) const
{
    const scalarField& volume = faces_.mesh().cellVolumes();
    scalarField sums(sealedVolume_.size(), 0);
    forAll(pressure, i)
    {
        sums[poreOfCell_[i]] += volume[i] * pressure[i];
    }
    sumEntriesOverRanks(sums);
    forAll(pressure, i)
    {
        const label pore = poreOfCell_[i];
        pressure[i] -= sealedVolume_[pore] > 0 ? sums[pore] / sealedVolume_[pore] : 0;
    }
    if (hasReference_)
    {
        pressure +=
            referenceValue_
            - sumOverRanks(
                referenceCell_ < 0 ? 0 : pressure[referenceCell_] + hydrostatic);
    }
}

} // namespace twoScale
} // namespace Foam
