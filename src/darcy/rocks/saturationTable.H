// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_saturationTable_H
#define twoScale_saturationTable_H

#include "FixedList.H"
#include "tensor.H"

#include <algorithm>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- States at rising saturations. There are straight lines between them, and beyond
//  them the table is constant.
template<class State>
struct saturationTable
{
    std::vector<State> knots;

    scalar lowest() const { return knots.front().saturation; }
    scalar highest() const { return knots.back().saturation; }

    //- The knot at which the saturation's interval starts
    label interval(const scalar saturation) const
    {
        const auto above = std::upper_bound(
            knots.begin() + 1, knots.end() - 1, saturation,
            [](const scalar s, const State& knot) { return s < knot.saturation; });
        return label(above - knots.begin()) - 1;
    }

    //- The share of that interval that lies below the saturation
    scalar share(const label i, const scalar saturation) const
    {
        const scalar fraction = (saturation - knots[i].saturation)
            / (knots[i + 1].saturation - knots[i].saturation);
        return min(max(fraction, scalar(0)), scalar(1));
    }
};

//- Both fluids' K and M at one saturation, for the model with one pressure
struct mobilityState
{
    scalar saturation = 0;
    FixedList<tensor, 2> K = FixedList<tensor, 2>(tensor::zero);
    FixedList<vector, 2> M = FixedList<vector, 2>(vector::zero);

    //- The number of components of K and M
    static const label size = 24;

    scalar& component(const label i)
    {
        return i < 18 ? K[i / 9][i % 9] : M[(i - 18) / 3][i % 3];
    }
    scalar component(const label i) const
    {
        return i < 18 ? K[i / 9][i % 9] : M[(i - 18) / 3][i % 3];
    }
};

struct mobilityCurve : saturationTable<mobilityState>
{
    mobilityState at(const scalar saturation) const
    {
        const label i = interval(saturation);
        const scalar fraction = share(i, saturation);
        mobilityState state(knots[i]);
        state.saturation = saturation;
        for (label k = 0; k < 2; ++k)
        {
            state.K[k] += fraction * (knots[i + 1].K[k] - state.K[k]);
            state.M[k] += fraction * (knots[i + 1].M[k] - state.M[k]);
        }
        return state;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
