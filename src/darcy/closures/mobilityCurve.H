// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_mobilityCurve_H
#define twoScale_mobilityCurve_H

#include "FixedList.H"
#include "tensor.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- Both fluids' K and M at one saturation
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

    //- A component's column name, such as K1_xy
    static std::string componentName(label i);
};

//- States at rising saturations, with straight lines between them
struct mobilityCurve
{
    std::vector<mobilityState> knots;

    scalar lowest() const { return knots.front().saturation; }
    scalar highest() const { return knots.back().saturation; }

    //- The knot at which the saturation's interval starts
    label interval(scalar saturation) const;

    //- The share of that interval that lies below the saturation
    scalar share(const label i, const scalar saturation) const
    {
        const scalar fraction = (saturation - knots[i].saturation)
            / (knots[i + 1].saturation - knots[i].saturation);
        return min(max(fraction, scalar(0)), scalar(1));
    }

    mobilityState at(scalar saturation) const;

    //- The curve with more knots, which lie on monotone cubics through the given ones
    mobilityCurve smoothed() const;
};

} // namespace twoScale
} // namespace Foam

#endif
