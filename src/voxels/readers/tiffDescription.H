// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_tiffDescription_H
#define twoScale_tiffDescription_H

#include "imageSink.H"

namespace Foam
{
namespace twoScale
{

//- What ImageJ, OME or tifffile say in a TIFF's first description: how its pages make
//  up a volume, and its voxels' sides
class tiffDescription
{
    const imageSink& sink_;
    const std::string text_;

    //- The text after a key, up to any of the characters in 'enders'; empty if the key
    //  is absent
    std::string after(const std::string& key, const char* enders) const;
    double number(const std::string& key, double fallback) const;
    //- A key's value, which must be a count
    label count(const std::string& key, double value) const;
    label count(const std::string& key) const { return count(key, number(key, 1)); }

    void readImageJ(imageLayout& layout, const vector& resolution, int bits);
    void readOme(imageLayout& layout, int samples);
    void readShape(const imageLayout& layout, int samples);

public:
    //- The number of channels, slices and frames, and their order from the fastest
    labelVector counts = labelVector::one;
    std::string order = "CZT";

    //- A value is the offset plus the slope times the stored one
    double slope = 1, offset = 0;

    //- Sets the layout's spacing, if the description has one. The resolution is that of
    //  the tags, in pixels for each unit.
    tiffDescription(
        const imageSink& sink, const char* text, imageLayout& layout,
        const vector& resolution, const sampleFormat& format);

    double nPages() const { return voxelCount(counts); }

    //- The pages that make up the image
    struct selection
    {
        std::int64_t first, step;
        label count;
    };
    selection chosenPages() const;
};

} // namespace twoScale
} // namespace Foam

#endif
