// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_branchOrders_H
#define twoScale_branchOrders_H

#include "poreSpace.H"

namespace Foam
{
namespace twoScale
{

//- A jump counts if it spans more than this share of the pores. The states within a
//  narrower one differ little from its ends.
const double wideJump = 0.05;

//- One branch of a displacement, from which any of its states is read off. Volumes are
//  in voxels, and curvatures are p_c/sigma in 1/voxel. All calls are collective.
class branchOrder
{
protected:
    //- The oil, from the first to arrive or the last to leave
    std::unique_ptr<poreOrder> order_;

    //- The curvature at each stage of that order
    std::vector<double> curvatures_;

    //- The last of the stages that share a stage's curvature
    int lastStageLike(int stage) const;

    //- The volumes of the order before and after all that goes at one curvature
    std::pair<double, double> rangeAround(double volume) const;
};

//- The order in which oil fills the pores as the capillary pressure rises
class drainageOrder : public branchOrder
{
protected:
    drainageOrder() = default;

    void take(
        const poreSpace& space, largeArray<arrival> arrivals,
        std::vector<double> curvatures, int inlet, bool bulk);

public:
    //- Construct from the oil's arrivals, and the curvature at each of their stages. In
    //  bulk states there is no oil until some spans. That fills from the side opposite
    //  the inlet, so the states on the way are the two ends side by side.
    drainageOrder(
        const poreSpace& space, largeArray<arrival> arrivals,
        std::vector<double> curvatures, const int inlet, const bool bulk)
    {
        take(space, std::move(arrivals), std::move(curvatures), inlet, bulk);
    }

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
The order in which water drives the oil out. Oil leaves only while other oil joins it to
a way out, so what is trapped never moves.

A flood from an inlet has its outlet opposite. In a bulk flood, oil leaves while it
spans the sample along any axis. That is exact for a periodic cell. But a piece of a
rock cuts off oil that the rock beyond would carry away, so it gives an upper bound of
the residual. Letting oil leave through one side gives a lower bound, in the mean over
the sides. The flood ends halfway between the two, and takes first the oil that the most
sides would.
*/
class floodOrder : public branchOrder
{
    //- The oil that never leaves
    poreSet residual_;

    double whileSpanning_ = 0, uncertainty_ = 0;

    //- -1 in a bulk flood
    int outlet_ = -1;

    //- The arrivals, backwards in time, of the oil that leaves in a bulk flood
    largeArray<arrival> leaveInBulk(const poreSpace& space, const fillStage* stage);

protected:
    floodOrder() = default;

    void take(
        const poreSpace& space, const poreSet& oil, const fillStage* stage,
        std::vector<double> curvatures, int outlet, bool bulk);

public:
    //- Construct from the stage at which water would take each element if none were
    //  trapped. Stages count backwards from the end of the flood, 0 is never, and water
    //  has neverFilled.
    floodOrder(
        const poreSpace& space, const poreSet& oil, const fillStage* stage,
        std::vector<double> curvatures, const int outlet, const bool bulk)
    {
        take(space, oil, stage, std::move(curvatures), outlet, bulk);
    }

    //- Make one jump of the states in which a front cuts the sample, as they are no
    //  bulk states. That is all of them if drainage has left a front. The jump has the
    //  pressure that gets the water across.
    void mergeFront(bool fromStart);

    //- The volume that the flood recovers in all
    double recovery() const { return order_->countBefore(); }

    //- The volume that it has recovered when the oil ceases to span
    double recoveryWhileSpanning() const { return whileSpanning_; }

    //- How far the residual's bounds lie from it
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
