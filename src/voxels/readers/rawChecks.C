// SPDX-License-Identifier: GPL-3.0-or-later

#include "rawChecks.H"
#include "text.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A stretch from the middle of an image
class stretch
{
    std::vector<unsigned char> bytes_;

public:
    sampleFormat format;

    //- From an image of so many voxels, whose slices have at most so many
    stretch(
        byteStream& stream, const double total, const double slice,
        const sampleFormat& type)
        : format(type)
    {

        const double size = type.bits / 8.0;
        const double count = std::min({total, 2 * slice + 3e5, 1e7});
        stream.skip(size * std::min(std::floor((total - count) / 2), 3e7));
        bytes_.resize(std::size_t(size * count));
        bytes_.resize(stream.read(bytes_));
    }

    std::size_t size() const { return bytes_.size() / (format.bits / 8); }

    //- The mean difference between samples that lie so far apart, in units of that
    //  between any two; 1 if it cannot be told
    double roughness(const std::size_t lag) const
    {
        double near = 0, far = 0;
        const std::size_t range = lag < size() ? size() - lag : 0;
        for (std::size_t k = 0; k < std::min(range, std::size_t(8000)); ++k)
        {
            // Multiples of large primes scatter the places evenly.
            const std::size_t i = k * 1000003 % range;
            const double value = format.at(bytes_.data(), i);
            near += std::abs(value - format.at(bytes_.data(), i + lag));
            far += std::abs(
                value - format.at(bytes_.data(), (k + 1) * 2654435761U % size()));
        }
        return far > 0 && std::isfinite(near / far) ? near / far : 1;
    }

    //- The least divisor of a count that, times a stride, is a smoother lag than the
    //  limit and than those beside it; or else the count itself
    double
    bestDivisor(const double count, const double stride, const double limit) const
    {
        const auto at = [&](const int side)
        { return roughness(std::size_t(side * stride)); };
        for (int side = 4; side <= std::min(count / 2, 20000.0); ++side)
        {
            if (std::fmod(count, side) == 0
                && at(side) < std::min({limit, at(side - 1), at(side + 1)}))
            {
                return side;
            }
        }
        return count;
    }

    //- The size at which neighbours are smoother than a limit; zero if there is none
    labelVector smoothSize(const double total, const double limit) const
    {
        const double nx = bestDivisor(total, 1, limit),
                     ny = bestDivisor(total / nx, nx, limit), nz = total / nx / ny;
        return std::max({nx, ny, nz}) <= 20000 && ny > 1
            ? labelVector(label(nx), label(ny), label(nz))
            : labelVector(Zero);
    }

    double roughness(const labelVector& dims) const
    {
        const double rows = roughness(dims.x());
        return dims.z() == 1
            ? rows
            : std::max(rows, roughness(std::size_t(dims.x()) * dims.y()));
    }
};

//- In a rock, neighbours along y and z differ by at most this many times those along x,
//  even if its slices are thick
const double mostAnisotropy = 3;

} // namespace

std::string suggestDims(const double bytes, const labelVector& given)
{
    wordList found;
    const auto consider = [&](const double nx, const double ny, const int size)
    {
        const double nz = bytes / (size * nx * ny);
        if (nz >= 1 && nz < 1e7 && nz == std::floor(nz) && found.size() < 5)
        {
            const word text(
                shownDims(labelVector(label(nx), label(ny), label(nz)))
                    + (size == 2 ? " at 16 bits" : ""),
                false);
            found.append(wordList(found.found(text) ? 0 : 1, text));
        }
    };
    for (const int size : {1, 2})
    {
        const double side = std::round(std::cbrt(bytes / size));
        if (side > 0 && size * side * side * side == bytes)
        {
            consider(side, side, size);
        }
        if (cmptMin(given) > 0)
        {
            consider(given.x(), given.y(), size);
        }
    }
    for (label step = 0; step < 2000; ++step)
    {
        const double side =
            std::round(std::cbrt(bytes)) + (step % 2 == 0 ? step : -step - 1) / 2.0;
        if (side >= 2)
        {
            consider(side, side, 1);
        }
    }
    return found.empty()
        ? "No likely size fits: the file may be truncated, or have a header."
        : "Sizes that fit: " + listed(found) + '.';
}

std::string
likelyDims(byteStream&& stream, const double bytes, const sampleFormat& format)
{
    const double total = bytes * 8 / format.bits;
    const stretch samples(stream, total, 4 * std::pow(total, 2.0 / 3), format);
    const labelVector dims =
        samples.smoothSize(total, std::min(mostAnisotropy * samples.roughness(1), 0.7));
    return dims.x() == 0
        ? ""
        : "Its neighbouring voxels agree with " + shownDims(dims) + ". ";
}

void checkPlausible(
    const imageSink& sink, byteStream&& stream, const labelVector& dims,
    const sampleFormat& format, const std::string& dimsSetting,
    const std::string& orderSetting)
{
    stretch samples(stream, voxelCount(dims), voxelCount(dims) / cmptMin(dims), format);
    const double alongX = samples.roughness(1);
    samples.format.bigEndian = !format.bigEndian;
    if (format.bits > 8 && samples.roughness(1) < 0.6 * alongX)
    {
        sink.note(
            "looks like noise, but would not with its bytes swapped. Change "
            + orderSetting + '.');
        return;
    }
    samples.format = format;

    const double given = samples.roughness(dims),
                 limit = std::min(mostAnisotropy * alongX, 0.7 * given);
    if (given < 1.5 * alongX || voxelCount(dims) < 1000)
    {
        return;
    }
    const labelVector better = samples.smoothSize(voxelCount(dims), limit);
    if (better.z() >= min(dims.z(), label(2)) && better != dims)
    {
        sink.note(
            "looks scrambled with " + dimsSetting + ' ' + shownDims(dims)
            + ". Its neighbouring voxels agree far better with " + shownDims(better)
            + ". x runs fastest, so numpy's shape must be reversed.");
    }
}

} // namespace twoScale
} // namespace Foam
