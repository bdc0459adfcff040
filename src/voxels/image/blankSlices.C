// SPDX-License-Identifier: GPL-3.0-or-later

#include "blankSlices.H"
#include "input.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A slice is blank if less than this share of it differs, which allows for speckle.
const double blankShare = 0.02;

//- A straight line through a rock meets at least this number of walls. One through a
//  duct, or past a single body, meets two; and their blank slices are meant.
const double leastWalls = 2.5;

//- The slices across one axis
class sliceProfile
{
public:
    //- For each slice: the share of pores, and that which differs from the next slice
    std::vector<double> porosity, change;

    //- The slices that are kept, and what the others are
    label first = 0, end = 0;
    std::string cause;

    sliceProfile(const poreImage& image, const direction axis)
        : porosity(image.voxels.dims[axis]),
          change(porosity),
          end(image.voxels.dims[axis])
    {
        const labelVector& dims = image.voxels.dims;
        const double share = dims[axis] / voxelCount(dims);
        const std::size_t stride =
            image.voxels.index(labelVector(axis == 0, axis == 1, axis == 2));
        forEachVoxel(
            labelVector(1, dims.y(), dims.z()),
            [&](const labelVector& at)
            {
                const poreImage::phase* row = &image.voxels(at);
                for (label x = 0; x < dims.x(); ++x)
                {
                    const label slice = axis == 0 ? x : at[axis];
                    const bool open = row[x] != poreImage::solid;
                    porosity[slice] += share * double(open);
                    change[slice] += share
                        * double(slice + 1 < end
                                 && open != (row[x + stride] != poreImage::solid));
                }
            });
    }

    //- Keep the longest stretch between blank slices that do not belong to the rock
    void findRock(const bool solidCounts)
    {
        const label size = end;
        std::vector<double> sorted(porosity);
        std::sort(sorted.begin(), sorted.end());
        const auto kindOf = [&](const label i)
        {
            return porosity[i] > 1 - blankShare                           ? 1
                : solidCounts && porosity[i] < blankShare * sorted.back() ? -1
                                                                          : 0;
        };
        const double walls = std::accumulate(change.begin(), change.end(), 0.0);

        // A rock meets blank slices abruptly, where a lattice of grains thins out
        // towards them. Loose grains may too, but only to a layer that is thicker than
        // a grain.
        std::vector<std::pair<label, label>> gaps;
        label nInner = 0;
        for (label from = 0, to = 1; from < size; from = to++)
        {
            while (to < size && kindOf(to) == kindOf(from))
            {
                ++to;
            }
            const bool inner = from > 0 && to < size;
            const double usual = 2 * walls / size;
            const bool abrupt = (from == 0 || change[from - 1] > usual)
                && (to == size || change[to - 1] > usual);
            nInner += kindOf(from) != 0 && inner ? 1 : 0;
            if (kindOf(from) != 0 && to - from < size
                && (abrupt || (!inner && (to - from) * walls > 2.0 * size)))
            {
                gaps.emplace_back(from, to);
                cause += (cause.empty() ? "" : ", and ") + std::to_string(to - from)
                    + (kindOf(from) > 0 ? " open" : " solid")
                    + (from == 0        ? " at the start"
                           : to == size ? " at the end"
                                        : " inside");
            }
        }

        // Several inside are a pattern, such as rows of pillars.
        if (nInner > 1 || gaps.empty())
        {
            cause.clear();
            return;
        }
        gaps.emplace_back(size, size);
        end = 0;
        for (std::size_t i = 0; i < gaps.size(); ++i)
        {
            const label start = i == 0 ? 0 : gaps[i - 1].second;
            if (gaps[i].first - start > end - first)
            {
                first = start;
                end = gaps[i].first;
            }
        }
    }

    //- The mean number of walls on a line through the slices that are kept
    double wallsInside() const
    {
        return std::accumulate(
            change.begin() + first, change.begin() + max(end - 1, first), 0.0);
    }
};

} // namespace

void warnOfBlankSlices(
    const poreImage& image, const labelVector& cropStart, const label plugAxis)
{
    std::vector<sliceProfile> profiles;
    std::string causes, starts, sizes;
    double keptShare = 1, walls = 0;
    for (direction axis = 0; axis < 3; ++axis)
    {
        profiles.emplace_back(image, axis);
        sliceProfile& slices = profiles.back();
        if (plugAxis < 0 || plugAxis == axis)
        {
            slices.findRock(image.sampleShare == 1 || plugAxis >= 0);
        }
        const double kept = double(slices.end - slices.first) / image.voxels.dims[axis];
        keptShare *= kept;
        walls += slices.wallsInside() * kept;
        if (!slices.cause.empty())
        {
            causes += (causes.empty() ? "" : "; ") + slices.cause + " of "
                + vector::componentNames[axis];
        }

        // The flag counts the file's own voxels.
        const double scale = image.storedPerCube[axis];
        const auto first = label(std::ceil(scale * slices.first - 1e-6));
        starts += std::to_string(cropStart[axis] + first) + ' ';
        sizes += std::to_string(label(scale * slices.end + 1e-6) - first)
            + (axis < 2 ? " " : "");
    }
    const int dimension = cmptMin(image.voxels.dims) == 1 ? 2 : 3;
    if (!causes.empty() && walls / dimension > leastWalls * keptShare)
    {
        warn(
            image.file
            + " has blank slices, as padding, air or a container's walls would be: "
            + causes
            + ". They count in the porosity and the permeability. If they are no part "
              "of the sample, give -crop '("
            + starts + sizes + ")'.");
    }
}

} // namespace twoScale
} // namespace Foam
