// SPDX-License-Identifier: GPL-3.0-or-later

#include "periodicCell.H"
#include "openCase.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

periodicCell::periodicCell(const cellGraph& graph)
    : graph_(graph),
      bounds_(graph.mesh().bounds()),
      poreVolume_(gSum(graph.mesh().cellVolumes()))
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (mesh().geometricD()[axis] > 0)
        {
            axes_.append(axis);
        }
    }
    findMirrors();

    // The periods are the shortest independent translations of the cyclic patches. The
    // volume is built up by Gram-Schmidt: each period multiplies it by its height above
    // the earlier ones, and each remaining direction by the mesh's extent.
    DynamicList<vector> distinct;
    for (const cellGraph::ghost& ghost : graph.ghosts())
    {
        const auto matches = [&](const vector& known)
        { return magSqr(known - ghost.shift) < 1e-6 * magSqr(known); };
        if (ghost.shift != vector::zero
            && std::none_of(distinct.begin(), distinct.end(), matches))
        {
            distinct.append(ghost.shift);
        }
    }
    List<vector> shifts(joinOverRanks(distinct));
    std::stable_sort(
        shifts.begin(), shifts.end(),
        [](const vector& a, const vector& b) { return magSqr(a) < magSqr(b); });

    subspace spanned;
    for (const vector& shift : shifts)
    {
        const scalar height = mag(spanned.add(shift));
        if (height > 0)
        {
            periods_.append(shift);
            volume_ *= height;
        }
    }
    for (direction axis = 0; axis < 3; ++axis)
    {
        const vector orthogonalPart = spanned.add(tensor::I.row(axis));
        if (orthogonalPart != vector::zero)
        {
            volume_ *= extentAlong(orthogonalPart / mag(orthogonalPart));
        }
    }

    const fileName file(caseFile(mesh().time(), "constant/cellProperties"));
    const dictionary given(
        isFile(file) ? readDictionary(file, "the cell's size") : dictionary());
    checkKeywords(given, {"cellSize", "totalPorosity", "meshSize", "sampleShare"});
    size_ = bounds_.span();
    if (given.found("cellSize"))
    {
        readSize(given);
        volume_ = cmptProduct(size_);

        // Rounded points can make the pores slightly larger than a cell with no solid.
        const scalar volumeTolerance = 1e-4;
        if (cmptMin(size_) <= 0 || volume_ < (1 - volumeTolerance) * poreVolume_)
        {
            refuse(
                given, "cellSize",
                "is smaller than the pore space. Give the cell's three sides in "
                "metres.");
        }
    }
    sampleShare_ = readPositive(given, "sampleShare", dimless, 1);
    volume_ *= sampleShare_;
}

//- The cell's side along an axis, if a period or two mirror planes fix it; else 0
scalar periodicCell::fixedSide(const direction axis) const
{
    scalar period = 0;
    for (const vector& shift : periods_)
    {
        if (cmptMax(cmptMag(shift)) < (1 - 1e-6) * mag(shift))
        {
            return 0;
        }
        period = mag(shift[axis]) > 0.5 * mag(shift) ? mag(shift) : period;
    }
    bool mirrors[2] = {false, false};
    for (const cellGraph::ghost& ghost : graph_.ghosts())
    {
        if (ghost.mirrored && mirrorAxis(ghost) == axis)
        {
            mirrors[ghost.connection.area[axis] > 0 ? 1 : 0] = true;
        }
    }
    return onAnyRank(mirrors[0]) && onAnyRank(mirrors[1]) ? bounds_.span()[axis]
                                                          : period;
}

// The mesh may have been scaled since cellSize was written. A side that a period or two
// mirror planes fix is then taken from the mesh. Any other side grows as the bounds
// have grown from meshSize, which is accepted only if they have grown evenly.
void periodicCell::readSize(const dictionary& given)
{
    const vector stated = readVector(given, "cellSize", dimLength);
    const vector growth = cmptDivide(
        bounds_.span(),
        readVector(given, "meshSize", dimLength, bounds_.span())
            + vector::uniform(VSMALL));

    // Lengths count as equal within this relative tolerance, which allows for sizes
    // that are written with few digits.
    const scalar sizeTolerance = 1e-3;
    const auto same = [&](const scalar a, const scalar b)
    { return mag(a - b) <= sizeTolerance * mag(a); };
    bool scaled = false, evenly = given.found("meshSize"), allFixed = true;
    for (const direction axis : axes_)
    {
        const scalar side = fixedSide(axis);
        allFixed = allFixed && side > 0;
        scaled = scaled
            || (side > 0 ? !same(side, stated[axis])
                         : !same(growth[axis], 1)
                        || stated[axis] < (1 - sizeTolerance) * bounds_.span()[axis]);
        size_[axis] = side > 0 && !same(side, stated[axis]) ? side
            : side > 0 || same(growth[axis], 1)             ? stated[axis]
                                                : growth[axis] * stated[axis];
        evenly =
            evenly && same(growth[axis], growth[axes_[0]]) && !same(growth[axis], 1);
    }
    const auto text = [](const vector& v)
    { return '(' + asText(v.x()) + ' ' + asText(v.y()) + ' ' + asText(v.z()) + ')'; };
    if (scaled && !allFixed && !evenly)
    {
        refuse(
            given, "cellSize",
            "does not fit the mesh, which spans " + text(bounds_.span())
                + ". If the mesh has been scaled or turned, do the same to 'cellSize', "
                  "and remove 'meshSize'.");
    }
    if (scaled)
    {
        warn(
            given.name()
            + ": 'cellSize' does not fit the mesh, which seems to have been scaled. "
            + text(size_) + " is taken. Check 'interfaceWidth' too.");
    }
}

void periodicCell::findMirrors()
{
    for (const cellGraph::ghost& ghost : graph_.ghosts())
    {
        if (ghost.mirrored)
        {
            mirrored_[mirrorAxis(ghost)] = true;
        }
    }
    for (direction axis = 0; axis < 3; ++axis)
    {
        mirrored_[axis] = onAnyRank(mirrored_[axis]);
    }
}

void periodicCell::checkRepeats() const
{
    const fileName file(mesh().time().path() / "constant/polyMesh/boundary");
    if (!graph_.rotationalPatch().empty())
    {
        refuse(
            file,
            "patch '" + graph_.rotationalPatch()
                + "' is rotational. A periodic cell repeats by translation: use "
                  "translational cyclic or symmetry patches.");
    }
    if (!graph_.roles().fault.empty())
    {
        refuse(file, graph_.roles().fault);
    }
    if (periods_.empty() && !mirrored_.x() && !mirrored_.y() && !mirrored_.z())
    {
        refuse(
            file,
            "has no cyclic patches, so the mesh is not a periodic cell. Give each pair "
            "of opposite sides 'type cyclic', or 'type symmetry' for a sample that is "
            "not periodic, or name two of them inlet and outlet.");
    }
    if (axes_.size() < 2)
    {
        refuse(
            file,
            "has empty patches in two directions. A cell needs two or three "
            "dimensions: make one pair cyclic.");
    }
    for (const cellGraph::ghost& ghost : graph_.ghosts())
    {
        const vector& area = ghost.connection.area;
        if (ghost.mirrored && mag(area[mirrorAxis(ghost)]) < (1 - 1e-4) * mag(area))
        {
            refuse(
                file,
                "a symmetry patch is not normal to x, y or z. Turn the mesh with "
                "transformPoints.");
        }
    }
}

direction periodicCell::mirrorAxis(const cellGraph::ghost& ghost)
{
    const vector size = cmptMag(ghost.connection.area);
    return direction(std::max_element(size.begin(), size.end()) - size.begin());
}

scalar periodicCell::extentAlong(const vector& direction) const
{
    const scalarField position(mesh().points() & direction);
    return gMax(position) - gMin(position);
}

scalar periodicCell::length() const
{
    return cmptMax(inPlane(bounds_.span()));
}

vector periodicCell::inPlane(const vector& v) const
{
    vector kept(Zero);
    for (const direction axis : axes_)
    {
        kept[axis] = v[axis];
    }
    return kept;
}

vector periodicCell::wrapped(const vector& offset) const
{
    // Subtracting one oblique period can undo the reduction along another, so the
    // reduction is repeated.
    vector nearest = offset;
    for (label pass = 0; pass < periods_.size(); ++pass)
    {
        for (const vector& period : periods_)
        {
            nearest -= std::round((nearest & period) / magSqr(period)) * period;
        }
    }
    return nearest;
}

} // namespace twoScale
} // namespace Foam
