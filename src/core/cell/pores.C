// SPDX-License-Identifier: GPL-3.0-or-later

#include "pores.H"
#include "components.H"
#include "parallel.H"

#include <array>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Two ranks' or sides' parts that touch, and the translation between them
struct contact
{
    label other;
    vector shift;
};

//- For each part of each rank, the parts that it touches
List<DynamicList<contact>>
findContacts(const periodicCell& cell, const labelUList& part, const label nParts)
{
    DynamicList<labelPair> pairs;
    DynamicList<vector> shifts;
    std::set<std::array<long, 5>> seen;
    const scalar grain = 1e-3 * cell.length();
    for (const cellGraph::ghost& ghost : cell.graph().ghosts())
    {
        const labelPair pair(
            part[ghost.connection.owner], part[ghost.connection.neighbour]);
        const vector step = ghost.shift / grain;
        const std::array<long, 5> key{
            {pair[0], pair[1], std::lround(step.x()), std::lround(step.y()),
             std::lround(step.z())}};
        if (!ghost.mirrored && seen.insert(key).second)
        {
            pairs.append(pair);
            shifts.append(ghost.shift);
        }
    }

    const List<labelPair> allPairs(joinOverRanks(pairs));
    const List<vector> allShifts(joinOverRanks(shifts));
    List<DynamicList<contact>> contacts(nParts);
    forAll(allPairs, i)
    {
        contacts[allPairs[i][0]].append({allPairs[i][1], allShifts[i]});
    }
    return contacts;
}

//- Each cell's connected part of one rank's mesh
std::vector<int> localParts(const fvMesh& mesh)
{
    components parts(int(mesh.nCells()));
    const labelUList& owner = mesh.faceOwner();
    const labelUList& neighbour = mesh.faceNeighbour();
    forAll(neighbour, face)
    {
        parts.join(int(owner[face]), int(neighbour[face]));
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

pores::pores(const periodicCell& cell)
{
    const cellGraph& graph = cell.graph();
    const std::vector<int> local = localParts(graph.mesh());
    const label nLocal = countParts(local);
    labelField part(graph.nNodes(), label(halo::firstRow(nLocal)));
    for (label i = 0; i < graph.nCells(); ++i)
    {
        part[i] += local[i];
    }
    graph.exchange().fill(part.data());
    const auto contacts = findContacts(cell, part, sumOverRanks(nLocal));

    // Walk from part to part. A loop that ends in another image of its
    // starting part winds through the cell.
    labelList poreOfPart(contacts.size(), -1);
    vectorField offset(contacts.size(), Zero);
    DynamicList<subspace> open;
    forAll(contacts, seed)
    {
        if (poreOfPart[seed] >= 0)
        {
            continue;
        }
        poreOfPart[seed] = open.size();
        subspace windings;
        DynamicList<label> pending(1, seed);
        while (!pending.empty())
        {
            const label from = pending.remove();
            for (const contact& next : contacts[from])
            {
                const vector reached = offset[from] + next.shift;
                if (poreOfPart[next.other] < 0)
                {
                    poreOfPart[next.other] = open.size();
                    offset[next.other] = reached;
                    pending.append(next.other);
                }
                else if (mag(reached - offset[next.other]) > 1e-4 * cell.length())
                {
                    windings.add(reached - offset[next.other]);
                }
            }
        }
        open.append(windings);
    }
    open_.transfer(open);

    poreOfCell_.resize(graph.nCells());
    position_ = graph.mesh().cellCentres();
    volumes_.resize(size(), 0);
    forAll(poreOfCell_, i)
    {
        poreOfCell_[i] = poreOfPart[part[i]];
        position_[i] += offset[part[i]];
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
