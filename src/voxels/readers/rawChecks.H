// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rawChecks_H
#define twoScale_rawChecks_H

// Checks on the size and byte order of raw samples. They rest on the fact that
// neighbouring voxels are alike only if the samples are read in the right way.

#include "byteStream.H"

namespace Foam
{
namespace twoScale
{

//- A sentence with the sizes that have this many bytes, the most cube-like first
std::string suggestDims(double bytes, const labelVector& given);

//- A sentence with the size at which so many bytes make a smooth image; empty if there
//  is none
std::string likelyDims(byteStream&& stream, double bytes, const sampleFormat& format);

//- Warn if the samples in a stream would make a far smoother image with another size,
//  or with their bytes swapped. The texts name the settings that are to blame.
void checkPlausible(
    const imageSink& sink, byteStream&& stream, const labelVector& dims,
    const sampleFormat& format, const std::string& dimsSetting,
    const std::string& orderSetting);

} // namespace twoScale
} // namespace Foam

#endif
