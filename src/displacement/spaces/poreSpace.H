// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreSpace_H
#define twoScale_poreSpace_H

#include "orderCode.H"
#include "wettability.H"
#include "scalarField.H"
#include "vector.H"

#include <memory>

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
    static label binContaining(const scalarField& counts, double& wanted)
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
        return fillStage(binContaining(perStage_, count));
    }

    //- When an element arrives, by its number
    virtual arrival arrivalOf(int element) const = 0;

    //- The first to arrive, as near to the given volume as their ties allow
    virtual poreSet first(double count) const = 0;
};

class invadingField;

/*
The pores that a displacement fills, as elements: an image's voxels or a mesh's cells.
Lengths and volumes are in voxels, and a side is 2 axis + end along the voxels' storage
axes. An array of values has an entry for each element's number.

All calls that take or give a whole set or array are collective.
*/
class poreSpace
{
public:
    //- Whether each rank has all of it, and so must use it within a serialScope
    bool replicated = false;

    virtual ~poreSpace() = default;

    virtual int dimension() const = 0;
    virtual bool isPeriodic(int axis) const = 0;

    //- The length of an array, and an element's place in it
    virtual int size() const = 0;
    virtual int numberOf(voxelAddress element) const = 0;

    virtual const poreSet& all() const = 0;
    poreSet none() const { return all().without(all()); }

    virtual double volumeOf(voxelAddress element) const = 0;
    virtual double volumeOf(const poreSet& set) const = 0;

    //- The elements that touch a side, and those in the half next to it
    virtual poreSet onSide(int side) const = 0;
    virtual poreSet halfAt(int side) const = 0;

    //- The elements on the sides that are not periodic, where a piece was cut from its
    //  rock
    poreSet onCutSides() const
    {
        poreSet found(none());
        for (int side = 0; side < 6; ++side)
        {
            const bool flat = dimension() == 2 && side / 2 == 1;
            found = flat || isPeriodic(side / 2) ? found : found.with(onSide(side));
        }
        return found;
    }

    //- The clusters of a set that span an axis or wind round its period; -1 for any
    virtual poreSet spanning(const poreSet& set, int axis) const = 0;

    //- The clusters of a set that contain a seed
    virtual poreSet connectedTo(const poreSet& set, const poreSet& seeds) const = 0;

    //- When a fluid that spreads from seeds reaches each element, if it may enter each
    //  at a given stage. No way leads round through the closed axis, unless that is -1.
    virtual largeArray<arrival>
    spread(const fillStage* stage, const poreSet& seeds, int closedAxis) const = 0;

    //- The order of those arrivals. Of equal ones, the nearest to a side come first.
    virtual std::unique_ptr<poreOrder>
    order(int side, largeArray<arrival> arrivals) const = 0;

    //- Encode this rank's part of an order. Joined by rank, the parts are the same for
    //  any number of ranks.
    virtual void write(const poreOrder& order, orderEncoder& out) const = 0;
    virtual largeArray<arrival> read(orderDecoder& in) const = 0;

    //- A text that changes with the elements, or with their places in that code
    virtual std::string signature() const = 0;

    //- The stages of the inscribed sphere about each element, and of the largest one
    //  that covers it
    struct spheres
    {
        largeArray<fillStage> own, cover;
    };
    virtual spheres inscribed() const = 0;

    //- An element's centre, and an offset less the periods that make it shorter
    virtual vector placeOf(voxelAddress element) const = 0;
    virtual vector wrapped(vector offset) const = 0;

    virtual std::unique_ptr<invadingField> field(const wettability& walls) const = 0;

    //- The members of a set whose numbers pass a test
    template<class Test>
    poreSet select(poreSet set, const Test& passes) const
    {
        set.forEachAddress([&](const voxelAddress at)
                           { set.set(at, passes(numberOf(at))); });
        return set;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
