// SPDX-License-Identifier: GPL-3.0-or-later

#include "coupledSystem.H"
#include "parallel.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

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

double coupledSystem::rowScale(const std::size_t row) const
{
    return row >= n_ * d_ ? pressureScale_[row - n_ * d_]
                          : velocityScale_[d_ == 2 ? row / 2 : row / 3];
}

void coupledSystem::scaled(double* x)
{
    forEachRow(
        momentum_,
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

coupledSystem::coupledSystem(
    const periodicCell& cell, const pores& space,
    const stokesCoefficients& coefficients, stokesPreconditioner& preconditioner,
    const UList<stokesProblem>& problems)
    : cell_(cell),
      space_(space),
      c_(coefficients),
      problems_(problems),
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

void coupledSystem::apply(const double* x, double* y)
{
    unscale(x);
    equations_->momentum(u_.data(), p_.data(), nullptr, momentum_.data());
    precondition(y);
}

void coupledSystem::precondition(double* y)
{
    preconditioner_.velocity(momentum_.data(), momentum_.data());
    equations_->mass(momentum_.data(), mass_.data(), nullptr);
    preconditioner_.pressure(mass_.data(), p_.data());
    scaled(y);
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

scalarField coupledSystem::product(
    const std::vector<double>& momentum, const std::vector<double>& mass) const
{
    // The widths are 1, 2 and 4, so each of four sums has a lane of its own.
    double sums[4] = {};
    const auto add =
        [&](const double* a, const double* b, const std::size_t n, const double sign)
    {
        for (std::size_t k = 0; k < n; ++k)
        {
            sums[k % 4] += sign * a[k] * b[k];
        }
    };
    add(u_.data(), momentum.data(), n_ * d_ * width_, 1);
    add(p_.data(), mass.data(), n_ * width_, -1);
    scalarField lanes(label(width_), 0);
    for (label k = 0; k < 4; ++k)
    {
        lanes[k % label(width_)] += sums[k];
    }
    return lanes;
}

scalarField coupledSystem::works(const double* x)
{
    unscale(x);
    equations_->momentum(u_.data(), p_.data(), nullptr, momentum_.data());
    equations_->mass(nullptr, mass_.data(), nullptr);
    const scalarField linear(product(forceMomentum_, forceMass_)),
        square(product(momentum_, mass_));
    scalarField found(2 * label(nLanes_), 0);
    forAll(problems_, l)
    {
        found[2 * l] = workAtRest_[l]
            - laneScale_[l] * (2 * linear[l] + laneScale_[l] * square[l]);
    }
    sumEntriesOverRanks(found);
    forAll(problems_, l)
    {
        found[2 * l + 1] = max(mag(found[2 * l]), problems_[l].leastWork);
    }
    return found;
}

std::vector<double> coupledSystem::source(const bool kept)
{
    const std::vector<double> work(workOf(cell_, space_, c_, problems_));
    equations_->momentum(u_.data(), p_.data(), work.data(), momentum_.data());
    if (kept)
    {
        std::vector<double> flux(work.size());
        equations_->mass(nullptr, mass_.data(), flux.data());
        forceMomentum_ = momentum_;
        forceMass_ = mass_;
        workAtRest_.resize(label(nLanes_), 0);
        for (std::size_t i = 0; i < c_.links.size(); ++i)
        {
            // A link to a ghost is half within the cell.
            const double share = c_.links[i].neighbour < c_.nCells ? 1 : 0.5;
            forAll(workAtRest_, l)
            {
                workAtRest_[l] += share * work[i * width_ + l] * flux[i * width_ + l];
            }
        }
    }
    std::vector<double> b(size());
    precondition(b.data());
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

std::vector<double> coupledSystem::firstGuess() const
{
    std::vector<double> x(size());
    for (std::size_t l = 0; l < nLanes_; ++l)
    {
        const std::vector<double>& known = problems_[label(l)].unknowns;
        for (std::size_t k = 0; laneScale_[l] > 0 && k < known.size(); ++k)
        {
            x[k * nLanes_ + l] = known[k] / (laneScale_[l] * rowScale(k));
        }
    }
    return x;
}

scalarField
coupledSystem::integrals(const double* x, const UList<scalarField>& weights) const
{
    // For each weight: each problem's flow and speed, and what a speed of the
    // right-hand side's size would give
    const label stride = label(d_) + 1;
    scalarField sums(weights.size() * label(nLanes_) * stride),
        units(weights.size(), 0);
    scalar* sum = sums.data();
    forAll(weights, k)
    {
        for (std::size_t l = 0; l < nLanes_; ++l)
        {
            vector flow(Zero);
            scalar speed = 0;
            for (std::size_t i = 0; i < n_; ++i)
            {
                const double* row = &x[i * d_ * nLanes_ + l];
                const vector u(row[0], row[nLanes_], d_ == 3 ? row[2 * nLanes_] : 0);
                const scalar factor =
                    weights[k][label(i)] * c_.volume[i] * velocityScale_[i];
                flow += factor * u;
                speed += mag(factor) * cmptMax(cmptMag(u));
                units[k] +=
                    l == 0 ? mag(factor) * cell_.length() / pressureScale_[i] : 0;
            }
            sum = std::copy_n(flow.v_, d_, sum);
            *sum++ = speed;
        }
    }
    sumEntriesOverRanks(sums);
    sumEntriesOverRanks(units);

    // Surface tension may be all but balanced, and a fluid may lie still, so a speed
    // needs a floor. Without it the solver would chase the relative error of a zero. A
    // uniform force drives a flow however narrow the throats are, so its floor is also
    // at most a share of the mean speed. Lower floors would cost iterations, and higher
    // ones the accuracy of slow fluids.
    const scalar leastSpeed = 1e-5, shareOfMean = 1e-2;
    for (label l = 0; l < label(nLanes_); ++l)
    {
        const auto speed = [&](const label k) -> scalar&
        { return sums[(k * label(nLanes_) + l + 1) * stride - 1]; };
        scalar mean = 0;
        forAll(weights, k)
        {
            mean += speed(k) / Foam::sum(units);
        }
        const scalar floor = problems_[l].work.empty()
            ? min(leastSpeed, shareOfMean * mean)
            : leastSpeed;
        forAll(weights, k)
        {
            speed(k) = max(speed(k), floor * units[k]);
        }
    }
    return sums;
}

void coupledSystem::store(
    const std::vector<double>& x, UList<stokesProblem>& problems) const
{
    for (std::size_t l = 0; l < nLanes_; ++l)
    {
        std::vector<double>& known = problems[label(l)].unknowns;
        known.resize(n_ * (d_ + 1));
        for (std::size_t k = 0; k < known.size(); ++k)
        {
            known[k] = laneScale_[l] * rowScale(k) * x[k * nLanes_ + l];
        }
    }
}

} // namespace twoScale
} // namespace Foam
