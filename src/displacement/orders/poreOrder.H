// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreOrder_H
#define twoScale_poreOrder_H

#include "voxelFlood.H"
#include "scalarField.H"

namespace Foam
{
namespace twoScale
{

//- A set of a poreSpace's elements. A mesh's cells have their numbers as addresses.
using poreSet = voxelMask;

//- The pores in the order of their arrivals, of which any volume can be taken. Volumes
//  are in voxels. All calls are collective.
class poreOrder
{
protected:
    //- The volume at each stage that is ever reached, on all ranks
    scalarField perStage_;

    //- The bin in which the running sum of the counts reaches the wanted amount. That
    //  amount is reduced by the counts of the bins before it.
    static label binThatHolds(const scalarField& counts, double& wanted)
    {
        label bin = 0, last = counts.size() - 1;
        while (last > 0 && counts[last] == 0)
        {
            --last;
        }
        for (; bin < last && (counts[bin] < wanted || counts[bin] == 0); ++bin)
        {
            wanted -= counts[bin];
        }
        return bin;
    }

public:
    virtual ~poreOrder() = default;

    //- The volume that arrives before a stage
    double countBefore(const int stage = neverFilled) const
    {
        return sum(SubList<scalar>(perStage_, stage));
    }

    //- The stage at which the given volume has arrived
    fillStage stageAt(double count) const
    {
        return fillStage(binThatHolds(perStage_, count));
    }
    //- The stage at which an element arrives, by its number
    virtual fillStage stageOf(int element) const = 0;

    //- The first to arrive, as near to the given volume as their ties allow
    virtual poreSet first(double count) const = 0;
};

} // namespace twoScale
} // namespace Foam

#endif
