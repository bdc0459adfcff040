// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_vectorised_H
#define twoScale_vectorised_H

// Compile a hot loop for AVX2 too, and choose when the program starts.
#if defined(__x86_64__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define twoScaleVectorised                                                             \
    __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define twoScaleVectorised
#endif

#endif
