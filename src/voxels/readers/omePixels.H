// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_omePixels_H
#define twoScale_omePixels_H

#include <map>
#include <string>
#include <vector>

namespace Foam
{
namespace twoScale
{

using xmlAttributes = std::map<std::string, std::string>;

//- The attributes of each element Pixels in OME-XML, as far as the text is well formed
std::vector<xmlAttributes> readOmePixels(const std::string& text);

} // namespace twoScale
} // namespace Foam

#endif
