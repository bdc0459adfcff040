// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSides.H"
#include "emptyPolyPatch.H"

#include <array>

namespace Foam
{
namespace twoScale
{

cellSides::cellSides(const periodicCell& cell) : cell_(cell)
{
    // Complete the periods to a basis. The rows of its inverse are normal to the sides.
    DynamicList<vector> basis(cell.periods());
    subspace spanned;
    for (const vector& period : cell.periods())
    {
        spanned.add(period);
    }
    for (direction axis = 0; axis < 3; ++axis)
    {
        const vector rest = spanned.add(tensor::I.row(axis));
        if (rest != vector::zero)
        {
            basis.append(cell.length() * rest / mag(rest));
        }
    }
    const tensor edges(tensor(basis[0], basis[1], basis[2]) / cell.length());
    const tensor normals(cof(edges) / (det(edges) * cell.length()));

    // Of the six ways to give them to the axes, take the first that faces them most.
    std::array<direction, 3> rows{{0, 1, 2}};
    scalar best = 0;
    do
    {
        scalar facing = 1;
        for (direction axis = 0; axis < 3; ++axis)
        {
            facing *= mag(normals(rows[axis], axis)) / mag(normals.row(rows[axis]));
        }
        for (direction axis = 0; facing > 1.001 * best && axis < 3; ++axis)
        {
            across_[axis] = sign(normals(rows[axis], axis)) * normals.row(rows[axis]);
            periodic_[axis] = rows[axis] < cell.periods().size();
        }
        best = max(facing, best);
    } while (std::next_permutation(rows.begin(), rows.end()));
}

bool cellSides::areUpright() const
{
    // Moved points leave a period this far from its axis.
    const scalar leastCosine = 1 - 1e-4;
    return std::all_of(
        cell_.periods().begin(), cell_.periods().end(),
        [&](const vector& period)
        { return cmptMax(cmptMag(period)) > leastCosine * mag(period); });
}

labelList cellSides::facesOn(const label side) const
{
    const auto axis = direction(side / 2);
    const label outwards = side % 2 * 2 - 1;
    const fvMesh& mesh = cell_.mesh();
    DynamicList<label> faces;
    for (const cellGraph::ghost& ghost : cell_.graph().ghosts())
    {
        if (crossing(ghost.shift, axis) == outwards
            && (faces.empty() || faces.last() != ghost.face))
        {
            faces.append(ghost.face);
        }
    }

    // Any other side is the open faces that look its way, at that end of the bounds.
    const scalar leastCosine = 0.7, furthest = 0.02 * cell_.bounds().span()[axis];
    const scalar end =
        (side % 2 == 0 ? cell_.bounds().min() : cell_.bounds().max())[axis];
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const bool open = !periodic_[axis] && !patch.coupled()
            && !cell_.graph().roles().solid[patch.index()]
            && !isA<emptyPolyPatch>(patch);
        for (label face = patch.start(); open && face < patch.start() + patch.size();
             ++face)
        {
            const vector& area = mesh.faceAreas()[face];
            if (outwards * area[axis] > leastCosine * mag(area)
                && mag(mesh.faceCentres()[face][axis] - end) < furthest)
            {
                faces.append(face);
            }
        }
    }
    return {std::move(faces)};
}

} // namespace twoScale
} // namespace Foam
