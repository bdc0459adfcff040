// SPDX-License-Identifier: GPL-3.0-or-later

#include "saddleKrylov.H"
#include "errorEstimate.H"
#include "parallel.H"
#include "vectorised.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

//- With an exact preconditioner, the work's error is at most the residual's size. On
//  rocks at their percolation threshold it has been seen to reach 1.7 times that.
const double safetyFactor = 2;

//- The tolerance is at least this share of saddleKrylov::precision. A tighter one would
//  only spend iterations on rounding.
const double tightestShare = 0.1;

//- A residual below this share of the tolerance needs no estimate of the error, as when
//  the first guess is right. A larger share would risk stopping too soon.
const double negligibleShare = 1e-3;

//- An iteration makes progress if the residual's size falls below this share of the
//  size at the last progress. A smaller share would hand over to MINRES sooner.
const double progressRatio = 0.7;

//- Conjugate gradients can break down on an indefinite system. They stop if the
//  residual's product with its correction cancels to this share of its size, which is
//  about the rounding of a float. They also stop if the curvature is below this share
//  of that product, as the step is the inverse of that ratio.
const double leastProduct = 1e-7, leastCurvature = 1e-3;

//- The true residual must confirm the work to this share of the tolerance. A smaller
//  share would cost more rounds.
const double confirmationShare = 0.2;

//- Rounding in the recurrence moves the work by less than this share of the largest
//  size that the residual has had.
const double recurrenceRounding = 2e-7;

//- A copy of a vector in half the memory: the upper halves of its floats, rounded
class roughCopy
{
    largeArray<std::uint16_t> halves_;

public:
    explicit roughCopy(const quadArray& values) : halves_(4 * values.size())
    {
        const char* bytes = reinterpret_cast<const char*>(values.data());
        for (std::uint16_t& half : halves_)
        {
            std::uint32_t bits = 0;
            std::memcpy(&bits, bytes, sizeof(bits));
            bytes += sizeof(bits);
            half = std::uint16_t((bits + 0x8000U) >> 16U);
        }
    }

    quad operator[](const std::size_t i) const
    {
        using fourHalves [[gnu::vector_size(8)]] = std::uint16_t;
        using fourWords [[gnu::vector_size(16)]] = std::uint32_t;
        fourHalves halves{};
        std::memcpy(&halves, &halves_[4 * i], sizeof(halves));
        return reinterpret_cast<quad>(
            __builtin_convertvector(halves, fourWords) << 16U);
    }
};

template<class Array>
twoScaleVectorised double dot(const quadArray& a, const Array& b)
{
    return sumOfTerms(0, int(a.size()), [&](const int i) { return a[i] * b[i]; });
}

//- y becomes a y + b x
twoScaleVectorised void
combine(const double a, quadArray& y, const double b, const quadArray& x)
{
    const auto first = float(a), second = float(b);
    float* target = reinterpret_cast<float*>(y.data());
    const float* source = reinterpret_cast<const float*>(x.data());
    for (std::size_t i = 0, n = 4 * y.size(); i < n; ++i)
    {
        target[i] = first * target[i] + second * source[i];
    }
}

//- Says when the work has settled, from the residual's size in units of work
class stoppingRule
{
    const scalar tolerance_, krTolerance_;
    const double leastWork_;
    errorEstimate error_{1, 1};

public:
    stoppingRule(const stokesControls& controls, const double leastWork)
        : tolerance_(max(controls.tolerance, tightestShare * saddleKrylov::precision)),
          krTolerance_(leastWork > 0 ? controls.krTolerance : 0),
          leastWork_(leastWork)
    {
    }

    //- Whether the residual alone shows that kr is accurate enough. The errors of its
    //  two parts have opposite signs, and their difference is added to the work. What
    //  then remained in sandstones was less than half of either bound.
    bool givesKr(const saddleSystem::sizes& parts, const double work) const
    {
        const double sizeOverError = 3;
        return std::max(
                   (mag(parts.momentum) + mag(parts.mass)) / sizeOverError,
                   safetyFactor * mag(parts.momentum - parts.mass))
            < krTolerance_ * std::max(work, leastWork_);
    }

    bool isMet(const double size, const double work)
    {
        if (givesKr({0, size}, work))
        {
            return true;
        }
        const double residual =
            safetyFactor * size / (mag(work) + 1e-6 * size + VSMALL);
        if (residual < 1 && error_.isDue(residual))
        {
            error_.update(residual, scalarField(List<scalar>({work, mag(work)})));
        }
        return error_.value < tolerance_ || residual < negligibleShare * tolerance_;
    }
};

} // namespace

constexpr double saddleKrylov::precision;

saddleKrylov::saddleKrylov(saddleSystem& system, const stokesControls& controls)
    : system_(system),
      controls_(controls),
      direction_(system.size())
{
}

void saddleKrylov::begin(const int force, const double leastWork)
{
    force_ = force;
    leastWork_ = leastWork;
    iterations_ = 0;
    largestSize_ = remainder_ = 0;
}

double saddleKrylov::allowedRounding(const double work) const
{
    return std::max(
        max(confirmationShare * controls_.tolerance, precision) * work,
        confirmationShare * (leastWork_ > 0 ? controls_.krTolerance : 0)
            * std::max(work, leastWork_));
}

//- Compute the true residual r of x, and return the work f.x + x.r
double saddleKrylov::renewResidual(quadArray& x)
{
    // Until now, the guess has had their room.
    if (work_.empty())
    {
        residual_ = quadArray(system_.size());
        work_ = quadArray(system_.size());
    }
    system_.apply(x, work_);
    combine(0, residual_, -1, work_);
    system_.addForce(force_, residual_);
    return system_.work(force_, x) + sumOverRanks(dot(x, residual_));
}

// Both methods return whether the work has settled.

bool saddleKrylov::conjugateGradients(const stepper& advance, double& work)
{
    stoppingRule rule(controls_, leastWork_);
    const saddleSystem::allowance patience = system_.patience();
    double lastProduct = 0;
    double best = VGREAT;
    for (label sinceBest = 0; iterations_ < controls_.maxIter; ++sinceBest)
    {
        ++iterations_;
        const saddleSystem::sizes parts = system_.correctPressure(residual_, work_);
        const double size = mag(parts.momentum) + mag(parts.mass);
        const double product = parts.momentum - parts.mass;
        largestSize_ = std::max(size, largestSize_);
        if (rule.givesKr(parts, work) || rule.isMet(size, work))
        {
            remainder_ = product;
            return true;
        }
        if (size < progressRatio * best)
        {
            best = size;
            sinceBest = 0;
        }
        if (sinceBest >= patience.iterations || mag(product) < leastProduct * size)
        {
            return false;
        }

        system_.correctVelocity(residual_, work_);
        combine(lastProduct != 0 ? product / lastProduct : 0, direction_, 1, work_);
        const double curvature = system_.apply(direction_, work_);
        if (mag(curvature) < leastCurvature * mag(product))
        {
            return false;
        }
        const double step = product / curvature;
        advance(step);
        combine(1, residual_, -step, work_);
        work += step * product;
        lastProduct = product;
    }
    return false;
}

// MINRES, after Paige and Saunders (1975): the Lanczos vectors are v, and Givens
// rotations keep the residual least. Vectors are scaled only when they are next used.
bool saddleKrylov::minimalResidual(quadArray& x, double& work)
{
    stoppingRule rule(controls_, leastWork_);
    quadArray& v = residual_;
    quadArray& z = work_;
    quadArray& w = direction_;
    quadArray lastV(v.size()), lastW(v.size());
    const auto precondition = [&]()
    {
        const saddleSystem::sizes parts = system_.correctPressure(v, z);
        for (quad& value : z)
        {
            value[pressureLane] *= -1;
        }
        system_.correctVelocity(v, z);
        return std::sqrt(mag(parts.momentum) + mag(parts.mass));
    };

    double norm = precondition(), lastNorm = 1, remaining = norm;
    double cosine = 1, lastCosine = 1, sine = 0, lastSine = 0;
    combine(0, w, 0, z);
    quadArray product(v.size());
    for (; !rule.isMet(sqr(remaining), work); ++iterations_)
    {
        if (iterations_ >= controls_.maxIter)
        {
            return false;
        }
        const double diagonal = system_.apply(z, product) / sqr(norm);
        combine(-norm / lastNorm, lastV, 1 / norm, product);
        combine(1, lastV, -diagonal / norm, v);
        std::swap(v, lastV);

        const double rotatedDiagonal = cosine * diagonal - lastCosine * sine * norm;
        combine(-lastSine * norm, lastW, 1 / norm, z);
        combine(1, lastW, -(sine * diagonal + lastCosine * cosine * norm), w);
        std::swap(w, lastW);

        lastNorm = norm;
        norm = precondition();
        const double length = std::hypot(rotatedDiagonal, norm);
        lastCosine = cosine;
        lastSine = sine;
        cosine = rotatedDiagonal / length;
        sine = norm / length;
        combine(1 / length, w, 0, w);
        combine(1, x, cosine * remaining, w);
        remaining *= -sine;
        work = 2 * system_.work(force_, x) - system_.apply(x, product);
    }
    return true;
}

void saddleKrylov::solve(problem& one)
{
    begin(one.force, one.leastWork);
    quadArray& x = one.x;
    double& work = one.works.back() = renewResidual(x);
    const stepper advance = [&](const double step) { combine(1, x, step, direction_); };

    // Rounding makes a recurrence's residual drift from the true one. So a result
    // counts only if the work from the true residual agrees with the recurrence's, or
    // with the work before this round.
    bool converged = false;
    label stalls = 0;
    while (!converged && iterations_ < controls_.maxIter)
    {
        const bool stalled = stalls > system_.patience().restarts;
        const double before = work;
        double recurred = work;
        remainder_ = 0;
        const bool settled = stalled ? minimalResidual(x, recurred)
                                     : conjugateGradients(advance, recurred);
        work = renewResidual(x);
        const double discrepancy =
            std::min(stalled ? VGREAT : mag(work - recurred), mag(work - before));
        converged = settled && discrepancy <= allowedRounding(work);
        stalls += settled ? 0 : 1;
        iterations_ += stalled || !settled ? 1 : 0;
    }
    work += remainder_;
    one.performance = {converged, min(iterations_, controls_.maxIter)};
}

//- Find the works without storing a solution. Returns whether they can be trusted. That
//  of a force i on a later solution k is f_k.x_i + x_k.r_i, and each term is summed
//  over the steps that would make up its x.
bool saddleKrylov::findWorksAlone(std::vector<problem>& problems)
{
    std::vector<roughCopy> residuals;
    for (std::size_t n = 0; n < problems.size(); ++n)
    {
        problem& one = problems[n];
        const stepper advance = [&](const double step)
        {
            for (std::size_t k = 0; k < n; ++k)
            {
                one.works[k] += step * sumOverRanks(dot(direction_, residuals[k]));
            }
            for (std::size_t k = n + 1; k < problems.size(); ++k)
            {
                problems[k].works[n] +=
                    step * system_.work(problems[k].force, direction_);
            }
        };
        begin(one.force, one.leastWork);
        std::fill(direction_.begin(), direction_.end(), quad{});
        system_.guess(force_, direction_);
        advance(1);
        double& work = one.works[n] = renewResidual(direction_);

        bool settled = false;
        for (label round = 0; !settled && round <= system_.patience().restarts; ++round)
        {
            settled = conjugateGradients(advance, work);
        }
        if (!settled || recurrenceRounding * largestSize_ > allowedRounding(work))
        {
            return false;
        }
        work += remainder_;
        one.performance = {true, iterations_};
        if (n + 1 < problems.size())
        {
            residuals.emplace_back(residual_);
        }
    }
    return true;
}

void saddleKrylov::solveAll(std::vector<problem>& problems, const bool keepsSolutions)
{
    // A rough residual suits the accuracy of kr alone.
    bool needsSolutions = keepsSolutions;
    for (std::size_t n = 0; n < problems.size(); ++n)
    {
        problems[n].works.assign(n + 1, 0);
        needsSolutions = needsSolutions || !problems[n].x.empty()
            || (n > 0 && problems[n].leastWork == 0);
    }
    if (!needsSolutions && findWorksAlone(problems))
    {
        return;
    }
    for (std::size_t n = 0; n < problems.size(); ++n)
    {
        problem& one = problems[n];
        if (one.x.empty())
        {
            one.x = quadArray(system_.size());
            system_.guess(one.force, one.x);
        }
        solve(one);

        // An earlier force's own solution corrects its work for the residual, so that
        // it is as accurate as the work that solve() finds.
        for (std::size_t k = 0; k < n; ++k)
        {
            one.works[k] = system_.work(problems[k].force, one.x)
                + sumOverRanks(dot(problems[k].x, residual_));
        }
    }
}

} // namespace twoScale
} // namespace Foam
