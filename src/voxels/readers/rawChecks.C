// SPDX-License-Identifier: GPL-3.0-or-later

#include "rawChecks.H"
#include "text.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The longest side that is tried when a size is guessed, which bounds the search
const double maxGuessedSide = 20000;

//- A run of consecutive samples from the middle of an image
class sampleWindow
{
    std::vector<unsigned char> bytes_;

public:
    sampleFormat format;

    //- Read the window from an image of 'total' voxels, whose slices have at most
    //  'slice' voxels each
    sampleWindow(
        byteStream& stream, const double total, const double slice,
        const sampleFormat& type)
        : format(type)
    {
        // The window holds two slices and some spare samples, so that neighbours along
        // z can be compared. The caps on its length and on the samples skipped before
        // it bound the memory, and the time to inflate a compressed file.
        const double spareSamples = 3e5, maxSamples = 1e7, maxSkipped = 3e7;
        const double size = type.bits / 8.0;
        const double count = std::min({total, 2 * slice + spareSamples, maxSamples});
        stream.skip(size * std::min(std::floor((total - count) / 2), maxSkipped));
        bytes_.resize(std::size_t(size * count));
        bytes_.resize(stream.read(bytes_));
    }

    std::size_t size() const { return bytes_.size() / (format.bits / 8); }

    //- The mean difference between samples that lie 'lag' apart, over that between
    //  random pairs; 1 if it cannot be told
    double roughness(const std::size_t lag) const
    {
        // More pairs would lower the noise, but every candidate size pays for them.
        const std::size_t maxPairs = 8000;
        double atLag = 0, atRandom = 0;
        const std::size_t range = lag < size() ? size() - lag : 0;
        for (std::size_t k = 0; k < std::min(range, maxPairs); ++k)
        {
            // Multiples of large primes scatter the places evenly.
            const std::size_t i = k * 1000003 % range;
            const double value = format.at(bytes_.data(), i);
            atLag += std::abs(value - format.at(bytes_.data(), i + lag));
            atRandom += std::abs(
                value - format.at(bytes_.data(), (k + 1) * 2654435761U % size()));
        }
        return atRandom > 0 && std::isfinite(atLag / atRandom) ? atLag / atRandom : 1;
    }

    //- Guess the length of a side: the smallest divisor of the count at whose lag,
    //  which is the divisor times the stride, the roughness has a local minimum below
    //  the limit. Returns the count itself if there is none.
    double
    bestDivisor(const double count, const double stride, const double limit) const
    {
        const auto at = [&](const int side)
        { return roughness(std::size_t(side * stride)); };
        for (int side = 4; side <= std::min(count / 2, maxGuessedSide); ++side)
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
        return std::max({nx, ny, nz}) <= maxGuessedSide && ny > 1
            ? labelVector(label(nx), label(ny), label(nz))
            : labelVector(Zero);
    }

    //- The larger of the roughnesses along y and z, if the image had this size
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

//- A guessed size is believed only if its roughness is below this share of that of the
//  given size, or of noise if none is given. A share nearer 1 would find more wrong
//  sizes, but also raise more false alarms.
const double smootherShare = 0.7;

} // namespace

std::string suggestDims(const double bytes, const labelVector& given)
{
    // The message lists a few sizes. Square slices are tried with this many sides,
    // taken in turn above and below that of a cube.
    const label maxSuggestions = 5, nSidesTried = 2000;
    wordList found;
    const auto consider = [&](const double nx, const double ny, const int size)
    {
        const double nz = bytes / (size * nx * ny);
        if (nz >= 1 && nz < 1e7 && nz == std::floor(nz)
            && found.size() < maxSuggestions)
        {
            const word text(
                shownDims(labelVector(label(nx), label(ny), label(nz)))
                    + (size == 2 ? " at 16 bits" : ""),
                false);
            if (!found.found(text))
            {
                found.append(text);
            }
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
    for (label step = 0; step < nSidesTried; ++step)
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
    // The size is not known, so the window allows for slices of this many times the
    // area of a cube's.
    const double sliceAllowance = 4;
    const double total = bytes * 8 / format.bits;
    const sampleWindow samples(
        stream, total, sliceAllowance * std::pow(total, 2.0 / 3), format);
    const labelVector dims = samples.smoothSize(
        total, std::min(mostAnisotropy * samples.roughness(1), smootherShare));
    return dims.x() == 0
        ? ""
        : "Its neighbouring voxels agree with " + shownDims(dims) + ". ";
}

void checkPlausible(
    const imageSink& sink, byteStream&& stream, const labelVector& dims,
    const sampleFormat& format, const std::string& dimsSetting,
    const std::string& orderSetting)
{
    sampleWindow samples(
        stream, voxelCount(dims), voxelCount(dims) / cmptMin(dims), format);
    const double alongX = samples.roughness(1);
    samples.format.bigEndian = !format.bigEndian;

    // The other byte order is suggested only if it lowers the roughness to this share,
    // which leaves a wide margin for the noise of the estimate.
    const double swappedShare = 0.6;
    if (format.bits > 8 && samples.roughness(1) < swappedShare * alongX)
    {
        sink.note(
            "looks like noise, but would not with its bytes swapped. Change "
            + orderSetting + '.');
        return;
    }
    samples.format = format;

    const double given = samples.roughness(dims),
                 limit = std::min(mostAnisotropy * alongX, smootherShare * given);

    // No other size is sought if the image is nearly as smooth along y and z as along
    // x, or has too few voxels to judge.
    const double plausibleAnisotropy = 1.5, minVoxels = 1000;
    if (given < plausibleAnisotropy * alongX || voxelCount(dims) < minVoxels)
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
