// SPDX-License-Identifier: GPL-3.0-or-later

#include "errorEstimate.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

// The residual sees a dense fluid's errors only faintly, as it is slow.
errorEstimate::errorEstimate(const label dimension, const scalar densityContrast)
    : stride_(dimension + 1),
      leastCaution_(3 * sqrt(densityContrast))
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

bool errorEstimate::isDue(const scalar residual)
{
    ++iteration_;
    return history_.empty() || residual < 0.6 * history_.back().residual;
}

void errorEstimate::update(const scalar residual, const scalarField& integrals)
{
    const auto then = std::find_if(
        history_.rbegin(), history_.rend(),
        [&](const snapshot& past) { return past.residual > 4 * residual; });
    if (then != history_.rend())
    {
        // Slow progress hints at an error that the residual understates.
        const scalar caution =
            max(leastCaution_, sqr(scalar(iteration_ - then->iteration)) / 3);
        value =
            max(residual,
                caution * change(then->integrals, integrals) * residual
                    / (then->residual - residual));
    }
    history_.push_back({residual, iteration_, integrals});
}

} // namespace twoScale
} // namespace Foam
