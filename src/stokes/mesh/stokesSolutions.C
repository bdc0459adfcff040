// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesSolutions.H"
#include "faceOperators.H"
#include "meshInterface.H"
#include "parallel.H"
#include "stokesOperator.H"
#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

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

//- The solver's pressure with the hydrostatic one, which it leaves out
scalarField balancedPressure(
    const pores& space, const stokesCoefficients& c, const stokesProblem& problem)
{
    const vectorField balanced(
        forceOnPores(space, c, problem) - drivingParts(space, c, problem));
    const double* solved =
        problem.unknowns.data() + std::size_t(c.nCells) * c.dimension;
    scalarField pressure(c.nCells);
    forAll(pressure, i)
    {
        pressure[i] =
            solved[i] + (balanced[space.poreOfCell()[i]] & space.position()[i]);
    }
    return pressure;
}

//- The solver's pressure is q - mu div(w)/3.
void addExpansion(const stokesCoefficients& c, stokesProblem& problem)
{
    scalarField expansion(c.nNodes, 0);
    forAll(problem.flux, i)
    {
        expansion[c.links[i].owner] += problem.flux[i];
        expansion[c.links[i].neighbour] -= problem.flux[i];
    }
    forAll(problem.pressure, i)
    {
        problem.pressure[i] += c.viscosity[i] * expansion[i] / (3 * c.volume[i]);
    }
}

//- The fluxes and the imbalances of some problems, in stokesOperator's layout
struct balances
{
    std::vector<double> flux, momentum, mass;
};

balances balancesOf(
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
    balances found{
        std::vector<double>(work.size()), std::vector<double>(u.size()),
        std::vector<double>(p.size())};
    equations->momentum(u.data(), p.data(), work.data(), found.momentum.data());
    equations->mass(nullptr, found.mass.data(), found.flux.data());
    return found;
}

//- Add the product of a vector with each lane of another, times a sign, to the sums
void addProducts(
    const double* one, const double* lanes, const std::size_t n, const int sign,
    scalarField& sums)
{
    forAll(sums, lane)
    {
        double sum = 0;
        for (std::size_t k = 0; k < n; ++k)
        {
            sum += one[k] * lanes[k * sums.size() + lane];
        }
        sums[lane] += sign * sum;
    }
}

//- For each lane of a group, what the integral of each fluid's velocity lacks.
//  Without a held interface, all is the first fluid's.
List<FixedList<vector, 2>> lackingFlow(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    const laneLayout& layout, const balances& left, const UList<stokesProblem>& dual)
{
    List<FixedList<vector, 2>> lacking(
        layout.size(), FixedList<vector, 2>(vector::zero));
    const laneLayout parities = layoutOf(cell, dual);
    const std::size_t width = layout.width(), n = c.nCells;
    forAll(dual, i)
    {
        const scalarField pressure(balancedPressure(space, c, dual[i]));
        scalarField work(label(width), 0);
        addProducts(
            dual[i].unknowns.data(), left.momentum.data(), n * c.dimension, -1, work);
        addProducts(pressure.cdata(), left.mass.data(), n, 1, work);
        sumEntriesOverRanks(work);
        forAll(lacking, lane)
        {
            const bool alike = parities.oddAxis[i] == layout.oddAxis[lane];
            lacking[lane][max(dual[i].fluid, label(0))] +=
                (alike ? work[lane] : 0) * dual[i].force / magSqr(dual[i].force);
        }
    }
    return lacking;
}

//- Add to the integral of a velocity, in proportion to its speed
void addFlow(const stokesCoefficients& c, const vector& flow, vectorField& velocity)
{
    const scalarField speed(mag(velocity));
    const scalar all = sumOverRanks(
        std::inner_product(speed.begin(), speed.end(), c.volume.begin(), 0.0));
    velocity += speed * (all > VSMALL ? flow / all : vector::zero);
}

} // namespace

void findSolutions(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    UList<stokesProblem>& group, const UList<stokesProblem>& dual)
{
    const laneLayout layout = layoutOf(cell, group);
    const std::size_t width = layout.width();
    const balances found = balancesOf(c, layout, workOf(cell, space, c, group), group);
    const std::vector<double>& flux = found.flux;
    const List<FixedList<vector, 2>> lacking(
        lackingFlow(cell, space, c, layout, found, dual));
    forAll(group, lane)
    {
        stokesProblem& problem = group[lane];
        problem.flux.resize(cell.graph().nLinks());
        forAll(problem.flux, i)
        {
            problem.flux[i] = flux[i * width + lane];
        }
        problem.velocity = meanVelocity(cell, problem.flux);
        problem.pressure = balancedPressure(space, c, problem);
        if (c.held != nullptr)
        {
            shareVelocity(
                cell, c, {flux.begin() + c.links.size() * width, flux.end()},
                int(width), int(lane), problem);
            problem.flux.clear();
            problem.velocity -= problem.firstFluidsVelocity;
            addFlow(c, lacking[lane][0], problem.firstFluidsVelocity);
            addFlow(c, lacking[lane][1], problem.velocity);
            problem.velocity += problem.firstFluidsVelocity;
        }
        else
        {
            addExpansion(c, problem);
            addFlow(c, lacking[lane][0], problem.velocity);
        }
        // An odd mirror plane has already fixed the constant.
        if (layout.oddAxis[lane] < 0)
        {
            space.removeMeans(problem.pressure, cell.mesh().cellVolumes());
        }
    }
}

} // namespace twoScale
} // namespace Foam
