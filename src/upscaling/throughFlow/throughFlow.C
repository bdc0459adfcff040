// SPDX-License-Identifier: GPL-3.0-or-later

#include "throughFlow.H"
#include "diffuseInterface.H"
#include "parallel.H"
#include "streamlines.H"

namespace Foam
{
namespace twoScale
{

namespace
{

using fate = streamlines::fate;

//- Sorts the cells into through-flow and eddies. Tracing from every cell would cost
//  more than the flow solve, so a few lines are traced first, and each gives its fate
//  to the cells that it crosses. Only cells on the border between the two fates get a
//  line of their own.
class classification
{
    const cellGraph& graph_;
    const streamlines lines_;
    List<fate> fates_;

    //- The passing cells that lie so deep among others that no line from an
    //  eddy can touch them. A line that reaches one need go no further.
    List<bool> safe_;

    List<bool> passing() const
    {
        List<bool> result(fates_.size());
        forAll(result, i)
        {
            result[i] = fates_[i] == fate::passes;
        }
        return result;
    }

    //- The cells that differ from one of their neighbours
    List<bool> border(List<bool> values) const
    {
        graph_.exchange().fill(values.data());
        List<bool> result(values.size(), false);
        const auto compare = [&](const label a, const label b)
        {
            if (values[a] != values[b])
            {
                result[a] = result[b] = true;
            }
        };
        const labelUList& owner = graph_.mesh().faceOwner();
        const labelUList& neighbour = graph_.mesh().faceNeighbour();
        forAll(neighbour, face)
        {
            compare(owner[face], neighbour[face]);
        }
        for (const cellGraph::ghost& ghost : graph_.ghosts())
        {
            compare(ghost.connection.owner, ghost.connection.neighbour);
        }
        return result;
    }

    void findSafe()
    {
        safe_ = passing();

        // Safe cells lie this many layers inside the passing ones. A thinner margin
        // ends lines sooner, but may take an eddy's line for a passing one.
        const label nMarginLayers = 2;
        for (label layer = 0; layer < nMarginLayers; ++layer)
        {
            const List<bool> outer(border(safe_));
            forAll(safe_, i)
            {
                safe_[i] = safe_[i] && !outer[i];
            }
        }
    }

    template<class Selector>
    labelList cellsWhere(const Selector& selected) const
    {
        DynamicList<label> cells;
        for (label i = 0; i < graph_.nCells(); ++i)
        {
            if (selected(i))
            {
                cells.append(i);
            }
        }
        return labelList(std::move(cells));
    }

public:
    classification(
        const periodicCell& cell, const scalarField& flux, const UList<bool>& moving)
        : graph_(cell.graph()),
          lines_(cell, flux),
          fates_(graph_.nNodes(), fate::circles),
          safe_(graph_.nNodes(), false)
    {
        forAll(moving, i)
        {
            fates_[i] = moving[i] ? fate::open : fate::circles;
        }

        // Seeds are chosen by a hash of their position, so that they do not depend on
        // the cells' numbering or the decomposition.
        const vectorField& centres = cell.mesh().cellCentres();
        const vector scatter =
            vector(7548.776662, 5698.402910, 4301.597090) / cell.length();

        // Each round seeds about four times the last one's share of the undecided
        // cells. The early lines decide most cells, and leave few for the later rounds.
        const scalar seededShares[] = {0.002, 0.008, 0.03, 0.12, 0.4, 1.0};
        for (const scalar share : seededShares)
        {
            const labelList seeds = cellsWhere(
                [&](const label i)
                {
                    const scalar phase = 0.123
                        + (cell.inPlane(centres[i] - cell.bounds().min()) & scatter);
                    return fates_[i] == fate::open
                        && phase - std::floor(phase) <= share;
                });
            lines_.trace(
                seeds, safe_,
                [&](const label i, const fate outcome)
                { fates_[i] = fates_[i] == fate::passes ? fate::passes : outcome; });
            findSafe();
        }
        const List<bool> doubtful(border(passing()));
        const labelList seeds =
            cellsWhere([&](const label i) { return moving[i] && doubtful[i]; });
        const List<fate> own(lines_.trace(seeds, safe_, [](label, fate) {}));
        forAll(seeds, i)
        {
            fates_[seeds[i]] = own[i];
        }
    }

    bool passes(const label cell) const { return fates_[cell] == fate::passes; }
};

} // namespace

scalarField throughFlow(
    const periodicCell& cell, const stokesProblem& solution, const stokesMedium& medium,
    const scalar tolerance)
{
    const cellGraph& graph = cell.graph();

    // The lines follow the mass flux, as that is free of divergence.
    const scalarField rho(graph.extended(medium.density));
    scalarField flux(solution.flux);
    forAll(flux, i)
    {
        const cellGraph::link f = graph[i];
        flux[i] *= rho[f.neighbour] + f.weight() * (rho[f.owner] - rho[f.neighbour]);
    }
    flux /= gMax(mag(flux)) + VSMALL;
    forAll(graph.ghosts(), i)
    {
        const cellGraph::ghost& ghost = graph.ghosts()[i];
        if (ghost.mirrored && solution.force[periodicCell::mirrorAxis(ghost)] == 0)
        {
            flux[graph.nLinks() - graph.ghosts().size() + i] = 0;
        }
    }

    // The solver's error lets a trickle pass even through a row of eddies, so flow
    // below this multiple of the tolerance does not count. The speed is weighted by the
    // viscosity, as a more viscous fluid is slower, and so is its error.
    const scalar noiseFactor = 5;
    const scalarField stress(mag(solution.velocity) * medium.viscosity);
    const scalar noise = noiseFactor * tolerance * poreMean(cell.mesh(), stress);
    List<bool> moving(graph.nCells());
    forAll(moving, i)
    {
        moving[i] = stress[i] > noise;
    }

    const classification cells(cell, flux, moving);
    scalarField mask(graph.nCells());
    forAll(mask, i)
    {
        mask[i] = moving[i] && cells.passes(i) ? 1 : 0;
    }
    return mask;
}

} // namespace twoScale
} // namespace Foam
