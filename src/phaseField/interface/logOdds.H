// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_logOdds_H
#define twoScale_logOdds_H

// The log-odds psi = log(alpha/(1 - alpha)). Across an interface it is a multiple of
// the distance, so adding to psi moves the interface and keeps its profile, whereas
// adding to alpha distorts the profile.

#include "scalar.H"

namespace Foam
{
namespace twoScale
{

namespace logOdds
{

//- Within this distance of 0 and 1 the logarithm gives way to a straight line, so that
//  any alpha has a finite psi. A smaller value follows the profile's tails further, but
//  magnifies noise in the pure fluids.
const scalar tail = 1e-3;

inline scalar of(const scalar alpha)
{
    return std::asinh(alpha / tail) - std::asinh((1 - alpha) / tail);
}

inline scalar toAlpha(const scalar psi)
{
    return 0.5
        + std::sinh(psi / 2) * std::sqrt(sqr(tail) + 0.25 / sqr(std::cosh(psi / 2)));
}

//- d(alpha)/d(psi)
inline scalar slope(const scalar alpha)
{
    return 1
        / (1 / std::sqrt(sqr(alpha) + sqr(tail))
           + 1 / std::sqrt(sqr(1 - alpha) + sqr(tail)));
}

//- d(log(slope))/d(alpha)
inline scalar bend(const scalar alpha)
{
    const auto part = [](const scalar a)
    { return a / pow3(std::sqrt(sqr(a) + sqr(tail))); };
    return slope(alpha) * (part(alpha) - part(1 - alpha));
}

} // namespace logOdds

} // namespace twoScale
} // namespace Foam

#endif
