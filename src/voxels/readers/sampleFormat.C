// SPDX-License-Identifier: GPL-3.0-or-later

#include "sampleFormat.H"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

template<class Type>
void convert(
    const unsigned char* data, const std::size_t stride, const label count,
    const bool swapped, double* values)
{
    for (label i = 0; i < count; ++i)
    {
        unsigned char bytes[sizeof(Type)];
        std::memcpy(bytes, data + i * stride, sizeof(Type));
        if (sizeof(Type) > 1 && swapped)
        {
            std::reverse(bytes, bytes + sizeof(Type));
        }
        Type value;
        std::memcpy(&value, bytes, sizeof(Type));
        values[i] = double(value);
    }
}

using converter = void (*)(const unsigned char*, std::size_t, label, bool, double*);

//- The converter for a type of sample; null for packed samples, and for types that do
//  not exist
converter converterOf(const char kind, const int bits)
{
    const bool isUnsigned = kind == 'u';
    if (kind == 'f')
    {
        return bits == 32 ? convert<float> : bits == 64 ? convert<double> : nullptr;
    }
    switch (bits)
    {
        case 8: return isUnsigned ? convert<std::uint8_t> : convert<std::int8_t>;
        case 16: return isUnsigned ? convert<std::uint16_t> : convert<std::int16_t>;
        case 32: return isUnsigned ? convert<std::uint32_t> : convert<std::int32_t>;
        case 64: return isUnsigned ? convert<std::uint64_t> : convert<std::int64_t>;
        default: return nullptr;
    }
}

//- One sample from a row of packed ones, which have their high bits first
double unpacked(const unsigned char* data, const std::size_t i, const int bits)
{
    unsigned value = 0;
    for (std::size_t bit = i * bits; bit < (i + 1) * bits; ++bit)
    {
        value = 2 * value + (data[bit / 8] >> (7 - bit % 8) & 1U);
    }
    return value;
}

} // namespace

sampleFormat sampleFormat::named(const std::string& name, const bool highFirst)
{
    for (const char* stem : {"uint", "int", "float"})
    {
        for (const int bits : {8, 16, 32, 64})
        {
            if (name == stem + std::to_string(bits))
            {
                return sampleFormat(stem[0], bits, highFirst);
            }
        }
    }
    return sampleFormat('u', 0);
}

bool sampleFormat::isValid() const
{
    return (kind == 'u' && bits > 0 && bits < 16)
        || ((kind == 'u' || kind == 'i' || kind == 'f')
            && converterOf(kind, bits) != nullptr);
}

double sampleFormat::at(const unsigned char* data, const std::size_t i) const
{
    const converter whole = converterOf(kind, bits);
    if (whole == nullptr)
    {
        return unpacked(data, i, bits);
    }
    double value = 0;
    whole(data + i * (bits / 8), 0, 1, bigEndian != hostIsBigEndian(), &value);
    return value;
}

void sampleFormat::decode(
    const unsigned char* data, const label firstPixel, const label count,
    const int sample, double* values) const
{
    const std::size_t first = std::size_t(firstPixel) * samples + sample;
    const converter whole = converterOf(kind, bits);
    if (whole != nullptr)
    {
        whole(
            data + first * (bits / 8), std::size_t(samples) * (bits / 8), count,
            bigEndian != hostIsBigEndian(), values);
    }
    for (label i = 0; whole == nullptr && i < count; ++i)
    {
        values[i] = unpacked(data, first + std::size_t(i) * samples, bits);
    }
}

} // namespace twoScale
} // namespace Foam
