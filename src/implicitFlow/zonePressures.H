// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_zonePressures_H
#define twoScale_zonePressures_H

#include "sparseFactors.H"
#include "stepMatrix.H"

namespace Foam
{
namespace twoScale
{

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
        const stepMatrix& step, const labelList& multiplierOf, label nMultipliers);

    //- The change in each cell, from that of this rank's multipliers
    scalarField operator()(const double* multipliers) const;
};

} // namespace twoScale
} // namespace Foam

#endif
