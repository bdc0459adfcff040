// SPDX-License-Identifier: GPL-3.0-or-later

#include "speckle.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Call the visitor with each voxel that has at most so many neighbours of its own
//  kind, pore or solid, and with one of the other kind. Beyond a side, the image is
//  reflected about its last voxel.
template<class Visitor>
void forEachLoneVoxel(const poreImage& image, const int mostAlike, const Visitor& visit)
{
    const labelVector& dims = image.voxels.dims;
    const poreImage::phase* voxels = image.voxels.values.data();
    const auto stepsAt =
        [&](const direction axis, const label at, const std::ptrdiff_t stride)
    {
        return dims[axis] == 1
            ? std::array<std::ptrdiff_t, 2>{}
            : std::array<std::ptrdiff_t, 2>{
                {at > 0 ? -stride : stride, at + 1 < dims[axis] ? stride : -stride}};
    };

    // Along an axis of one voxel, a voxel is its own two neighbours.
    const int leastUnlike = (cmptMin(dims) == 1 ? 4 : 6) - mostAlike;
    forEachVoxel(
        labelVector(1, dims.y(), dims.z()),
        [&](const labelVector& row)
        {
            const auto y = stepsAt(1, row.y(), dims.x()),
                       z = stepsAt(2, row.z(), std::ptrdiff_t(dims.x()) * dims.y());
            const std::size_t first = image.voxels.index(row);
            for (label i = 0; i < dims.x(); ++i)
            {
                const poreImage::phase* own = voxels + first + i;
                const auto differs = [=](const std::ptrdiff_t step) {
                    return (own[step] == poreImage::solid)
                        != (*own == poreImage::solid);
                };
                const auto x = stepsAt(0, i, 1);
                if (dims.x() > 1 && !differs(x[0]) && !differs(x[1]))
                {
                    continue;
                }
                const std::array<std::ptrdiff_t, 6> steps{
                    {x[0], x[1], y[0], y[1], z[0], z[1]}};
                if (std::count_if(steps.begin(), steps.end(), differs) >= leastUnlike)
                {
                    visit(
                        first + i,
                        first + i + *std::find_if(steps.begin(), steps.end(), differs));
                }
            }
        });
}

std::string perCent(const double count, const poreImage& image)
{
    return shown(100 * count / image.sampleVolume(), 2) + " %";
}

} // namespace

void warnOfSpeckle(const poreImage& image)
{
    // Segmented scans of sandstones have a tenth of this share or less. A few lone
    // voxels in a small image may be meant.
    const double leastShare = 5e-4, leastCount = 10;
    double count = 0;
    forEachLoneVoxel(image, 0, [&](std::size_t, std::size_t) { ++count; });
    if (count > std::max(leastShare * image.sampleVolume(), leastCount))
    {
        warn(
            image.file + " is speckled: " + perCent(count, image)
            + " of its voxels are isolated, as noise leaves them after a plain "
              "threshold. They lower the permeability, and change the residual oil. "
              "-clean removes them.");
    }
}

void removeSpeckle(poreImage& image)
{
    // The second pass takes what is left of groups of three. More would wear sharp
    // grains down.
    const int nPasses = 2;
    std::vector<std::uint8_t>& labels = image.labels.index.values;
    const auto labelOf = [&](const std::size_t i)
    { return labels.empty() ? std::uint8_t(0) : labels[i]; };
    double count = 0;
    for (int pass = 0; pass < nPasses; ++pass)
    {
        struct change
        {
            std::size_t voxel;
            poreImage::phase phase;
            std::uint8_t label;
        };
        std::vector<change> changes;
        forEachLoneVoxel(
            image, 1,
            [&](const std::size_t voxel, const std::size_t other) {
                changes.push_back({voxel, image.voxels.values[other], labelOf(other)});
            });
        for (const change& one : changes)
        {
            image.voxels.values[one.voxel] = one.phase;
            if (!labels.empty())
            {
                labels[one.voxel] = one.label;
            }
        }
        count += double(changes.size());
    }
    Info << "-clean has turned " << shown(count, 12).c_str() << " voxels of speckle, "
         << perCent(count, image).c_str() << " of all" << endl;
}

} // namespace twoScale
} // namespace Foam
