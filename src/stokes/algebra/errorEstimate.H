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
    const scalar leastCaution_;
    std::vector<snapshot> history_;
    label iteration_ = 0;

    scalar change(const scalarField& before, const scalarField& after) const;

public:
    scalar value = GREAT;

    errorEstimate(label dimension, scalar densityContrast);

    void forget();

    //- Whether to update. Call once in each iteration.
    bool isDue(scalar residual);

    //- The integrals are as coupledSystem gives them: each vector's components
    //  are followed by a speed to compare them with.
    void update(scalar residual, const scalarField& integrals);
};

} // namespace twoScale
} // namespace Foam

#endif
