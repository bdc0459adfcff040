// SPDX-License-Identifier: GPL-3.0-or-later

#include "coupledSystem.H"
#include "parallel.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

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

} // namespace

template<class Visitor>
void coupledSystem::forEachRow(std::vector<double>& u, const Visitor& visit)
{
    // With a constant count of lanes, the visitor's loop unrolls.
    const auto visitAll = [&](const std::size_t count)
    {
        for (std::size_t i = 0; i < n_; ++i)
        {
            for (std::size_t k = 0; k < d_; ++k)
            {
                visit(&u[(i * d_ + k) * width_], velocityScale_[i], count);
            }
        }
        for (std::size_t i = 0; i < n_; ++i)
        {
            visit(&p_[i * width_], pressureScale_[i], count);
        }
    };
    nLanes_ == 2       ? visitAll(2)
        : nLanes_ == 3 ? visitAll(3)
        : nLanes_ == 4 ? visitAll(4)
                       : visitAll(1);
}

void coupledSystem::scaled(std::vector<double>& u, double* x)
{
    forEachRow(
        u,
        [&](const double* row, const double scale, const std::size_t count)
        {
            const double factor = 1 / scale;
            for (std::size_t l = 0; l < count; ++l)
            {
                *x++ = factor * row[l];
            }
        });
}

void coupledSystem::unscale(const double* x)
{
    forEachRow(
        u_,
        [&](double* row, const double scale, const std::size_t count)
        {
            for (std::size_t l = 0; l < count; ++l)
            {
                row[l] = scale * (*x++);
            }
        });
}

// A pore's closed directions take the force as a hydrostatic pressure,
// which is known, so only the rest is solved for.
vector coupledSystem::drivingPart(const vector& force, const label cell) const
{
    return space_.open(space_.poreOfCell()[cell]).projector() & force;
}

std::vector<double> coupledSystem::workOf(const UList<stokesProblem>& problems) const
{
    std::vector<double> work;
    work.reserve(c_.links.size() * width_);
    for (label i = 0; i < cell_.graph().nLinks(); ++i)
    {
        const cellGraph::link f = cell_.graph()[i];
        const vector span = drivingPart(f.delta, f.owner);
        for (const stokesProblem& problem : problems)
        {
            work.push_back(
                (problem.force & span) + (problem.work.empty() ? 0 : problem.work[i]));
        }
        work.resize((i + 1) * width_);
    }
    return work;
}

void coupledSystem::storeVelocity(
    stokesProblem& problem, const std::size_t lane,
    const std::vector<double>& flux) const
{
    const cellGraph& graph = cell_.graph();
    problem.flux.resize(graph.nLinks());
    problem.velocity = vectorField(graph.nCells(), Zero);
    forAll(problem.flux, i)
    {
        const cellGraph::link f = graph[i];
        problem.flux[i] = flux[i * width_ + lane];
        problem.velocity[f.owner] += problem.flux[i] * f.toFace;
        if (f.neighbour < graph.nCells())
        {
            problem.velocity[f.neighbour] += problem.flux[i] * (f.delta - f.toFace);
        }
    }
    forAll(problem.velocity, i)
    {
        problem.velocity[i] = cell_.inPlane(problem.velocity[i]) / c_.volume[i];
    }
}

void coupledSystem::storePressure(stokesProblem& problem, const std::size_t lane) const
{
    // The solver's pressure holds a third of mu div(w) less than q.
    scalarField expansion(c_.nNodes, 0);
    forAll(problem.flux, i)
    {
        expansion[c_.links[i].owner] += problem.flux[i];
        expansion[c_.links[i].neighbour] -= problem.flux[i];
    }
    problem.pressure.resize(c_.nCells);
    forAll(problem.pressure, i)
    {
        const scalar hydrostatic =
            (problem.force - drivingPart(problem.force, i)) & space_.position()[i];
        problem.pressure[i] = p_[i * width_ + lane] + hydrostatic
            + c_.viscosity[i] * expansion[i] / (3 * c_.volume[i]);
    }
    // An odd mirror plane has already fixed the level.
    if (layout_.oddAxis[lane] < 0)
    {
        space_.removeMeans(problem.pressure, cell_.mesh().cellVolumes());
    }
}

coupledSystem::coupledSystem(
    const periodicCell& cell, const pores& space,
    const stokesCoefficients& coefficients, stokesPreconditioner& preconditioner,
    const UList<stokesProblem>& problems)
    : cell_(cell),
      space_(space),
      c_(coefficients),
      layout_(layoutOf(cell, problems)),
      n_(c_.nCells),
      d_(c_.dimension),
      nLanes_(problems.size()),
      width_(layout_.width()),
      preconditioner_(preconditioner),
      equations_(stokesOperator::New(c_, layout_)),
      u_(c_.nNodes * d_ * width_),
      p_(c_.nNodes * width_),
      momentum_(u_.size()),
      mass_(p_.size())
{
    preconditioner_.setLanes(layout_);
    velocityScale_.reserve(n_);
    pressureScale_.reserve(n_);
    const std::vector<double>& local = preconditioner_.localMobility();
    const scalar mean =
        sumOverRanks(std::inner_product(
            c_.volume.begin(), c_.volume.begin() + c_.nCells, local.begin(), 0.0))
        / cell.poreVolume();
    for (std::size_t i = 0; i < n_; ++i)
    {
        const scalar share = sqrt(cell.poreVolume() / c_.volume[i]);
        velocityScale_.push_back(share * sqrt(mean * local[i]));
        pressureScale_.push_back(share * cell.length());
    }
}

void coupledSystem::apply(const double* x, double* y, const double* work)
{
    unscale(x);
    equations_->momentum(u_.data(), p_.data(), work, momentum_.data());
    preconditioner_.velocity(momentum_.data(), momentum_.data());
    equations_->mass(momentum_.data(), mass_.data(), nullptr);
    preconditioner_.pressure(mass_.data(), p_.data());
    scaled(momentum_, y);
}

scalar
coupledSystem::residual(const std::vector<double>& b, const std::vector<double>& x)
{
    std::vector<double> y(size());
    apply(x.data(), y.data());
    scalar square = 0;
    for (std::size_t k = 0; k < y.size(); ++k)
    {
        square += sqr(b[k] - y[k]);
    }
    return sqrt(sumOverRanks(square));
}

std::vector<double> coupledSystem::source(const UList<stokesProblem>& problems)
{
    std::vector<double> b(size());
    apply(b.data(), b.data(), workOf(problems).data());
    scalarField squares(label(nLanes_), 0);
    for (std::size_t row = 0; row < b.size(); row += nLanes_)
    {
        forAll(squares, l)
        {
            squares[l] += sqr(b[row + l]);
        }
    }
    sumEntriesOverRanks(squares);
    for (const scalar square : squares)
    {
        laneScale_.push_back(square > VSMALL ? sqrt(square) : 0);
    }
    for (std::size_t row = 0; row < b.size(); row += nLanes_)
    {
        forAll(squares, l)
        {
            b[row + l] = laneScale_[l] > 0 ? -b[row + l] / laneScale_[l] : 0;
        }
    }
    return b;
}

std::vector<double> coupledSystem::firstGuess(const UList<stokesProblem>& problems)
{
    for (std::size_t l = 0; l < nLanes_; ++l)
    {
        const std::vector<double>& known = problems[label(l)].unknowns;
        const bool usable = !known.empty() && laneScale_[l] > 0;
        for (std::size_t k = 0; k < n_ * (d_ + 1); ++k)
        {
            (k < n_ * d_ ? u_[k * width_ + l] : p_[(k - n_ * d_) * width_ + l]) =
                usable ? known[k] / laneScale_[l] : 0;
        }
    }
    std::vector<double> x(size());
    scaled(u_, x.data());
    return x;
}

scalarField
coupledSystem::integrals(const double* x, const UList<scalarField>& weights) const
{
    const std::size_t width = d_ * nLanes_;
    scalarField sums(label(weights.size() * nLanes_ * (d_ + 1)), 0);
    scalar* sum = sums.data();
    for (const scalarField& weight : weights)
    {
        for (std::size_t i = 0; i < n_; ++i)
        {
            const scalar factor = weight[label(i)] * c_.volume[i] * velocityScale_[i];
            // A problem whose force is all but balanced has no speed.
            const scalar floor = 1e-5 * sqrt(c_.volume[i] / cell_.poreVolume());
            for (std::size_t l = 0; l < nLanes_; ++l)
            {
                scalar speed = floor;
                for (std::size_t k = 0; k < d_; ++k)
                {
                    const scalar component = x[i * width + k * nLanes_ + l];
                    sum[l * (d_ + 1) + k] += factor * component;
                    speed = max(speed, mag(component));
                }
                sum[l * (d_ + 1) + d_] += mag(factor) * speed;
            }
        }
        sum += nLanes_ * (d_ + 1);
    }
    sumEntriesOverRanks(sums);
    return sums;
}

void coupledSystem::store(std::vector<double> x, UList<stokesProblem>& problems)
{
    for (std::size_t row = 0; row < x.size(); row += nLanes_)
    {
        for (std::size_t l = 0; l < nLanes_; ++l)
        {
            x[row + l] *= laneScale_[l];
        }
    }
    unscale(x.data());
    x = std::vector<double>();
    std::vector<double> flux(c_.links.size() * width_);
    const std::vector<double> work(workOf(problems));
    equations_->momentum(u_.data(), p_.data(), work.data(), momentum_.data());
    equations_->mass(nullptr, mass_.data(), flux.data());
    for (std::size_t l = 0; l < nLanes_; ++l)
    {
        stokesProblem& problem = problems[label(l)];
        storeVelocity(problem, l, flux);
        storePressure(problem, l);
        problem.unknowns.resize(n_ * (d_ + 1));
        for (std::size_t k = 0; k < n_ * (d_ + 1); ++k)
        {
            problem.unknowns[k] =
                k < n_ * d_ ? u_[k * width_ + l] : p_[(k - n_ * d_) * width_ + l];
        }
    }
}

} // namespace twoScale
} // namespace Foam
