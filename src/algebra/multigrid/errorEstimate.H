// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_errorEstimate_H
#define twoScale_errorEstimate_H

#include "scalarField.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- Estimates the error of an iteration's integrals from how far they moved
//  while the residual last fell several times over
class errorEstimate
{
    struct snapshot
    {
        scalar residual;
        label iteration;
        scalarField integrals;
    };

    const label stride_;
    const scalar leastSafetyFactor_;
    std::vector<snapshot> history_;
    label iteration_ = 0;

    //- The largest change of any integral, relative to its speed
    scalar change(const scalarField& before, const scalarField& after) const;

public:
    //- The estimated relative error; GREAT until there is an estimate
    scalar value = GREAT;

    errorEstimate(label dimension, scalar densityContrast);

    //- Discard the history and the estimate
    void forget();

    //- Whether the residual has fallen to this share of the last update's. A larger
    //  share would stop the solver sooner, but each update costs the integrals. Call
    //  it once in each iteration, as it also counts them.
    bool isDue(scalar residual, scalar updateRatio = 0.6);

    //- The integrals are as coupledSystem gives them: each vector's components
    //  are followed by a speed to compare them with.
    void update(scalar residual, const scalarField& integrals);
};

} // namespace twoScale
} // namespace Foam

#endif
