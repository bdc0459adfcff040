// SPDX-License-Identifier: GPL-3.0-or-later

#include "pores.H"
#include "components.H"
#include "parallel.H"
#include "windings.H"

#include <array>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Whether two neighbouring nodes are connected. Without fluids they always are.
bool joins(const labelUList& fluid, const label a, const label b)
{
    return fluid.empty() || fluid[a] == fluid[b];
}

//- Join the parts that touch across a periodic side or between ranks
windings joinParts(
    const periodicCell& cell, const labelUList& fluid, const labelUList& part,
    const label nParts)
{
    DynamicList<labelPair> pairs;
    DynamicList<vector> shifts;
    std::set<std::array<long, 5>> seen;

    // Each contact is listed once. Shifts are rounded to this length to compare them,
    // which lies far above the rounding of points and far below a period.
    const scalar shiftResolution = 1e-3 * cell.length();
    for (const cellGraph::ghost& ghost : cell.graph().ghosts())
    {
        const labelPair pair(
            part[ghost.connection.owner], part[ghost.connection.neighbour]);
        const vector step = ghost.shift / shiftResolution;
        const std::array<long, 5> key{
            {pair[0], pair[1], std::lround(step.x()), std::lround(step.y()),
             std::lround(step.z())}};
        if (!ghost.mirrored
            && joins(fluid, ghost.connection.owner, ghost.connection.neighbour)
            && seen.insert(key).second)
        {
            pairs.append(pair);
            shifts.append(ghost.shift);
        }
    }
    return {nParts, pairs, shifts, cell.length()};
}

//- Each cell's connected part of one rank's mesh
std::vector<int> localParts(const fvMesh& mesh, const labelUList& fluid)
{
    components parts(int(mesh.nCells()));
    const labelUList& owner = mesh.faceOwner();
    const labelUList& neighbour = mesh.faceNeighbour();
    forAll(neighbour, face)
    {
        if (joins(fluid, owner[face], neighbour[face]))
        {
            parts.join(int(owner[face]), int(neighbour[face]));
        }
    }
    return parts.numbered();
}

} // namespace

void pores::removeMeans(scalarField& pressure, const scalarField& cellVolumes) const
{
    scalarField sums(size(), 0);
    forAll(pressure, i)
    {
        sums[poreOfCell_[i]] += cellVolumes[i] * pressure[i];
    }
    sumEntriesOverRanks(sums);
    forAll(pressure, i)
    {
        pressure[i] -= sums[poreOfCell_[i]] / volumes_[poreOfCell_[i]];
    }
}

pores::pores(const periodicCell& cell) : pores(cell, labelList()) {}

pores::pores(const periodicCell& cell, const labelUList& fluid)
{
    const cellGraph& graph = cell.graph();
    const std::vector<int> local = localParts(graph.mesh(), fluid);
    const label nLocal = countParts(local);
    labelField part(graph.nNodes(), label(halo::firstRow(nLocal)));
    for (label i = 0; i < graph.nCells(); ++i)
    {
        part[i] += local[i];
    }
    graph.exchange().fill(part.data());
    windings joined(joinParts(cell, fluid, part, sumOverRanks(nLocal)));
    open_.transfer(joined.open);

    poreOfCell_.resize(graph.nCells());
    position_ = graph.mesh().cellCentres();
    volumes_.resize(size(), 0);
    forAll(poreOfCell_, i)
    {
        poreOfCell_[i] = joined.poreOfPart[part[i]];
        position_[i] += joined.offset[part[i]];
        volumes_[poreOfCell_[i]] += graph.mesh().cellVolumes()[i];
    }
    sumEntriesOverRanks(volumes_);

    // Between mirror planes, a pore percolates if it touches both.
    scalarField touches(6 * size(), 0);
    for (const cellGraph::ghost& ghost : graph.ghosts())
    {
        if (ghost.mirrored)
        {
            const direction axis = periodicCell::mirrorAxis(ghost);
            const label side = ghost.connection.area[axis] > 0 ? 1 : 0;
            touches[6 * poreOfCell_[ghost.connection.owner] + 2 * axis + side] = 1;
        }
    }
    sumEntriesOverRanks(touches);
    forAll(open_, pore)
    {
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (touches[6 * pore + 2 * axis] > 0
                && touches[6 * pore + 2 * axis + 1] > 0)
            {
                open_[pore].add(tensor::I.row(axis));
            }
        }
        for (direction axis = 0; axis < 3; ++axis)
        {
            const vector along = open_[pore].projector() & tensor::I.row(axis);
            percolating_.add(mag(along) > 1e-4 ? along : vector::zero);
        }
    }
}

} // namespace twoScale
} // namespace Foam
