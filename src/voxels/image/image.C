// SPDX-License-Identifier: GPL-3.0-or-later

#include "image.H"
#include "imageSink.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "valueSurvey.H"

#include <cstdio>

namespace Foam
{
namespace twoScale
{

void checkCapacity(
    const fileName& file, const std::string& what, const double nLabels,
    const double bytes)
{
    const std::string cure = "Use -crop or -coarsen.";
    {
        // This may be called on one rank alone, so the check must not be collective.
        const serialScope alone;
        checkMemory(file, what, bytes, cure);
    }
    if (nLabels > labelMax)
    {
        refuse(
            file,
            "is too large: " + what + " would need " + shown(nLabels, 3)
                + " labels, and OpenFOAM has " + shown(labelMax, 3) + ". " + cure);
    }
}

std::string shownValue(const double value)
{
    if (value < firstColour || value >= firstColour + 0x1000000)
    {
        return shown(value, 10);
    }
    char text[8];
    std::snprintf(
        text, sizeof(text), "#%06x", unsigned(value - firstColour) & 0xFFFFFFU);
    return text;
}

voxelGrid<std::uint16_t> readImage(const imageRequest& request)
{
    imageSink sink(request);
    readAnyFormat(sink);
    sink.finish();
    return sink.release();
}

std::vector<std::size_t> histogram(const voxelGrid<std::uint16_t>& image)
{
    std::vector<std::size_t> counts(65536);
    for (const std::uint16_t value : image.values)
    {
        ++counts[value];
    }
    return counts;
}

std::string describeValues(const voxelGrid<std::uint16_t>& image)
{
    const std::vector<std::size_t> counts(histogram(image));
    std::vector<double> present;
    for (std::size_t value = 0; value < counts.size(); ++value)
    {
        present.resize(present.size() + (counts[value] > 0 ? 1 : 0), double(value));
    }
    return describeValues(present);
}

} // namespace twoScale
} // namespace Foam
