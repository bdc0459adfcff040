// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSink.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

void imageSink::fail(const std::string& message) const
{
    refuse(request_.file, message);
}

void imageSink::check(const labelVector& dims) const
{
    if (cmptMin(dims) < 1 || cmptMax(dims) > 10000000)
    {
        fail(
            "has the size " + shownDims(dims)
            + ". Each side must be from 1 to 10 million voxels.");
    }
    const bool cropped = request_.cropSize != labelVector(Zero);
    for (direction i = 0; cropped && i < 3; ++i)
    {
        if (request_.cropStart[i] < 0 || request_.cropSize[i] < 1
            || request_.cropSize[i] > dims[i] - request_.cropStart[i])
        {
            fail(
                "has the size " + shownDims(dims)
                + ", and -crop does not lie inside it. Give the first voxel, from 0, "
                  "and then the size.");
        }
    }
    // In an image that is kept, each voxel also gets a phase and a cell number.
    const labelVector kept = cropped ? request_.cropSize : dims;
    const double count = voxelCount(kept);
    checkCapacity(
        request_.file, shownDims(kept) + " voxels", taker_ != nullptr ? 0 : count,
        taker_ != nullptr ? taker_->bytesFor(kept) : 7 * count);
}

void imageSink::begin(const labelVector& dims, const bool picture)
{
    check(dims);
    whole_ = dims;
    flip_ = picture != request_.flipY;
    kept_ = request_.cropSize == labelVector(Zero) ? dims : request_.cropSize;
    if (taker_ != nullptr)
    {
        row_.resize(kept_.x());
        taker_->begin(kept_);
    }
    else
    {
        image_ = voxelGrid<std::uint16_t>(kept_);
    }
}

void imageSink::put(
    const label row, const label page, const unsigned char* data,
    const rowFormat& format)
{
    const labelVector& start = request_.cropStart;
    const label y = (flip_ ? whole_.y() - 1 - row : row) - start.y();
    const label z = page - start.z();
    if (y < 0 || y >= kept_.y() || z < 0 || z >= kept_.z())
    {
        return;
    }

    const auto sample = [&](const std::size_t i) -> std::uint16_t
    {
        if (format.bits == 16)
        {
            return format.bigEndian ? 256 * data[2 * i] + data[2 * i + 1]
                                    : data[2 * i] + 256 * data[2 * i + 1];
        }
        const std::size_t bit = i * format.bits;
        return (data[bit / 8] >> (8 - format.bits - bit % 8))
            & ((1 << format.bits) - 1);
    };
    std::uint16_t* target =
        taker_ != nullptr ? row_.data() : &image_(labelVector(0, y, z));
    const bool plainBytes = format.bits == 8 && format.samples == 1;
    if (plainBytes)
    {
        std::copy_n(data + start.x(), kept_.x(), target);
    }
    for (label x = 0; !plainBytes && x < kept_.x(); ++x)
    {
        const std::size_t first = std::size_t(x + start.x()) * format.samples;
        target[x] = sample(first);
        for (int colour = 1; colour < format.colours; ++colour)
        {
            if (sample(first + colour) != target[x])
            {
                fail("is in colour. Save it as grey values or labels.");
            }
        }
    }
    if (taker_ != nullptr)
    {
        taker_->take(y, z, target);
    }
}

} // namespace twoScale
} // namespace Foam
