// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_lanes_H
#define twoScale_lanes_H

// Several right-hand sides, or lanes, lie side by side in memory, so that one
// pass over a matrix serves them all.

#include <cstddef>

// Compile a hot loop for AVX2 too, and choose when the program starts.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define twoScaleVectorised __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define twoScaleVectorised
#endif

namespace Foam
{
namespace twoScale
{

//- One number for each of N lanes
template<int N>
struct lanes
{
    double of[N];

    void add(const double factor, const lanes& other)
    {
        for (int l = 0; l < N; ++l)
        {
            of[l] += factor*other.of[l];
        }
    }

    lanes& operator+=(const lanes other)
    {
        add(1, other);
        return *this;
    }

    lanes& operator-=(const lanes other)
    {
        add(-1, other);
        return *this;
    }

    friend lanes operator+(lanes a, const lanes& b) { return a += b; }
    friend lanes operator-(lanes a, const lanes& b) { return a -= b; }

    friend lanes operator*(const double factor, lanes a)
    {
        for (double& entry : a.of)
        {
            entry *= factor;
        }
        return a;
    }

    //- View an array of numbers as rows of N
    static lanes* rows(double* data) { return reinterpret_cast<lanes*>(data); }
    static const lanes* rows(const double* data) { return reinterpret_cast<const lanes*>(data); }
};

} // namespace twoScale
} // namespace Foam

#endif
