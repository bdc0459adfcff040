// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellGraph.H"
#include "parallel.H"
#include "cyclicAMIPolyPatch.H"
#include "emptyPolyPatch.H"
#include "symmetryPlanePolyPatch.H"
#include "symmetryPolyPatch.H"
#include "syncTools.H"
#include "wedgePolyPatch.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

bool isRotational(const polyPatch& patch)
{
    const auto* coupled = dynamic_cast<const coupledPolyPatch*>(&patch);
    return isA<wedgePolyPatch>(patch) || (coupled != nullptr && !coupled->parallel());
}

//- For each boundary face, the value on the other side of its coupled patch
template<class Type, class Getter>
List<Type> fromOtherSide(const polyMesh& mesh, const Getter& value)
{
    List<Type> values(mesh.nBoundaryFaces());
    forAll(values, i)
    {
        values[i] = value(mesh.nInternalFaces() + i);
    }
    syncTools::swapBoundaryFaceList(mesh, values);
    return values;
}

//- The values of the faces that overlap this side of a cyclicAMI pair
template<class Type>
List<Type> fromOverlap(const cyclicAMIPolyPatch& patch, List<Type> values)
{
    const auto& overlap = patch.owner() ? patch.AMI() : patch.neighbPatch().AMI();
    if (overlap.singlePatchProc() == -1)
    {
        (patch.owner() ? overlap.tgtMap() : overlap.srcMap()).distribute(values);
    }
    return values;
}

} // namespace

cellGraph::cellGraph(const fvMesh& mesh, patchRoles roles)
    : mesh_(mesh),
      owner_(mesh.faceOwner()),
      neighbour_(mesh.faceNeighbour()),
      areas_(mesh.faceAreas()),
      faceCentres_(mesh.faceCentres()),
      centres_(mesh.cellCentres()),
      roles_(std::move(roles))
{
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        if (isRotational(patch))
        {
            rotationalPatch_ = patch.name();
        }
        else if (isA<cyclicAMIPolyPatch>(patch))
        {
            addOverlapGhosts(patch.index());
        }
        else if (
            isA<symmetryPlanePolyPatch>(patch) || isA<symmetryPolyPatch>(patch)
            || roles_.mirror[patch.index()])
        {
            addMirrorGhosts(patch);
        }
        else if (!patch.coupled() && !isA<emptyPolyPatch>(patch))
        {
            wallPatches_.append(patch.index());
        }
    }
    addMatchedGhosts();

    const labelList first(fromEachRank(label(halo::firstRow(nCells()))));
    std::vector<std::int64_t> sources;
    forAll(ghosts_, i)
    {
        ghosts_[i].connection.neighbour = nCells() + i;
        sources.push_back(first[ghosts_[i].rank] + ghosts_[i].cell);
    }
    halo_ = halo(nCells(), sources);
}

// Processor and cyclic faces match one to one, and each gets one ghost.
void cellGraph::addMatchedGhosts()
{
    const auto toFace = [&](const label face)
    { return faceCentres_[face] - centres_[owner_[face]]; };
    const auto otherToFace = fromOtherSide<vector>(mesh_, toFace);
    const auto otherArea =
        fromOtherSide<vector>(mesh_, [&](const label face) { return areas_[face]; });
    const auto otherCentre = fromOtherSide<vector>(
        mesh_, [&](const label face) { return faceCentres_[face]; });
    const auto otherCell =
        fromOtherSide<label>(mesh_, [&](const label face) { return owner_[face]; });
    const auto otherRank = fromOtherSide<label>(mesh_, [](label) { return myRank(); });

    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        if (!patch.coupled() || isA<cyclicAMIPolyPatch>(patch) || isRotational(patch))
        {
            continue;
        }
        for (label face = patch.start(); face < patch.start() + patch.size(); ++face)
        {
            const label i = face - mesh_.nInternalFaces();
            // Both sides use one area, so rounded points cannot create mass.
            const vector area = 0.5 * (areas_[face] - otherArea[i]);
            vector shift = faceCentres_[face] - otherCentre[i];

            // The two sides of a plain processor face differ only by rounding.
            if (magSqr(shift) < 1e-6 * magSqr(toFace(face)))
            {
                shift = Zero;
            }
            ghosts_.append(
                {{owner_[face], -1, area, toFace(face) - otherToFace[i], toFace(face)},
                 shift,
                 false,
                 otherRank[i],
                 otherCell[i],
                 face});
        }
    }
}

// A cyclicAMI face gets a ghost for each face that it overlaps, with the overlap's
// area.
void cellGraph::addOverlapGhosts(const label patchi)
{
    const auto& patch = refCast<const cyclicAMIPolyPatch>(mesh_.boundaryMesh()[patchi]);
    const cyclicAMIPolyPatch& other = patch.neighbPatch();
    const auto& overlap = patch.owner() ? patch.AMI() : other.AMI();
    const labelListList& faces =
        patch.owner() ? overlap.srcAddress() : overlap.tgtAddress();
    const scalarListList& weights =
        patch.owner() ? overlap.srcWeights() : overlap.tgtWeights();
    const scalarField& covered =
        patch.owner() ? overlap.srcWeightsSum() : overlap.tgtWeightsSum();

    const auto otherCell = fromOverlap(patch, labelList(other.faceCells()));
    const auto otherRank = fromOverlap(patch, labelList(other.size(), myRank()));
    const auto otherFace = fromOverlap(patch, List<point>(other.faceCentres()));
    const auto otherCentre =
        fromOverlap(patch, List<point>(vectorField(centres_, other.faceCells())));

    vector shift = patch.separated() ? patch.separation()[0] : vector::zero;
    shift *= sign(shift & gSum(vectorField(patch.faceAreas())));

    forAll(faces, i)
    {
        const label face = patch.start() + i;
        const point& centre = centres_[owner_[face]];

        // OpenFOAM scales the weights to a sum of 1 only if the patches must match.
        const scalar scale = covered[i] / max(sum(weights[i]), VSMALL);
        forAll(faces[i], k)
        {
            const label j = faces[i][k];
            const point between = 0.5 * (faceCentres_[face] + otherFace[j] + shift);
            const vector area = weights[i][k] * scale * areas_[face];
            if (mag(area) > 1e-12 * mag(areas_[face]))
            {
                ghosts_.append(
                    {{owner_[face], -1, area, otherCentre[j] + shift - centre,
                      between - centre},
                     shift,
                     false,
                     otherRank[j],
                     otherCell[j],
                     face});
            }
        }
    }
}

void cellGraph::addMirrorGhosts(const polyPatch& patch)
{
    for (label face = patch.start(); face < patch.start() + patch.size(); ++face)
    {
        const label cell = owner_[face];
        vector area = areas_[face];
        // Nothing has kept a mesher from tilting the faces of an inlet or an outlet.
        for (direction axis = 0; roles_.mirror[patch.index()] && axis < 3; ++axis)
        {
            area[axis] = mag(area[axis]) < cmptMax(cmptMag(area)) ? 0 : area[axis];
        }
        const vector normal = area / mag(area);
        const vector toFace = faceCentres_[face] - centres_[cell];
        ghosts_.append(
            {{cell, -1, area, 2 * (normal & toFace) * normal, toFace},
             vector::zero,
             true,
             myRank(),
             cell,
             face});
    }
}

scalarField cellGraph::onFaces(const scalarField& flux) const
{
    scalarField result(mesh_.nFaces(), 0);
    std::copy_n(flux.begin(), neighbour_.size(), result.begin());
    forAll(ghosts_, i)
    {
        result[ghosts_[i].face] += flux[neighbour_.size() + i];
    }
    return result;
}

SubList<label> cellGraph::linksOf(const label cell) const
{
    if (linkStart_.empty())
    {
        const auto forEachEnd = [&](const std::function<void(label, label)>& visit)
        {
            forAll(neighbour_, i)
            {
                visit(owner_[i], i);
                visit(neighbour_[i], i);
            }
            forAll(ghosts_, i)
            {
                visit(ghosts_[i].connection.owner, neighbour_.size() + i);
            }
        };
        linkStart_.resize(nCells() + 1, 0);
        forEachEnd([&](const label end, label) { ++linkStart_[end + 1]; });
        std::partial_sum(linkStart_.begin(), linkStart_.end(), linkStart_.begin());
        cellLinks_.resize(linkStart_.last());
        labelList next(linkStart_);
        forEachEnd([&](const label end, const label i)
                   { cellLinks_[next[end]++] = i; });
    }
    return SubList<label>(
        cellLinks_, linkStart_[cell + 1] - linkStart_[cell], linkStart_[cell]);
}

} // namespace twoScale
} // namespace Foam
