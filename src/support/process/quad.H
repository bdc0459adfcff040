// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_quad_H
#define twoScale_quad_H

#include "largeArray.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

//- Four numbers in one vector register. A voxel's unknowns are the velocities
//  on its three low faces, and then its pressure.
using quad [[gnu::vector_size(16)]] = float;

using quadArray = largeArray<quad>;

const int pressureLane = 3;

inline quad velocitiesOf(quad value)
{
    value[pressureLane] = 0;
    return value;
}

//- The sum of the lanes, in double precision
inline double total(const quad value)
{
    return (double(value[0]) + value[1]) + (double(value[2]) + value[3]);
}

inline double total(const float value)
{
    return value;
}

//- Call the term with each index in turn, and add up all that it returns. Short
//  stretches are added in single precision, and their sums in double.
template<class Term>
double sumOfTerms(const int begin, const int end, const Term& term)
{
    // Longer stretches would need fewer conversions, but lose more digits.
    const int stretchLength = 32;

    double sum = 0;
    for (int first = begin; first < end; first += stretchLength)
    {
        decltype(term(0)) stretch{};
        for (int i = first, last = std::min(first + stretchLength, end); i < last; ++i)
        {
            stretch += term(i);
        }
        sum += total(stretch);
    }
    return sum;
}

} // namespace twoScale
} // namespace Foam

#endif
