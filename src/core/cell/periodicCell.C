// SPDX-License-Identifier: GPL-3.0-or-later

#include "periodicCell.H"
#include "application.H"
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
        const vector fresh = spanned.add(tensor::I.row(axis));
        if (fresh != vector::zero)
        {
            volume_ *= extentAlong(fresh / mag(fresh));
        }
    }

    const fileName file(caseFile(mesh().time(), "constant/cellProperties"));
    const dictionary given(
        isFile(file) ? readDictionary(file, "the cell's size") : dictionary());
    checkKeywords(given, {"cellSize", "totalPorosity"});
    if (given.found("cellSize"))
    {
        vector size = bounds_.span();
        for (const direction axis : axes_)
        {
            size[axis] = given.get<vector>("cellSize")[axis];
        }
        volume_ = cmptProduct(size);
        if (cmptMin(size) <= 0 || volume_ < (1 - 1e-4) * poreVolume_)
        {
            refuse(
                given, "cellSize",
                "is smaller than the pore space. Give the cell's three sides in "
                "metres.");
        }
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
    if (periods_.empty() && !mirrored_.x() && !mirrored_.y() && !mirrored_.z())
    {
        refuse(
            file,
            "has no cyclic patches, so the mesh is not a periodic cell. Give each pair "
            "of opposite sides 'type cyclic', or 'type symmetry' for a sample that is "
            "not periodic.");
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
    // Oblique periods undo a part of each other's work, hence the passes.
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
