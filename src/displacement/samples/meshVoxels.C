// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshVoxels.H"
#include "etching.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "text.H"
#include "voxelGrid.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The voxels are made larger if a graded mesh would need more than this many for each
//  cell. That bounds the memory, at the cost of the finest pores.
const scalar mostVoxelsPerCell = 8;

//- The size of the steps of a castellated mesh's walls; 0 if they are no staircase.
//  Flat walls along the axes, as in a duct, are none.
scalar stepOfWalls(const periodicCell& cell)
{
    // Of a staircase's faces, about this share or more meet another one in a corner of
    // their cell. A duct that is wide enough to be solved has fewer.
    const scalar leastInCorners = 0.15, leastCosine = 1 - 1e-6;
    const fvMesh& mesh = cell.mesh();
    const scalar thickness = cell.axes().size() == 2
        ? cmptSum(cell.bounds().span() - cell.inPlane(cell.bounds().span()))
        : 0;
    labelList facings(mesh.nCells(), 0);
    scalar nFaces = 0, nInCorners = 0, least = VGREAT;
    bool slanted = false;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        for (label i = 0; cell.graph().roles().solid[patch.index()] && i < patch.size();
             ++i)
        {
            const vector area = cmptMag(patch.faceAreas()[i]);
            const label facing = label(1)
                << (std::max_element(area.begin(), area.end()) - area.begin());
            label& seen = facings[patch.faceCells()[i]];
            slanted = slanted || cmptMax(area) < leastCosine * mag(area);
            nFaces += 1;
            nInCorners += seen != 0 && (seen & facing) == 0 ? 1 : 0;
            seen |= facing;
            least = min(
                least, thickness > 0 ? mag(area) / thickness : std::sqrt(mag(area)));
        }
    }
    const bool steps = sumOverRanks(nInCorners) > leastInCorners * sumOverRanks(nFaces);
    return !onAnyRank(slanted) && steps ? -maxOverRanks(-least) : 0;
}

//- The geometric mean of each cell's volume over its largest face that is not empty
scalar typicalThickness(const fvMesh& mesh)
{
    const vector solved((vector(mesh.geometricD()) + vector::one) / 2);
    scalar sum = 0;
    forAll(mesh.cells(), i)
    {
        scalar largest = 0;
        for (const label face : mesh.cells()[i])
        {
            largest = max(largest, mag(cmptMultiply(mesh.faceAreas()[face], solved)));
        }
        sum += log(mesh.cellVolumes()[i] / largest);
    }
    return exp(sumOverRanks(sum) / sumOverRanks(scalar(mesh.nCells())));
}

void uniteOverRanks(voxelMask& mask)
{
    List<std::uint64_t> mine(label(mask.words.size()));
    std::copy(mask.words.begin(), mask.words.end(), mine.begin());
    for (const List<std::uint64_t>& words : fromEachRank(mine))
    {
        forAll(words, i)
        {
            mask.words[i] |= words[i];
        }
    }
}

} // namespace

void meshVoxels::layOut(const periodicCell& cell)
{
    vector span = cell.bounds().span();
    const bool flat = cell.axes().size() == 2;
    scalar measure = cell.poreVolume();
    for (direction axis = 0; axis < 3; ++axis)
    {
        measure /= cell.axes().found(axis) ? 1 : span[axis];
    }

    // So many more voxels cost little, and spare a small mesh any loss of detail.
    const scalar spareVoxels = 1e6;
    const scalar most =
        mostVoxelsPerCell * sumOverRanks(scalar(mesh_.nCells())) + spareVoxels;
    const scalar finest = std::pow(measure / most, flat ? 0.5 : 1.0 / 3),
                 step = stepOfWalls(cell);
    castellated_ = step > finest;
    const scalar size = castellated_ ? step : max(typicalThickness(mesh_), finest);

    const cellSides sides(cell);
    FixedList<bool, 6> open(false);
    bool periodic = sides.areUpright();
    origin_ = cell.bounds().min();
    for (const direction axis : cell.axes())
    {
        const labelList low(sides.facesOn(2 * axis));
        open[2 * axis] = onAnyRank(!low.empty());
        open[2 * axis + 1] = onAnyRank(!sides.facesOn(2 * axis + 1).empty());
        periodic = periodic
            && (sides.isPeriodic(axis) || !(open[2 * axis] || open[2 * axis + 1]));

        // Moved points can jut out of a period, so the bounds are not its ends.
        if (sides.isPeriodic(axis) && sides.areUpright())
        {
            span[axis] = 1 / sides.across(axis)[axis];
            origin_[axis] = gAverage(vectorField(mesh_.faceCentres(), low))[axis];
        }
    }

    // A slanted cell's bounds take its images to fill them.
    images_.append(Zero);
    for (const vector& period : cell.periods())
    {
        for (label i = images_.size(); i-- > 0;)
        {
            images_.append({images_[i] - period, images_[i] + period});
        }
    }
    labelVector dims(1, 1, 1);
    spacing_ = span;
    scalar voxelMeasure = 1;
    for (const direction axis : cell.axes())
    {
        // A side that is all wall gets a layer of solid.
        dims[axis] = max(label(std::lround(span[axis] / size)), label(2));
        spacing_[axis] /= dims[axis];
        voxelMeasure *= spacing_[axis];
        origin_[axis] -= open[2 * axis] ? 0 : spacing_[axis];
        dims[axis] += label(!open[2 * axis]) + label(!open[2 * axis + 1]);
    }
    checkMemory(
        mesh_.time().globalPath(), "the displacement's own voxels",
        2 * scalar(dims.x()) * dims.y() * dims.z()
            + poreSample::bytesPerVoxel * measure / voxelMeasure,
        "Use a coarser mesh, or an image case.");
    slab_.reset(new imageSlab(dims, periodic));
    sample_.voxelSize = std::pow(voxelMeasure, flat ? 0.5 : 1.0 / 3);
    sample_.sampleShare = cell.sampleShare();
    sample_.depth = etching(cell.mesh()).depth;
}

template<class Visitor>
void meshVoxels::forEachIn(const boundBox& box, const Visitor& visit) const
{
    for (const vector& shift : images_)
    {
        labelVector first, count;
        for (direction axis = 0; axis < 3; ++axis)
        {
            const auto place = [&](const point& p)
            { return (p[axis] + shift[axis] - origin_[axis]) / spacing_[axis] - 0.5; };
            first[axis] = max(label(std::ceil(place(box.min()) - 1e-6)), label(0));
            count[axis] =
                min(label(std::floor(place(box.max()) + 1e-6)) + 1, slab_->dims[axis])
                - first[axis];
        }
        forEachVoxel(
            count,
            [&](const labelVector& step)
            {
                const labelVector at = first + step;
                visit(
                    origin_ + cmptMultiply(vector(at) + vector::one / 2, spacing_)
                        - shift,
                    slab_->address(
                        int(at[slab_->caseAxis(0)]), int(at[slab_->caseAxis(1)]),
                        int(at[slab_->caseAxis(2)])));
            });
    }
}

void meshVoxels::markCell(const label cell, voxelMask& set) const
{
    const polyBoundaryMesh& patches = mesh_.boundaryMesh();

    // Cells overlap by this share of a voxel, so that warped faces leave no gaps. Walls
    // get no overlap, as it would widen the pores.
    const scalar overlap = 0.15;
    const auto contains = [&](const point& p)
    {
        return std::all_of(
            mesh_.cells()[cell].begin(), mesh_.cells()[cell].end(),
            [&](const label face)
            {
                const vector& area = mesh_.faceAreas()[face];
                const bool wall = !mesh_.isInternalFace(face)
                    && isWall(patches[patches.whichPatch(face)]);
                return (mesh_.faceOwner()[face] == cell ? 1 : -1)
                    * ((p - mesh_.faceCentres()[face]) & area)
                    < (wall ? 1e-6 : overlap) * sample_.voxelSize * mag(area);
            });
    };
    forEachIn(
        boundBox(mesh_.cells()[cell].points(mesh_.faces(), mesh_.points()), false),
        [&](const point& p, const voxelAddress at)
        { set.set(at, set[at] || contains(p)); });
}

voxelMask meshVoxels::besidePatch(const polyPatch& patch) const
{
    // The voxels beside a face have their centres half a voxel away. This reach
    // includes them, and stops short of the next layer.
    const scalar reach = 0.9;
    voxelMask beside(*slab_);
    for (const face& corners : patch)
    {
        const boundBox box(corners.points(mesh_.points()), false);
        forEachIn(
            boundBox(box.min() - reach * spacing_, box.max() + reach * spacing_),
            [&](const point&, const voxelAddress at) { beside.set(at); });
    }
    uniteOverRanks(beside);
    return beside.without(pores_);
}

meshVoxels::meshVoxels(const periodicCell& cell, const scalar width)
    : cell_(cell),
      mesh_(cell.mesh()),
      ofCell_(cell.mesh().nCells(), -1)
{
    layOut(cell);
    pores_ = voxelMask(*slab_);
    forAll(mesh_.cells(), i)
    {
        markCell(i, pores_);
    }
    uniteOverRanks(pores_);

    forAll(mesh_.cells(), i)
    {
        // Give each cell the nearest pore voxel, or the first of equally near ones. The
        // radius, in voxels, takes in the neighbours of the voxel that holds the cell's
        // centre.
        const scalar searchRadius = 1.6;
        const point& centre = mesh_.cellCentres()[i];
        scalar nearest = VGREAT;
        forEachIn(
            boundBox(
                centre - searchRadius * spacing_, centre + searchRadius * spacing_),
            [&](const point& p, const voxelAddress at)
            {
                if (pores_[at] && mag(p - centre) < nearest - 1e-6 * sample_.voxelSize)
                {
                    nearest = mag(p - centre);
                    ofCell_[i] = at;
                }
            });
    }

    voxelMask taken(pores_);
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        if (isWall(patch))
        {
            sample_.walls.append(patch.name());
            walls_.push_back(besidePatch(patch).without(taken));
            taken = taken.with(walls_.back());
        }
    }
    sample_.pores = &pores_;
    sample_.nPores = sample_.volume = pores_.count();
    sample_.voxelsOfWall = [this](const label wall) { return walls_[wall]; };
    // Tetrahedra and prisms are so uneven that they pin an interface, as a staircase
    // does. The voxels of a slanted cell are no period of it, though.
    const scalar leastFacesPerCell = 5.5;
    const bool uneven = sumOverRanks(scalar(mesh_.nFaces() + mesh_.nInternalFaces()))
            < leastFacesPerCell * sumOverRanks(scalar(mesh_.nCells()))
        && (slab_->periodic || cell.periods().empty());
    if (!castellated_ && !uneven && !isExact())
    {
        cells.reset(new meshSpace(cell, *slab_, sample_.voxelSize, width));
    }
}

bool meshVoxels::isExact() const
{
    for (const polyPatch& patch : mesh_.boundaryMesh())
    {
        if (isWall(patch) && !patch.inGroup("voxelWalls"))
        {
            return false;
        }
    }

    // A mesh of voxels may have been refined or stretched since.
    return !sample_.walls.empty()
        && sample_.nPores == sumOverRanks(scalar(mesh_.nCells()));
}

voxelMask meshVoxels::voxelsIn(const poreSet& members) const
{
    voxelMask set(*slab_);
    members.forEachAddress([&](const voxelAddress cell)
                           { markCell(label(cell), set); });
    uniteOverRanks(set);
    return set;
}

List<bool> meshVoxels::cellsIn(const poreSet& set, const bool ofCells) const
{
    List<bool> inside(mesh_.nCells());
    forAll(inside, i)
    {
        inside[i] = ofCells ? set[i] : ofCell_[i] >= 0 && set[ofCell_[i]];
    }
    return inside;
}

} // namespace twoScale
} // namespace Foam
