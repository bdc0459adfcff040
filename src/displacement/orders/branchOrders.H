// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_branchOrders_H
#define twoScale_branchOrders_H

#include "cornerVolume.H"
#include "poreSpace.H"

namespace Foam
{
namespace twoScale
{

class imbibitionOrder;

//- A jump counts if it spans more than this share of the pores.
const double wideJump = 0.05;

//- One branch of a displacement, from which any of its states is read off. Volumes are
//  in voxels, and curvatures are p_c/sigma in 1/voxel. All calls are collective.
class branchOrder
{
protected:
    //- The oil, from the first to arrive or the last to leave
    std::unique_ptr<poreOrder> order_;

    //- The side whose nearest elements come first in that order
    int side_ = -1;

    //- The curvature at each stage of that order
    std::vector<double> curvatures_;

    //- The last of the stages that share a stage's curvature
    int lastStageLike(int stage) const;

    //- The volumes of the order before and after all that goes at one curvature
    std::pair<double, double> rangeAround(double volume) const;

    //- Encode these members, or take them from their code
    void writeOrder(const poreSpace& space, orderEncoder& out) const;
    void readOrder(const poreSpace& space, orderDecoder& in);

public:
    //- All that moves at one curvature, from one volume of the order to another
    struct step
    {
        double from, to, curvature;
    };
    std::vector<step> steps() const;
};

//- The order in which oil fills the pores as the capillary pressure rises
class drainageOrder : public branchOrder
{
    poreSet sources_;
    double breakthrough_ = 0;

public:
    //- Construct from the oil's arrivals, the curvature at each of their stages, and
    //  the elements that it has come from. In bulk states the inlet only gives the
    //  axis, and all oil before the breakthrough gets the curvature of that.
    drainageOrder(
        const poreSpace& space, largeArray<arrival> arrivals,
        std::vector<double> curvatures, int inlet, bool bulk, const poreSet& sources);

    //- Construct from what write() has encoded. That gives the states, but no sources.
    drainageOrder(const poreSpace& space, orderDecoder& in);
    void write(const poreSpace& space, orderEncoder& out) const;

    const poreSet& sources() const { return sources_; }

    //- The volume of oil that first gets across; 0 if none does
    double breakthrough() const { return breakthrough_; }

    //- The volume of the elements that hold so much oil, and water in the corners that
    //  they do not resolve. No such water counts if the pointer is null.
    double withCorners(double oil, const cornerVolume* corners) const;

    //- A flood at one curvature in which so much oil goes back as it came, except for a
    //  set that stays
    std::unique_ptr<imbibitionOrder> retreat(
        const poreSpace& space, double oil, const poreSet& stays,
        double curvature) const;

    //- The volume that the oil can reach
    double reach() const { return order_->countBefore(); }

    //- The state that is nearest to holding a volume of oil, and its curvature
    poreSet invaded(const double oil) const { return order_->first(oil); }
    double curvature(const double oil) const
    {
        return curvatures_[order_->stageAt(std::round(oil))];
    }

    //- The oil in the equilibria before and after that state
    std::pair<double, double> jumpAt(const double oil) const
    {
        return rangeAround(oil);
    }

    //- Until the first jump has ended, the oil's front is still in the sample. This is
    //  the oil at that end, or the given volume if it is more.
    double afterFront(double oil) const;

    //- Whether drainage to that state stops well within that first jump
    bool leavesFront(double oil) const;

    //- Whether a bulk flood from that state needs water from an inlet. Otherwise the
    //  water that drainage has left grows wherever it is.
    bool needsInlet(const poreSpace& space, double oil) const;
};

/*
The order in which water drives the oil out: imbibition, or a waterflood. Oil leaves
only while other oil joins it to a way out, so what is trapped never moves.

A flood from an inlet has its outlet opposite. In a bulk flood, oil leaves while it
spans the sample along any axis. That is exact for a periodic cell. But a piece of a
rock cuts off oil that the rock beyond would carry away. So of the other oil as much
leaves as one open side would let go, in the mean over the sides, and first that which
the most sides would. That residual hardly moves with the size of the piece.
*/
class imbibitionOrder : public branchOrder
{
    //- The oil that never leaves
    poreSet residual_;

    double initialOil_ = 0, whileSpanning_ = 0, whileAnySpans_ = 0, uncertainty_ = 0;

    //- -1 in a bulk flood
    int outlet_ = -1;

    //- The arrivals, backwards in time, of the oil that leaves in a bulk flood
    largeArray<arrival> leaveInBulk(const poreSpace& space, const fillStage* stage);

    //- Find the residual and the initial oil from the order
    void findEnds(const poreSpace& space);

public:
    //- Construct from the stage at which water would take each element if none were
    //  trapped. Stages count backwards from the end of the flood, 0 is never, and water
    //  has neverFilled. In a bulk flood oil also leaves by the sources, if any are
    //  given.
    imbibitionOrder(
        const poreSpace& space, const poreSet& oil, const fillStage* stage,
        std::vector<double> curvatures, int outlet, bool bulk, const poreSet* sources);

    //- Construct from what write() has encoded
    imbibitionOrder(const poreSpace& space, orderDecoder& in);
    void write(const poreSpace& space, orderEncoder& out) const;

    //- The volume of the elements that hold oil at the start
    double initialOil() const { return initialOil_; }

    const poreSet& residual() const { return residual_; }

    //- The curvature that gets a front across, once it has cut the oil or from the
    //  start
    double crossing(bool fromStart) const;

    //- Make one jump of the states in which a front cuts the sample, as they are no
    //  bulk states. That is all of them if drainage has left a front. The jump has the
    //  pressure that gets the water across.
    void mergeFront(bool fromStart);

    //- The volume that the flood recovers in all
    double recovery() const { return order_->countBefore(); }

    //- The volume that it has recovered when the oil ceases to span
    double recoveryWhileSpanning() const { return whileSpanning_; }

    //- The same for the last axis along which it spans
    double recoveryWhileAnySpans() const { return whileAnySpans_; }

    //- Half the oil that leaves only by the sides, as a measure of the residual's error
    double uncertainty() const { return uncertainty_; }

    //- The part of a state's oil that has no way out
    poreSet trapped(const poreSpace& space, const poreSet& oil) const;

    //- The oil that is left when about a volume has been recovered, and its curvature
    poreSet oilAfter(const double recovered) const
    {
        return residual_.with(order_->first(recovery() - recovered));
    }
    double curvature(const double recovered) const
    {
        return curvatures_[order_->stageAt(std::round(recovery() - recovered) + 1)];
    }

    //- The recoveries in the equilibria before and after that state
    std::pair<double, double> jumpAt(const double recovered) const
    {
        const auto left = rangeAround(recovery() - recovered);
        return {recovery() - left.second, recovery() - left.first};
    }
};

} // namespace twoScale
} // namespace Foam

#endif
