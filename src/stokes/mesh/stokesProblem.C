// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesProblem.H"
#include "meshInterface.H"
#include "stokesOperator.H"
#include "faceOperators.H"

namespace Foam
{
namespace twoScale
{

namespace
{

vectorField forceOnPores(const pores& space, const stokesProblem& problem)
{
    vectorField force(space.size(), problem.force);
    forAll(problem.forced, pore)
    {
        force[pore] *= problem.forced[pore] ? 1 : 0;
    }
    return force;
}

//- The part of a force that drives a flow in each pore. The closed directions
//  take the rest as a hydrostatic pressure, which need not be solved for.
vectorField drivingParts(const pores& space, const stokesProblem& problem)
{
    vectorField parts(forceOnPores(space, problem));
    forAll(parts, pore)
    {
        parts[pore] = space.open(pore).projector() & parts[pore];
    }
    return parts;
}

vectorField meanVelocity(const periodicCell& cell, const scalarField& flux)
{
    vectorField velocity(cellMeansOfFlux(cell.mesh(), cell.graph(), flux));
    for (vector& mean : velocity)
    {
        mean = cell.inPlane(mean);
    }
    return velocity;
}

//- Add the slivers' fluxes to a problem's velocity, and find fluid 1's part of it
void shareVelocity(
    const periodicCell& cell, const stokesCoefficients& c,
    const std::vector<double>& slivers, const int width, const int lane,
    stokesProblem& problem)
{
    vectorField& first = problem.firstFluidsVelocity;
    first = problem.velocity;
    forAll(first, i)
    {
        first[i] *= c.held->fluid[i] == 0 ? 1 : 0;
    }
    for (label fluid = 0; c.pinned != nullptr && fluid < 2; ++fluid)
    {
        const vectorField added(c.pinned->momentum(slivers, width, lane, fluid));
        forAll(first, i)
        {
            const vector mean = cell.inPlane(added[i]) / c.volume[i];
            problem.velocity[i] += mean;
            first[i] += fluid == 0 ? mean : vector::zero;
        }
    }
}

//- The pressure q, with the parts that the solver leaves out: the hydrostatic one and
//  that of the fluid's expansion
scalarField wholePressure(
    const pores& space, const stokesCoefficients& c, const stokesProblem& problem)
{
    // The solver's pressure is q - mu div(w)/3.
    scalarField expansion(c.nNodes, 0);
    for (label i = 0; c.held == nullptr && i < problem.flux.size(); ++i)
    {
        expansion[c.links[i].owner] += problem.flux[i];
        expansion[c.links[i].neighbour] -= problem.flux[i];
    }
    const vectorField balanced(
        forceOnPores(space, problem) - drivingParts(space, problem));
    const double* solved =
        problem.unknowns.data() + std::size_t(c.nCells) * c.dimension;
    scalarField pressure(c.nCells);
    forAll(pressure, i)
    {
        pressure[i] = solved[i]
            + (balanced[space.poreOfCell()[i]] & space.position()[i])
            + c.viscosity[i] * expansion[i] / (3 * c.volume[i]);
    }
    return pressure;
}

//- The fluxes, as [link][lane]
std::vector<double> fluxesOf(
    const stokesCoefficients& c, const laneLayout& layout,
    const std::vector<double>& work, const UList<stokesProblem>& problems)
{
    const std::size_t width = layout.width();
    const std::size_t nVelocities = std::size_t(c.nCells) * c.dimension;
    std::vector<double> p(c.nNodes * width), u(p.size() * c.dimension);
    for (std::size_t k = 0; k < nVelocities + c.nCells; ++k)
    {
        double* row = k < nVelocities ? &u[k * width] : &p[(k - nVelocities) * width];
        forAll(problems, lane)
        {
            row[lane] = problems[lane].unknowns[k];
        }
    }
    const std::unique_ptr<stokesOperator> equations(stokesOperator::New(c, layout));
    std::vector<double> imbalance(u.size()), flux(work.size());
    equations->momentum(u.data(), p.data(), work.data(), imbalance.data());
    equations->mass(nullptr, imbalance.data(), flux.data());
    return flux;
}

} // namespace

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
        driving[lane] = drivingParts(space, problems[lane]);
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

void findSolutions(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    UList<stokesProblem>& problems)
{
    const laneLayout layout = layoutOf(cell, problems);
    const std::size_t width = layout.width();
    const std::vector<double> flux =
        fluxesOf(c, layout, workOf(cell, space, c, problems), problems);
    forAll(problems, lane)
    {
        stokesProblem& problem = problems[lane];
        problem.flux.resize(cell.graph().nLinks());
        forAll(problem.flux, i)
        {
            problem.flux[i] = flux[i * width + lane];
        }
        problem.velocity = meanVelocity(cell, problem.flux);
        if (c.held != nullptr)
        {
            shareVelocity(
                cell, c, {flux.begin() + c.links.size() * width, flux.end()},
                int(width), int(lane), problem);
        }
        problem.pressure = wholePressure(space, c, problem);
        // An odd mirror plane has already fixed the constant.
        if (layout.oddAxis[lane] < 0)
        {
            space.removeMeans(problem.pressure, cell.mesh().cellVolumes());
        }
    }
}

} // namespace twoScale
} // namespace Foam
