// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesProblem.H"
#include "meshInterface.H"

namespace Foam
{
namespace twoScale
{

vectorField forceOnPores(
    const pores& space, const stokesCoefficients& c, const stokesProblem& problem)
{
    vectorField force(space.size(), problem.force);
    for (label pore = 0; problem.fluid >= 0 && pore < space.size(); ++pore)
    {
        force[pore] *= c.held->fluidOfCluster[pore] == problem.fluid ? 1 : 0;
    }
    return force;
}

vectorField drivingParts(
    const pores& space, const stokesCoefficients& c, const stokesProblem& problem)
{
    vectorField parts(forceOnPores(space, c, problem));
    forAll(parts, pore)
    {
        parts[pore] = space.open(pore).projector() & parts[pore];
    }
    return parts;
}

laneLayout layoutOf(const periodicCell& cell, const UList<stokesProblem>& problems)
{
    laneLayout layout;
    for (const stokesProblem& problem : problems)
    {
        layout.oddAxis.push_back(-1);
        forAll(cell.axes(), k)
        {
            if (cell.mirrored()[cell.axes()[k]] && problem.force[cell.axes()[k]] != 0)
            {
                layout.oddAxis.back() = k;
            }
        }
    }
    return layout;
}

std::vector<double> workOf(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    const UList<stokesProblem>& problems)
{
    List<vectorField> driving(problems.size());
    forAll(problems, lane)
    {
        driving[lane] = drivingParts(space, c, problems[lane]);
    }
    const std::size_t width = layoutOf(cell, problems).width();
    const std::size_t first = cell.graph().nLinks() * width;
    const std::size_t nCuts = c.pinned != nullptr ? c.pinned->faces().size() : 0;
    std::vector<double> work(first + nCuts * width);
    for (label i = 0; i < cell.graph().nLinks(); ++i)
    {
        const cellGraph::link f = cell.graph()[i];
        const label pore = space.poreOfCell()[f.owner];
        forAll(problems, lane)
        {
            const scalarField& other = problems[lane].work;
            work[i * width + lane] =
                (driving[lane][pore] & f.delta) + (other.empty() ? 0 : other[i]);
        }
    }
    for (std::size_t i = 0; i < nCuts; ++i)
    {
        forAll(problems, lane)
        {
            for (const meshInterface::passage& way : c.pinned->faces()[i].fluids)
            {
                work[first + i * width + lane] +=
                    way.share * (driving[lane][way.cluster] & (way.before + way.after));
            }
        }
    }
    return work;
}

} // namespace twoScale
} // namespace Foam
