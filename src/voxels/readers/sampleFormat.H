// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sampleFormat_H
#define twoScale_sampleFormat_H

#include "label.H"

#include <string>

namespace Foam
{
namespace twoScale
{

//- How the samples of a row are stored
struct sampleFormat
{
    //- u for unsigned, i for signed, and f for floating point
    char kind;
    int bits;
    bool bigEndian;

    //- The samples in each pixel, and how many of them are colours. The 1 or 3 colours
    //  come first, and the next sample is the opacity. With no colours, the samples are
    //  channels.
    int samples = 1, colours = 1;

    explicit sampleFormat(
        const char type = 'u', const int size = 8,
        const bool highFirst = hostIsBigEndian())
        : kind(type),
          bits(size),
          bigEndian(highFirst)
    {
    }

    //- The format of a name such as "uint8" or "float32". An unknown name gives a
    //  format that is not valid.
    static sampleFormat named(const std::string& name, bool highFirst);

    static bool hostIsBigEndian() { return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__; }

    bool isValid() const;

    std::size_t bytes(const label width) const
    {
        return (std::size_t(width) * samples * bits + 7) / 8;
    }

    //- One sample, by its number
    double at(const unsigned char* data, std::size_t i) const;

    //- Decode one sample from each of 'count' consecutive pixels
    void decode(
        const unsigned char* data, label firstPixel, label count, int sample,
        double* values) const;
};

} // namespace twoScale
} // namespace Foam

#endif
