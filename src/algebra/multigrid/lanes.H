// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_lanes_H
#define twoScale_lanes_H

// Several right-hand sides, or lanes, lie side by side in memory, so that one
// pass over a matrix serves them all.

#include "vectorised.H"

#include <cstddef>

namespace Foam
{
namespace twoScale
{

//- N numbers, or N nested lanes, with the arithmetic of a vector
template<int N, class Type = double>
struct lanes
{
    Type of[N];

    Type& operator[](const int i) { return of[i]; }
    const Type& operator[](const int i) const { return of[i]; }

    // The operand is a copy, so the compiler need not fear an overlap.
    lanes& operator+=(const lanes other)
    {
        for (int i = 0; i < N; ++i)
        {
            of[i] += other.of[i];
        }
        return *this;
    }

    lanes& operator-=(const lanes other)
    {
        for (int i = 0; i < N; ++i)
        {
            of[i] -= other.of[i];
        }
        return *this;
    }

    friend lanes operator+(lanes a, const lanes& b) { return a += b; }
    friend lanes operator-(lanes a, const lanes& b) { return a -= b; }

    friend lanes operator*(const double factor, lanes a)
    {
        for (Type& entry : a.of)
        {
            entry = factor * entry;
        }
        return a;
    }

    //- The weighted sum of the entries
    friend Type dot(const double* weights, const lanes& a)
    {
        Type sum = weights[0] * a.of[0];
        for (int i = 1; i < N; ++i)
        {
            sum += weights[i] * a.of[i];
        }
        return sum;
    }

    //- The outer product of N weights and one entry
    static lanes outer(const double* weights, const Type& entry)
    {
        lanes product;
        for (int i = 0; i < N; ++i)
        {
            product.of[i] = weights[i] * entry;
        }
        return product;
    }

    //- View an array of numbers as an array of lanes
    static lanes* rows(double* data) { return reinterpret_cast<lanes*>(data); }
    static const lanes* rows(const double* data)
    {
        return reinterpret_cast<const lanes*>(data);
    }
};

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
