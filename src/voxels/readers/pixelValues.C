// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageSink that gives a pixel its value, from its colours, channels or
// palette.

#include "imageSink.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

double
imageSink::colourValue(const double red, const double green, const double blue) const
{

    return red == green && red == blue ? red
        : request_.byBrightness || max(max(red, green), blue) > 255
        ? brightness(red, green, blue)
        : firstColour + 65536 * red + 256 * green + blue;
}

void imageSink::setPalette(const std::vector<unsigned char>& colours)
{
    palette_.clear();
    bool grey = true, rising = true, falling = colours.size() == std::size_t(3 * 256);
    for (std::size_t i = 0; 3 * i + 2 < colours.size(); ++i)
    {
        const unsigned char* entry = &colours[3 * i];
        palette_.push_back(colourValue(entry[0], entry[1], entry[2]));
        grey = grey && entry[0] == entry[1] && entry[0] == entry[2];
        rising = rising && entry[0] == i;
        falling = falling && entry[0] == 255 - i;
    }
    const labelList& labels = request_.labels;
    const auto isEntry = [&](const label value)
    { return std::count(palette_.begin(), palette_.end(), value) > 0; };
    const auto isColour = [](const label value) { return value >= firstColour; };
    const auto isIndex = [&](const label value)
    { return value < label(palette_.size()); };

    // A whole ramp of greys, such as ImageJ's inverting one, only says how to display
    // the values, so the indices count. Any other palette is applied if the user
    // thresholds, names a colour, or names greys that suit its entries.
    if (grey && (rising || falling))
    {
        palette_.clear();
    }
    else if (
        request_.byBrightness || std::any_of(labels.begin(), labels.end(), isColour)
        || (grey
            && (std::all_of(labels.begin(), labels.end(), isEntry)
                || !std::all_of(labels.begin(), labels.end(), isIndex))))
    {
        note("has a palette. What it displays counts, and not its indices.");
    }
    else
    {
        note("has a palette. Its indices count as the labels.");
        palette_.clear();
    }
}

void imageSink::decode(const unsigned char* data, const sampleFormat& format)
{
    const label first = layout_.start.x(), count = layout_.size.x();
    if (format.samples > 1 && (format.colours == 0 || request_.channel > 0))
    {
        const label channel = chosenChannel(format.samples);
        if (channel < 0)
        {
            fail("has its channels within each pixel, where they cannot be slices. "
                 "Give -channel a number.");
        }
        format.decode(data, first, count, int(channel), row_.data());
        return;
    }

    format.decode(data, first, count, 0, row_.data());
    others_.resize(format.samples > 1 ? 2 * row_.size() : 0);
    if (format.colours == 3)
    {
        format.decode(data, first, count, 1, others_.data());
        format.decode(data, first, count, 2, &others_[count]);
        for (label x = 0; x < count; ++x)
        {
            row_[x] = colourValue(row_[x], others_[x], others_[count + x]);
        }
    }
    if (format.samples > format.colours && format.colours > 0)
    {
        format.decode(data, first, count, format.colours, others_.data());
        if (std::count(others_.begin(), others_.begin() + count, others_[0]) != count)
        {
            note(
                "is partly transparent, which has no effect. If the opacity shows the "
                "pores, give -channel "
                + std::to_string(format.colours + 1) + '.');
        }
    }
    for (label x = 0; !palette_.empty() && x < count; ++x)
    {
        if (!(row_[x] >= 0 && row_[x] < double(palette_.size())))
        {
            fail("is damaged: a pixel lies outside its palette. Export it again.");
        }
        row_[x] = palette_[std::size_t(row_[x])];
    }
}

} // namespace twoScale
} // namespace Foam
