// SPDX-License-Identifier: GPL-3.0-or-later

#include "splitSolver.H"
#include "diffuseInterface.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A cell is in the band if xi |grad(alpha)| exceeds the first of these, or if
//  4 alpha (1 - alpha) exceeds the second, as in the middle of a film. Cutting the
//  profile's tails there stiffens a meniscus by about the square of the first.
const scalar leastSlope = 2e-3, leastBump = 0.2;

//- A pressure p on a meniscus moves it at about p xi/mu over this. The true number runs
//  from 4 for short waves to 40 for flow from pore to pore.
const scalar flowResistance = 15;

//- The largest stiffness of alpha's equation, at four cells across the interface. It
//  bounds E's answer to a change of alpha where the mobility does not.
const scalar largestStiffness = 200;

//- Newton's method gains no more than this factor in an iteration, as its matrix is not
//  exact. So GMRES need not either. It takes about ten iterations.
const scalar reduction = 0.02;
const int maxIterations = 150;

//- The rows of some of each cell's unknowns. The multipliers go with alpha.
std::vector<int> rowsOf(const stepMatrix& step, const label first, const label last)
{
    std::vector<int> rows;
    for (int row = 0; row < step.rows.nRows(); ++row)
    {
        const label which =
            row < step.nPerCell() * step.nCells ? row % step.nPerCell() : step.iAlpha();
        if (which >= first && which <= last)
        {
            rows.push_back(row);
        }
    }
    return rows;
}

//- The unit of each unknown's error. An error of q or E shows in that of U, so their
//  own units are wide.
std::vector<double> unitsOf(const stepMatrix& step, const splitSolver::physics& given)
{
    const fluids& pair = given.pair;
    const scalar viscousLengths = 100;
    const scalar pressure = pair.sigma / pair.width
        + given.speed
            * (viscousLengths * max(pair.mu1, pair.mu2) / pair.width
               + max(pair.rho1, pair.rho2) * pair.width / given.deltaT);
    std::vector<double> units(step.rows.nRows(), 1);
    for (label i = 0; i < step.nCells; ++i)
    {
        std::fill_n(&units[step.nPerCell() * i], step.nAxes, given.speed);
        units[step.nPerCell() * i + step.iQ()] = pressure;
    }
    return units;
}

} // namespace

std::vector<fieldSplit::block> splitSolver::blocks(const stepMatrix& step)
{
    const fieldSplit::block band{
        rowsOf(step, step.iQ(), step.iAlpha()),
        [this](const double* residual, double* change)
        {
            band_->solve(residual, change);
            const scalarField q(
                (*zones_)(change + interfaceBlock::nPerCell * relaxation_.size()));
            forAll(q, i)
            {
                change[interfaceBlock::nPerCell * i] = q[i];
            }
        }};
    const fieldSplit::block excess{
        rowsOf(step, step.iE(), step.iE()),
        [this](const double* residual, double* change)
        {
            std::transform(
                residual, residual + relaxation_.size(), relaxation_.begin(), change,
                std::divides<double>());
        }};
    const fieldSplit::block pressure{
        rowsOf(step, step.iQ(), step.iQ()),
        [this](const double* residual, double* change)
        { flow_->pressure(residual, change); }};
    const fieldSplit::block velocity{
        rowsOf(step, 0, step.nAxes - 1),
        [this](const double* residual, double* change)
        { flow_->velocity(residual, change); }};
    return {band, excess, pressure, velocity, excess};
}

sparseFactors::outcome splitSolver::prepare(stepMatrix step, const physics& given)
{
    const fluids& pair = given.pair;
    const scalarField& volume = given.faces.mesh().cellVolumes();
    relaxation_ = volume / (largestStiffness * given.deltaT);
    scalarField byFlow(volume.size());
    List<bool> inBand(volume.size());
    forAll(volume, i)
    {
        relaxation_[i] += step.diagonal(i, step.iE());
        const scalar slope = mag(given.slope[i]);
        inBand[i] = slope > leastSlope || interfaceBump(given.alpha[i]) > leastBump;
        byFlow[i] = volume[i] * given.tension * slope
            / (given.rho[i] * sqr(pair.width) / given.deltaT
               + flowResistance * 0.5 * (pair.mu1 + pair.mu2));
    }

    // Without an interface, a multiplier still needs some alpha to act on.
    if (!onAnyRank(inBand.found(true)) && !inBand.empty())
    {
        inBand[0] = true;
    }
    band_.reset(new interfaceBlock(
        step, {relaxation_, given.byAlpha, given.byMultiplier, byFlow}));
    const sparseFactors::outcome found = band_->factorise(inBand);
    if (found != sparseFactors::outcome::positiveDeterminant)
    {
        return found;
    }
    zones_.reset(new zonePressures(step, given.multiplierOf, given.nMultipliers));
    if (!flow_)
    {
        flow_.reset(new flowBlocks(
            step, given.faces, faceGraph::only(given.free, given.faces.conductance),
            given.mu, (given.tension * relaxation_ + ROOTVSMALL)()));
    }
    const std::vector<fieldSplit::block> order(blocks(step));
    std::vector<double> units(unitsOf(step, given));
    krylov_.reset(new fieldSplit(
        std::move(step.rows), std::move(units), order, Pstream::parRun()));
    return found;
}

krylovOutcome splitSolver::solve(const scalarField& source, scalarField& solution) const
{
    solution.resize(source.size());
    return krylov_->solve(source.cdata(), solution.data(), reduction, maxIterations);
}

} // namespace twoScale
} // namespace Foam
