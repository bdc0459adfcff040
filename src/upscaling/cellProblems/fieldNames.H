// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fieldNames_H
#define twoScale_fieldNames_H

// The names under which the cell problems' solutions are stored.

#include "vector.H"
#include "word.H"

namespace Foam
{
namespace twoScale
{

//- The name of a field for forcing along an axis, such as w_x
inline word alongAxis(const std::string& stem, const direction axis)
{
    return stem + '_' + vector::componentNames[axis];
}

//- The suffix of w and q for one fluid alone. Fluid 2 only has fields of its own if its
//  slip length differs.
inline std::string aloneSuffix(const label fluid)
{
    return fluid == 1 ? "Single" : "Single2";
}

//- With a held interface, w1 and w2 are the flows for a force on fluid 1 and 2. This
//  names the part of one that is fluid 1's.
inline std::string firstFluidsPart(const label forced)
{
    return "alphaW" + std::to_string(forced);
}

} // namespace twoScale
} // namespace Foam

#endif
