// SPDX-License-Identifier: GPL-3.0-or-later

#include "tiffDescription.H"
#include "lengths.H"
#include "omePixels.H"
#include "text.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

std::string tiffDescription::after(const std::string& key, const char* enders) const
{
    const std::size_t found = text_.find(key);
    if (found == std::string::npos)
    {
        return "";
    }
    const std::size_t start = found + key.size();
    return text_.substr(start, text_.find_first_of(enders, start) - start);
}

double tiffDescription::number(const std::string& key, const double fallback) const
{
    const std::string value = after(key, "\n\"");
    return value.empty() ? fallback : std::strtod(value.c_str(), nullptr);
}

label tiffDescription::count(const std::string& key, const double value) const
{
    if (!(value >= 1 && value <= 1e7))
    {
        sink_.fail(
            "has a damaged description, with '" + trimmed(key) + shown(value)
            + "'. Export it again.");
    }
    return label(value);
}

void tiffDescription::readImageJ(
    imageLayout& layout, const vector& resolution, const int bits)
{
    counts = labelVector(count("\nchannels="), count("\nslices="), count("\nframes="));
    counts.y() = nPages() == 1 ? count("\nimages=") : counts.y();

    const auto unitOf = [&](const std::string& key)
    { return metresIn(after(key, "\n")); };
    const bool scaled = resolution.x() > 0 && resolution.y() > 0;
    layout.unit = scaled ? unitOf("\nunit=") : 0;

    // ImageJ takes over a screen's or a printer's resolution as if it were the scan's.
    const scalar inch = metresIn("inch"), leastDpi = 71;
    if (layout.unit == inch
        || (layout.unit == metresIn("cm")
            && resolution.x() * inch / layout.unit > leastDpi))
    {
        imageLayout printed;
        printed.setResolution(
            resolution.x() / layout.unit, resolution.y() / layout.unit);
        layout.unit *= printed.unit;
    }
    layout.spacing = vector(
        scaled ? 1 / resolution.x() : 1, scaled ? 1 / resolution.y() : 1,
        mag(number("\nspacing=", 0)));
    for (const direction i : {direction(1), direction(2)})
    {
        const scalar own = unitOf(i == 1 ? "\nyunit=" : "\nzunit=");
        layout.spacing[i] *= own > 0 && layout.unit > 0 ? own / layout.unit : 1;
    }

    // ImageJ leaves out a slice spacing of 1, which is also its value if nobody has set
    // one. A spacing of 1 is believed if the pixels are narrower than that, but by no
    // more than is likely for a scan. Otherwise the voxels are taken as cubes.
    const scalar narrowestLikelyPixel = 0.1;
    const scalar width = layout.spacing.x();
    if (counts.y() > 1 && layout.spacing.z() == 0 && mag(width - 1) > 1e-3)
    {
        const bool likely = sink_.request().voxelSides.empty() && width < 1
            && width >= narrowestLikelyPixel;
        layout.spacing.z() = likely ? 1 : width;
        sink_.note(
            std::string(
                "does not say how far apart its slices are. They are taken to be ")
            + (likely ? "one unit" : "a pixel")
            + " apart; three sides for -voxelSize change that.");
    }

    // Function 0 is a straight line. It is how ImageJ stores signed 16-bit values.
    if (number("\ncf=", -1) == 0 && bits == 16)
    {
        offset = number("\nc0=", 0);
        slope = number("\nc1=", 1);
        sink_.note(
            "is calibrated. Its values are those that ImageJ shows: " + shown(offset)
            + " + " + shown(slope) + " times the stored ones.");
    }
    else if (number("\ncf=", -1) >= 0)
    {
        sink_.note(
            "has a calibration 'cf', which has no effect. The stored values count.");
    }
}

void tiffDescription::readOme(imageLayout& layout, const int samples)
{
    const std::vector<xmlAttributes> images = readOmePixels(trimmed(text_));
    if (images.size() != 1)
    {
        sink_.fail(
            images.empty()
                ? "has OME-XML that is damaged, or lacks its 'Pixels'. Export it again."
                : "is an OME-TIFF with several images. Export one of them.");
    }
    xmlAttributes pixels(images[0]);
    const auto valueOf = [&](const std::string& key, const double fallback) {
        return pixels[key].empty() ? fallback
                                   : std::strtod(pixels[key].c_str(), nullptr);
    };
    const auto sizeOf = [&](const std::string& key)
    { return count(key + '=', valueOf(key, 1)); };
    counts = labelVector(
        max(sizeOf("SizeC") / samples, label(1)), sizeOf("SizeZ"), sizeOf("SizeT"));
    const std::string given = pixels["DimensionOrder"].erase(0, 2);
    order = given.size() == 3
            && std::is_permutation(given.begin(), given.end(), order.begin())
        ? given
        : order;
    for (direction i = 0; i < 3 && valueOf("PhysicalSizeX", 0) > 0; ++i)
    {
        const std::string key = std::string("PhysicalSize") + char('X' + i);
        const std::string unit = pixels[key + "Unit"];
        const scalar metres = unit.empty() ? 1e-6 : metresIn(unit);
        layout.spacing[i] = valueOf(key, 0) * (metres > 0 ? metres : 1);
        layout.unit = i > 0 ? layout.unit : metres > 0 ? 1 : 0;
    }
}

// tifffile describes the array's shape, such as: {"shape": [32, 2, 36, 40]}
void tiffDescription::readShape(const imageLayout& layout, const int samples)
{
    std::vector<label> sides;
    for (const std::string& item : split(after("\"shape\": [", "]"), ','))
    {
        const double side = std::strtod(item.c_str(), nullptr);
        sides.resize(
            sides.size() + (side > 1 && side < 1e7 ? 1 : 0),
            label(side > 1 && side < 1e7 ? side : 0));
    }
    const std::size_t inPage = (layout.stored.x() > 1 ? 1 : 0)
        + (layout.stored.y() > 1 ? 1 : 0) + (samples > 1 ? 1 : 0);
    if (sides.size() > inPage + 2)
    {
        sink_.fail(
            "holds an array of more than four dimensions. Save a single volume.");
    }
    if (sides.size() == inPage + 2)
    {
        // The shorter of the two axes is taken for the channels.
        order = sides[1] <= sides[0] ? "CZT" : "ZCT";
        counts = labelVector(min(sides[0], sides[1]), max(sides[0], sides[1]), 1);
    }
    else if (sides.size() == inPage + 1)
    {
        counts.y() = sides[0];
    }
}

tiffDescription::tiffDescription(
    const imageSink& sink, const char* text, imageLayout& layout,
    const vector& resolution, const sampleFormat& format)
    : sink_(sink),
      text_(text != nullptr ? text : "")
{
    if (text_.rfind("ImageJ=", 0) == 0)
    {
        readImageJ(layout, resolution, format.bits);
    }
    else if (
        (text_.find("<Pixels") != std::string::npos
         || text_.find(":Pixels ") != std::string::npos)
        && !sink.inSeries())
    {
        readOme(layout, format.samples);
    }
    else if (text_.rfind("{\"shape\"", 0) == 0)
    {
        readShape(layout, format.samples);
    }
}

tiffDescription::selection tiffDescription::chosenPages() const
{
    const label chosen[3] = {
        sink_.chosenChannel(counts.x()), counts.y() > 1 ? -1 : 0,
        sink_.chosenFrame(counts.z())};
    selection pages{0, 1, 1};
    std::int64_t stride = 1;
    for (const char letter : order)
    {
        const direction i = letter == 'C' ? 0 : letter == 'Z' ? 1 : 2;
        if (chosen[i] < 0 && pages.count > 1)
        {
            sink_.fail("has slices of its own. Give -channel and -frame a number, and "
                       "not 'all'.");
        }
        pages = chosen[i] < 0
            ? selection{pages.first, stride, counts[i]}
            : selection{pages.first + chosen[i] * stride, pages.step, pages.count};
        stride *= counts[i];
    }
    return pages;
}

} // namespace twoScale
} // namespace Foam
