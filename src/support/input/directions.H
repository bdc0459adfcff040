// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_directions_H
#define twoScale_directions_H

#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

//- The axes in a text such as "xz", in its order. Each must be one of the cell's.
//  A message names the file, and the flag or keyword that is the source.
List<direction> parseDirections(
    const std::string& text, const UList<direction>& ofCell, const fileName& file,
    const std::string& source);

//- The axes of the flag -directions, if its text is given; else those of the keyword
//  'directions'; else all of the cell's. They are sorted.
List<direction> readDirections(
    const dictionary& dict, const UList<direction>& ofCell,
    const std::string& flag = "");

//- The axes as a text, such as "xz"
std::string directionsText(const UList<direction>& axes);

} // namespace twoScale
} // namespace Foam

#endif
