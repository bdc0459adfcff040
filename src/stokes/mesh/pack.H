// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pack_H
#define twoScale_pack_H

namespace Foam
{
namespace twoScale
{

//- One number for each of N problems, in one of the compiler's vector types. With plain
//  arrays the compiler would vectorise a tensor of these across the wrong index.
template<int N>
struct pack
{
    using type [[gnu::vector_size(8 * N), gnu::aligned(8)]] = double;
    type of;

    pack& operator+=(const pack& other)
    {
        of += other.of;
        return *this;
    }
    pack& operator-=(const pack& other)
    {
        of -= other.of;
        return *this;
    }
    friend pack operator+(const pack& a, const pack& b) { return {a.of + b.of}; }
    friend pack operator-(const pack& a, const pack& b) { return {a.of - b.of}; }
    friend pack operator*(const double factor, const pack& a)
    {
        return {factor * a.of};
    }

    static pack* rows(double* data) { return reinterpret_cast<pack*>(data); }
    static const pack* rows(const double* data)
    {
        return reinterpret_cast<const pack*>(data);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
