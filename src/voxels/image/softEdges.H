// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_softEdges_H
#define twoScale_softEdges_H

#include "label.H"

#include <array>
#include <cstdint>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- Finds the values that anti-aliasing or interpolation has put on the edges of an
//  image. Nearly every pixel of such a value lies on a slope, between a lower neighbour
//  and a higher one. A mineral's does not.
class softEdges
{
    std::array<std::vector<std::uint16_t>, 3> rows_;
    label nRows_ = 0, layer_ = -1;

    //- For each code
    std::vector<double> all_, onSlope_;

    //- So many more pixels are looked at
    double budget_ = 2e7;

public:
    //- The rows of a layer must come in turn. Each code is a place among the values.
    void take(
        label z, const std::vector<std::uint16_t>& codes,
        const std::vector<double>& values);

    std::vector<std::uint16_t> codes() const;
};

} // namespace twoScale
} // namespace Foam

#endif
