// SPDX-License-Identifier: GPL-3.0-or-later

#include "splitSolver.H"
#include "diffuseInterface.H"

#include <map>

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
std::vector<double> unitsOf(const stepEquations& step, const scalar speed)
{
    const fluids& pair = step.flow.pair;
    const scalar viscousLengths = 100;
    const scalar pressure = pair.sigma / pair.width
        + speed
            * (viscousLengths * max(pair.mu1, pair.mu2) / pair.width
               + max(pair.rho1, pair.rho2) * pair.width / step.deltaT);
    std::vector<double> units(step.nOwnUnknowns(), 1);
    for (label i = 0; i < step.nCells; ++i)
    {
        std::fill_n(&units[step.nPerCell() * i], step.nAxes, speed);
        units[step.nPerCell() * i + step.iQ()] = pressure;
    }
    return units;
}

//- The change of q that balances a change of the multipliers, so that nothing flows. It
//  is uniform in each zone. In a slow flow it is thousands of times the rest of q's
//  change, so multigrid could not find it closely enough.
class zonePressures
{
    //- Each cell's zone. The cells without a multiplier form the last one.
    labelList zoneOf_;
    const label nZones_;

    //- The sums of continuity over each zone, on the last rank: their terms in the
    //  multipliers, and the factors of those in the zones' pressures
    sparseMatrix driving_;
    sparseFactors factors_;
    bool regular_ = false;

public:
    zonePressures(
        const stepMatrix& step, const labelList& multiplierOf, const label nMultipliers)
        : zoneOf_(step.nCells),
          nZones_(nMultipliers + 1)
    {
        labelList zoneOfColumn(step.rows.nColumns());
        forAll(zoneOf_, i)
        {
            zoneOf_[i] = multiplierOf[i] < 0 ? nMultipliers : multiplierOf[i];
            zoneOfColumn[step.nPerCell() * i + step.iQ()] = zoneOf_[i];
        }
        halo(step.rows.nRows(), step.rows.ghostColumns).fill(zoneOfColumn.data());

        // Each rank sums its own terms first, or it would send one for each face.
        std::map<std::pair<label, label>, scalar> byPressure, byMultiplier;
        scalarField sizes(nZones_, 0);
        forAll(zoneOf_, i)
        {
            sizes[zoneOf_[i]] += step.diagonal(i, step.iQ());
            step.forEntries(
                i, step.iQ(),
                [&](const stepMatrix::entry& one)
                {
                    if (one.which == step.iQ())
                    {
                        byPressure[{zoneOf_[i], zoneOfColumn[one.column]}] += one.value;
                    }
                    else if (one.which == step.iMultiplier())
                    {
                        byMultiplier[{zoneOf_[i], one.cell}] += one.value;
                    }
                });
        }
        sumEntriesOverRanks(sizes);
        const label nRows = myRank() == nRanks() - 1 ? nZones_ : 0;
        sparseRows driving;
        driving.reset(nRows);
        factors_.reset(nRows);
        for (const auto& term : byPressure)
        {
            factors_.add(term.first.first, term.first.second, term.second);
        }
        for (const auto& term : byMultiplier)
        {
            driving.add(term.first.first, term.first.second, term.second);
        }
        for (label zone = 0; zone < nRows; ++zone)
        {
            factors_.add(zone, zone, sizes[zone] > 0 ? 0 : 1);
        }
        driving_ = driving.assemble();
        regular_ = onAnyRank(!byMultiplier.empty())
            && factors_.factorise([](label) { return 1.0; }, false)
                == sparseFactors::outcome::positiveDeterminant;
    }

    //- The change in each cell, from that of this rank's multipliers
    scalarField operator()(const double* multipliers) const
    {
        scalarField pressures(driving_.nRows(), 0);
        if (regular_)
        {
            forAll(pressures, zone)
            {
                pressures[zone] = -driving_.rowTimes(zone, multipliers);
            }
            pressures = factors_.solve(pressures);
        }
        pressures.resize(nZones_, 0);
        sumEntriesOverRanks(pressures);
        return scalarField(pressures, zoneOf_);
    }
};

} // namespace

std::vector<fieldSplit::block> splitSolver::blocks(const stepMatrix& step)
{
    const auto zones = std::make_shared<zonePressures>(
        step, equations_.multiplierOf, equations_.nMultipliers);
    const fieldSplit::block band{
        rowsOf(step, step.iQ(), step.iAlpha()),
        [this, zones](const double* residual, double* change)
        {
            band_->solve(residual, change);
            const scalarField q(
                (*zones)(change + interfaceBlock::nPerCell * relaxation_.size()));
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
        { flowBlocks_->pressure(residual, change); }};
    const fieldSplit::block velocity{
        rowsOf(step, 0, step.nAxes - 1),
        [this](const double* residual, double* change)
        { flowBlocks_->velocity(residual, change); }};
    return {band, excess, pressure, velocity, excess};
}

sparseFactors::outcome splitSolver::prepare(const scalar speed)
{
    krylov_.reset();
    band_.reset();
    sparseRows rows;
    rows.reset(equations_.nOwnUnknowns());
    equations_.addJacobian(rows);
    stepMatrix step(equations_, rows.assemble());

    const poreFlow& flow = equations_.flow;
    const auto& now = equations_.now;
    const fluids& pair = flow.pair;
    const scalarField& volume = flow.mesh.cellVolumes();
    relaxation_ = volume / (largestStiffness * equations_.deltaT);
    scalarField byFlow(volume.size());
    List<bool> inBand(volume.size());
    forAll(volume, i)
    {
        relaxation_[i] += step.diagonal(i, step.iE());
        const scalar slope = mag(now.translation[i]);
        inBand[i] = slope > leastSlope || interfaceBump(now.alpha[i]) > leastBump;
        byFlow[i] = volume[i] * equations_.tension * slope
            / (flow.rho[i] * sqr(pair.width) / equations_.deltaT
               + flowResistance * 0.5 * (pair.mu1 + pair.mu2));
    }

    // Without an interface, a multiplier still needs some alpha to act on.
    if (!onAnyRank(inBand.found(true)) && !inBand.empty())
    {
        inBand[0] = true;
    }
    band_.reset(
        new interfaceBlock(step, {relaxation_, now.byAlpha, now.byMultiplier, byFlow}));
    const sparseFactors::outcome found = band_->factorise(inBand);
    if (found != sparseFactors::outcome::positiveDeterminant)
    {
        return found;
    }
    if (!flowBlocks_)
    {
        flowBlocks_.reset(new flowBlocks(
            step, flow.faces,
            faceGraph::only(flow.projector.free(), flow.faces.conductance), flow.mu,
            (equations_.tension * relaxation_ + ROOTVSMALL)()));
    }
    const std::vector<fieldSplit::block> order(blocks(step));
    krylov_.reset(new fieldSplit(
        std::move(step.rows), unitsOf(equations_, speed), order, Pstream::parRun()));
    return found;
}

krylovOutcome splitSolver::solve(const scalarField& source, scalarField& solution) const
{
    solution.resize(source.size());
    return krylov_->solve(source.cdata(), solution.data(), reduction, maxIterations);
}

} // namespace twoScale
} // namespace Foam
