// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_lengths_H
#define twoScale_lengths_H

// Lengths with their units.

#include "scalar.H"

#include <string>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The metres in a unit of length, in any of its usual spellings; 0 if it is none
scalar metresIn(const std::string& unit);

//- The lengths in a text such as "5.3um", "5.3e-6" or "(5 5 10 um)", in metres. A unit
//  also holds for the bare numbers before it. There are none if the text is anything
//  else.
std::vector<scalar> parseLengths(const std::string& text);

//- A length as text in a unit that suits it, such as "5.3 um"
std::string shownLength(scalar metres);

} // namespace twoScale
} // namespace Foam

#endif
