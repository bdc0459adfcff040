// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreImage.H"
#include "input.H"

#include <algorithm>
#include <deque>

namespace Foam
{
namespace twoScale
{

namespace
{

labelVector timesBlock(const labelVector& at, const labelVector& block)
{
    return {at.x() * block.x(), at.y() * block.y(), at.z() * block.z()};
}

//- Give a pore its number, and find the axes along which it percolates: it
//  touches both faces, or, if periodic, meets itself in another period.
Vector<bool> explore(
    const voxelGrid<poreImage::phase>& voxels, const labelVector& seed,
    const label number, const bool periodic, voxelGrid<label>& pore,
    voxelGrid<Vector<std::int8_t>>& period)
{
    Vector<bool> winds(false, false, false);
    FixedList<bool, 6> touches(false);
    std::deque<labelVector> pending(1, seed);
    pore(seed) = number;
    for (; !pending.empty(); pending.pop_front())
    {
        const labelVector from = pending.front();
        for (label side = 0; side < 6; ++side)
        {
            const direction axis = side / 2;
            const label size = voxels.dims[axis];
            const label step = side % 2 == 0 ? -1 : 1;
            labelVector to = from;
            to[axis] += step;
            const bool leaves = to[axis] < 0 || to[axis] == size;
            touches[side] = touches[side] || (leaves && size > 1);
            to[axis] -= leaves ? step * size : 0;
            if ((leaves && (!periodic || size == 1)) || voxels(to) == poreImage::solid)
            {
                continue;
            }
            const bool fresh = pore(to) == 0;
            if (fresh)
            {
                pore(to) = number;
                pending.push_back(to);
            }
            if (periodic)
            {
                Vector<std::int8_t> reached = period(from);
                reached[axis] = std::int8_t(reached[axis] + (leaves ? step : 0));
                for (direction i = 0; i < 3; ++i)
                {
                    period(to)[i] = fresh ? reached[i] : period(to)[i];
                    winds[i] = winds[i] || period(to)[i] != reached[i];
                }
            }
        }
    }
    return periodic ? winds
                    : Vector<bool>(
                        touches[0] && touches[1], touches[2] && touches[3],
                        touches[4] && touches[5]);
}

} // namespace

poreImage::poreImage(
    const fileName& source, const voxelGrid<std::uint16_t>& image,
    const segmentation& rule)
    : poreImage(source, image.dims)
{
    const std::vector<std::size_t> counts = histogram(image);
    const auto nValues = std::count_if(
        counts.begin(), counts.end(), [](const std::size_t n) { return n > 0; });
    if (rule.threshold < 0 && nValues > 16 + rule.poreValues.size())
    {
        refuse(
            file,
            "is not segmented. " + describeValues(image)
                + " Give -threshold, or segment it first.");
    }
    if (rule.threshold < 0 && rule.poreValues.empty())
    {
        refuse(
            file,
            "needs -poreValue or -threshold, to tell pore from solid. "
                + describeValues(image));
    }

    std::vector<phase> phaseOf(counts.size(), solid);
    for (std::size_t value = 0; rule.threshold >= 0 && value < counts.size(); ++value)
    {
        phaseOf[value] =
            (scalar(value) >= rule.threshold) == rule.poreAbove ? fluid2 : solid;
    }
    const auto assign =
        [&](const labelList& values, const phase meaning, const std::string& option)
    {
        for (const label value : values)
        {
            if (value < 0 || value >= label(counts.size()) || counts[value] == 0)
            {
                refuse(
                    file,
                    "has no voxel with the " + option + ' ' + std::to_string(value)
                        + ". " + describeValues(image));
            }
            phaseOf[value] = meaning;
        }
    };
    assign(rule.poreValues, fluid2, "-poreValue");
    assign(rule.fluid1Values, fluid1, "-fluid1Value");
    std::transform(
        image.values.begin(), image.values.end(), voxels.values.begin(),
        [&](const std::uint16_t value) { return phaseOf[value]; });

    if (nPores() == 0 || nPores() == voxels.values.size())
    {
        refuse(
            file,
            std::string("has no ") + (nPores() == 0 ? "pore space" : "solid")
                + " with this -poreValue or -threshold. " + describeValues(image));
    }
    if (std::count(voxels.dims.begin(), voxels.dims.end(), 1) > 1)
    {
        refuse(
            file,
            "has the size " + shownDims(voxels.dims)
                + ". At least two sides must be longer than one voxel.");
    }
}

std::size_t poreImage::nPores() const
{
    return voxels.values.size()
        - std::count(voxels.values.begin(), voxels.values.end(), solid);
}

void poreImage::coarsen(const label factor)
{
    labelVector block(Zero), dims(Zero);
    for (direction axis = 0; axis < 3; ++axis)
    {
        block[axis] = isFlat(axis) ? 1 : factor;
        dims[axis] = voxels.dims[axis] / block[axis];
        if (!isFlat(axis) && dims[axis] < 2)
        {
            refuse(
                file,
                "has the size " + shownDims(voxels.dims) + ", too small for -coarsen "
                    + std::to_string(factor) + '.');
        }
    }
    if (timesBlock(dims, block) != voxels.dims)
    {
        warn(
            "-coarsen keeps the first " + shownDims(timesBlock(dims, block)) + " of "
            + shownDims(voxels.dims) + " voxels.");
    }

    voxelGrid<phase> coarse(dims);
    forEachVoxel(
        dims,
        [&](const labelVector& at)
        {
            const labelVector corner = timesBlock(at, block);
            label votes[3] = {};
            forEachVoxel(
                block,
                [&](const labelVector& offset) { ++votes[voxels(corner + offset)]; });
            // The first voxel breaks ties, which biases neither way.
            const phase first = voxels(corner);
            const bool open = 2 * (votes[fluid1] + votes[fluid2] - votes[solid])
                    + (first == solid ? -1 : 1)
                > 0;
            coarse(at) = !open ? solid
                : 2 * (votes[fluid1] - votes[fluid2]) + (first == fluid1 ? 1 : -1) > 0
                ? fluid1
                : fluid2;
        });
    voxels = std::move(coarse);
}

void poreImage::refine(const label factor)
{
    const labelVector block(
        isFlat(0) ? 1 : factor, isFlat(1) ? 1 : factor, isFlat(2) ? 1 : factor);
    const double count = voxelCount(voxels.dims) * voxelCount(block);
    checkCapacity(file, "the image after -refine", count, 8 * count);
    voxelGrid<phase> fine(timesBlock(voxels.dims, block));
    forEachVoxel(
        fine.dims,
        [&](const labelVector& at)
        {
            fine(at) = voxels(labelVector(
                at.x() / block.x(), at.y() / block.y(), at.z() / block.z()));
        });
    voxels = std::move(fine);
}

void poreImage::checkPeriodic(const std::string& cure) const
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        const label size = voxels.dims[axis];
        std::vector<double> differing(size);
        forEachVoxel(
            voxels.dims,
            [&](const labelVector& at)
            {
                labelVector next = at;
                next[axis] = at[axis] + 1 == size ? 0 : at[axis] + 1;
                differing[at[axis]] +=
                    (voxels(at) == solid) != (voxels(next) == solid) ? 1 : 0;
            });
        const double slice = voxelCount(voxels.dims) / size;
        if (size > 1
            && differing.back()
                > 1.5 * (*std::max_element(differing.begin(), differing.end() - 1))
                    + 0.03 * slice)
        {
            refuse(
                file,
                std::string("is not periodic: its opposite faces along ")
                    + vector::componentNames[axis] + " do not match in "
                    + shown(100 * differing.back() / slice, 2) + " % of their area. "
                    + cure);
        }
    }
}

poreImage::connectivity poreImage::pieces() const
{
    connectivity result;
    result.pore = voxelGrid<label>(voxels.dims, 0);
    voxelGrid<Vector<std::int8_t>> unused;
    forEachVoxel(
        voxels.dims,
        [&](const labelVector& at)
        {
            if (voxels(at) != solid && result.pore(at) == 0)
            {
                explore(voxels, at, ++result.nKept, false, result.pore, unused);
            }
        });
    return result;
}

poreImage::connectivity poreImage::dropClosedPores(const bool periodic)
{
    connectivity result;
    result.pore = voxelGrid<label>(voxels.dims, 0);
    voxelGrid<Vector<std::int8_t>> period(
        periodic ? voxels.dims : labelVector(Zero), Vector<std::int8_t>(0, 0, 0));
    std::vector<label> keptAs(1, 0);
    forEachVoxel(
        voxels.dims,
        [&](const labelVector& at)
        {
            if (voxels(at) != solid && result.pore(at) == 0)
            {
                const Vector<bool> open = explore(
                    voxels, at, label(keptAs.size()), periodic, result.pore, period);
                const bool kept = open.x() || open.y() || open.z();
                keptAs.push_back(kept ? ++result.nKept : 0);
                result.nDropped += kept ? 0 : 1;
                for (direction i = 0; i < 3; ++i)
                {
                    result.percolates[i] = result.percolates[i] || open[i];
                }
            }
        });
    if (result.nKept == 0)
    {
        refuse(
            file,
            "has a pore space that does not percolate in any direction, so its "
            "permeability is zero. Check what is pore and what is solid, and the "
            "resolution.");
    }
    for (std::size_t i = 0; i < voxels.values.size(); ++i)
    {
        result.pore.values[i] = keptAs[result.pore.values[i]];
        voxels.values[i] = result.pore.values[i] == 0 ? solid : voxels.values[i];
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
