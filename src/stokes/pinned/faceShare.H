// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceShare_H
#define twoScale_faceShare_H

#include <algorithm>

namespace Foam
{
namespace twoScale
{

//- The share of a triangle in which a linear function is positive, from its values at
//  the corners. One that is zero all over counts half.
template<class Number>
Number positiveShare(const Number a, const Number b, const Number c)
{
    const Number low = std::min({a, b, c});
    const Number high = std::max({a, b, c});
    if (low >= 0 || high <= 0)
    {
        return low == high && low == 0 ? Number(0.5) : Number(high > 0);
    }

    // The zero line cuts off one corner.
    const Number middle = std::max(std::min(a, b), std::min(std::max(a, b), c));
    return middle <= 0 ? high / (high - low) * (high / (high - middle))
                       : 1 - low / (low - high) * (low / (low - middle));
}

} // namespace twoScale
} // namespace Foam

#endif
