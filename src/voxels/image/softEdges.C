// SPDX-License-Identifier: GPL-3.0-or-later

#include "softEdges.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

void softEdges::take(
    const label z, const std::vector<std::uint16_t>& codes,
    const std::vector<double>& values)
{
    if (pixelBudget_ < 0)
    {
        return;
    }
    pixelBudget_ -= double(codes.size());
    nRows_ = z == layer_ ? nRows_ + 1 : 1;
    layer_ = z;
    std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
    rows_[2] = codes;
    nPixels_.resize(values.size());
    nOnSlope_.resize(values.size());
    const std::vector<std::uint16_t>& row = rows_[1];
    for (std::size_t x = 1; nRows_ >= 3 && x + 1 < row.size(); ++x)
    {
        const double value = values[row[x]];
        const auto between = [&](const std::uint16_t a, const std::uint16_t b)
        { return (values[a] - value) * (values[b] - value) < 0; };
        ++nPixels_[row[x]];
        nOnSlope_[row[x]] +=
            between(row[x - 1], row[x + 1]) || between(rows_[0][x], rows_[2][x]) ? 1
                                                                                 : 0;
    }
}

std::vector<std::uint16_t> softEdges::codes() const
{
    // A value is a soft edge if more than this share of its pixels lie on a slope. Up
    // to five labels that are scattered at random stay below it.
    const double minSlopeShare = 0.7;
    std::vector<std::uint16_t> found;
    for (std::size_t code = 0; code < nPixels_.size(); ++code)
    {
        found.resize(
            found.size() + (nOnSlope_[code] > minSlopeShare * nPixels_[code] ? 1 : 0),
            std::uint16_t(code));
    }
    return found;
}

} // namespace twoScale
} // namespace Foam
