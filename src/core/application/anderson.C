// SPDX-License-Identifier: GPL-3.0-or-later

#include "anderson.H"

namespace Foam
{
namespace twoScale
{

void anderson::restart(const scalarField& weights)
{
    weights_ = weights;
    started_ = false;
    changes_.clear();
    effects_.clear();
}

scalarField anderson::next(const scalarField& state, const scalarField& correction)
{
    // Gram-Schmidt: remove from a change its components along the earlier ones, and the
    // same multiples of their effects from its effect.
    const auto orthogonalise = [&](scalarField& change, scalarField& effect)
    {
        for (std::size_t k = 0; k < changes_.size(); ++k)
        {
            const scalar share = gSumProd(changes_[k], change);
            forAll(change, i)
            {
                change[i] -= share * changes_[k][i];
                effect[i] -= share * effects_[k][i];
            }
        }
    };

    scalarField result(state + correction);
    scalarField weighted(weights_ * correction);
    if (started_)
    {
        scalarField change(weighted - lastCorrection_), effect(result - lastState_);
        const scalar whole = sqrt(gSumSqr(change));
        orthogonalise(change, effect);
        const scalar size = sqrt(gSumSqr(change));

        // A change that the earlier ones nearly span is dropped, as normalising its
        // remainder would amplify noise.
        const scalar leastIndependence = 1e-6;
        if (size > leastIndependence * whole)
        {
            changes_.emplace_back(change / size);
            effects_.emplace_back(effect / size);
        }
    }
    started_ = true;
    lastState_ = result;
    lastCorrection_ = weighted;
    orthogonalise(weighted, result);
    return result;
}

} // namespace twoScale
} // namespace Foam
