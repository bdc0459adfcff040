// SPDX-License-Identifier: GPL-3.0-or-later

#include "errorEstimate.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The integrals are compared with those at a residual this many times larger. A
//  smaller ratio would give an estimate sooner, but a noisier one.
const int comparisonRatio = 4;

//- The extrapolated error is multiplied by a safety factor. That is at least the base,
//  and grows as the square of the iterations since the comparison, over the divisor. It
//  trades more iterations against the risk of stopping too soon.
const int baseSafetyFactor = 3, slowProgressDivisor = 3;

} // namespace

// A dense fluid moves slowly, so its errors barely show in the residual. The safety
// factor therefore grows with the contrast of the densities.
errorEstimate::errorEstimate(const label dimension, const scalar densityContrast)
    : stride_(dimension + 1),
      leastSafetyFactor_(baseSafetyFactor * sqrt(densityContrast))
{
}

scalar errorEstimate::change(const scalarField& before, const scalarField& after) const
{
    scalar largest = 0;
    forAll(after, i)
    {
        const label speed = i - i % stride_ + stride_ - 1;
        largest = max(largest, mag(after[i] - before[i]) / (after[speed] + VSMALL));
    }
    return largest;
}

void errorEstimate::forget()
{
    history_.clear();
    value = GREAT;
}

bool errorEstimate::isDue(const scalar residual, const scalar updateRatio)
{
    ++iteration_;
    return history_.empty() || residual < updateRatio * history_.back().residual;
}

void errorEstimate::update(const scalar residual, const scalarField& integrals)
{
    const auto then = std::find_if(
        history_.rbegin(), history_.rend(),
        [&](const snapshot& past)
        { return past.residual > comparisonRatio * residual; });
    if (then != history_.rend())
    {
        // The error is taken to be proportional to the residual. Slow progress hints at
        // an error that the residual understates.
        const scalar safetyFactor =
            max(leastSafetyFactor_,
                sqr(scalar(iteration_ - then->iteration)) / slowProgressDivisor);
        value =
            max(residual,
                safetyFactor * change(then->integrals, integrals) * residual
                    / (then->residual - residual));
    }
    history_.push_back({residual, iteration_, integrals});
}

} // namespace twoScale
} // namespace Foam
