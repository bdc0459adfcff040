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

    //- For each code: the pixels that have been seen, and those of them on a slope
    std::vector<double> nPixels_, nOnSlope_;

    //- The number of pixels still to be examined. The limit bounds the time that a
    //  large scan takes, and leaves ample pixels to estimate a share.
    double pixelBudget_ = 2e7;

public:
    //- Take one row. The rows of a layer must come in order. Each code is an index into
    //  the values.
    void take(
        label z, const std::vector<std::uint16_t>& codes,
        const std::vector<double>& values);

    //- The codes of the values that lie mostly on slopes
    std::vector<std::uint16_t> codes() const;
};

} // namespace twoScale
} // namespace Foam

#endif
