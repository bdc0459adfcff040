// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreImage.H"
#include "input.H"
#include "segmenter.H"
#include "voxelClusters.H"

#include <algorithm>
#include <deque>

namespace Foam
{
namespace twoScale
{

namespace
{

template<class Type, class Visitor>
void forEachRow(const voxelGrid<Type>& grid, const Visitor& visit)
{
    forEachVoxel(
        labelVector(1, grid.dims.y(), grid.dims.z()),
        [&](const labelVector& at) { visit(at.y(), at.z(), &grid(at)); });
}

template<class Type>
voxelGrid<Type> refined(const voxelGrid<Type>& grid, const labelVector& block)
{
    voxelGrid<Type> fine(timesBlock(grid.dims, block));
    forEachVoxel(
        fine.dims,
        [&](const labelVector& at)
        {
            fine(at) = grid(labelVector(
                at.x() / block.x(), at.y() / block.y(), at.z() / block.z()));
        });
    return fine;
}

voxelMask
maskOf(const imageSlab& slab, const std::uint8_t* bytes, const std::uint8_t value)
{
    voxelMask result(slab);
    const std::size_t layer = std::size_t(slab.size[0]) * slab.size[1];
    for (int z = 0; z < slab.nLayers; ++z)
    {
        result.setLayer(z, bytes + z * layer, value);
    }
    return result;
}

[[noreturn]] void refuseClosed(const fileName& file)
{
    refuse(
        file,
        "has a pore space that does not percolate in any direction: no path leads "
        "through it, so its permeability is zero. Check what is pore and what is "
        "solid, and the resolution.");
}

//- Give a pore its number, and find the axes along which it percolates: it
//  touches both faces, or, if periodic, meets itself in another period.
Vector<bool> floodPore(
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
            const bool unvisited = pore(to) == 0;
            if (unvisited)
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
                    period(to)[i] = unvisited ? reached[i] : period(to)[i];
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
    : file(source)
{
    segmenter rows(file, rule, 1);
    imageLayout layout(image.dims);
    layout.spacing = vector::one;
    rows.begin(layout);
    forEachRow(
        image,
        [&](const label y, const label z, const std::uint16_t* values) {
            rows.take(
                y, z, std::vector<double>(values, values + image.dims.x()).data());
        });
    rows.finish(*this);
}

poreImage::poreImage(
    const imageRequest& request, const segmentation& rule, const label coarsening)
    : file(request.file)
{
    imageRequest informed(request);
    informed.byBrightness = rule.thresholds();
    informed.labels = rule.poreValues;
    informed.labels.append(rule.fluid1Values);
    segmenter rows(file, rule, coarsening);
    imageSink sink(informed, rows);
    readAnyFormat(sink);
    sink.finish();
    rows.finish(*this);
    unresolved = rule.unresolvedValue < 0 ? 0 : labels.indexOf(rule.unresolvedValue);
}

std::size_t poreImage::nPores() const
{
    return voxels.values.size()
        - std::count(voxels.values.begin(), voxels.values.end(), solid);
}

scalar poreImage::unresolvedShare() const
{
    const std::vector<std::uint8_t>& index = labels.index.values;
    return unresolved == 0
        ? 0
        : scalar(std::count(index.begin(), index.end(), unresolved)) / sampleVolume();
}

void poreImage::coarsen(const label factor)
{
    imageLayout layout(voxels.dims);
    layout.spacing = vector::one;
    coarsener rows(file, layout, factor);
    forEachRow(
        voxels,
        [&](const label y, const label z, const phase* row) { rows.take(y, z, row); });
    voxels = std::move(rows.voxels);
    voxelSize *= factor;
}

void poreImage::refine(const label factor)
{
    const labelVector block(
        isFlat(0) ? 1 : factor, isFlat(1) ? 1 : factor, isFlat(2) ? 1 : factor);
    const double count = voxelCount(voxels.dims) * voxelCount(block);
    checkCapacity(
        file, "the image after -refine", cmptMax(voxels.dims) * double(factor),
        2 * count);
    voxels = refined(voxels, block);
    labels.index = refined(labels.index, block);
    voxelSize /= factor;
}

void poreImage::checkPeriodic(const std::string& cure) const
{
    for (direction axis = 0; axis < 3; ++axis)
    {
        const label size = voxels.dims[axis];
        std::vector<double> differing(size);
        forEachRow(
            voxels,
            [&](const label y, const label z, const phase* row)
            {
                labelVector next(0, y, z);
                const label here = next[axis];
                next[axis] = (here + 1) % size;
                const phase* nextRow = &voxels(next);
                for (label x = 0; x < voxels.dims.x(); ++x)
                {
                    const phase beyond =
                        axis == 0 ? row[x + 1 < size ? x + 1 : 0] : nextRow[x];
                    if ((row[x] == solid) != (beyond == solid))
                    {
                        ++differing[axis == 0 ? x : here];
                    }
                }
            });
        const double slice = voxelCount(voxels.dims) / size;

        // In a periodic image, opposite faces differ about as much as neighbouring
        // slices do. They may differ by this factor times the worst inner pair, plus
        // this share of their area. Larger allowances would refuse fewer periodic
        // images by chance, but pass more that are not periodic.
        const double mismatchFactor = 1.5, mismatchShare = 0.03;
        if (size > 1
            && differing.back() > mismatchFactor
                        * (*std::max_element(differing.begin(), differing.end() - 1))
                    + mismatchShare * slice)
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
                floodPore(voxels, at, ++result.nKept, false, result.pore, unused);
            }
        });
    return result;
}

voxelMask poreImage::mask(const imageSlab& slab, const phase wanted) const
{
    return maskOf(
        slab, reinterpret_cast<const std::uint8_t*>(voxels.values.data()), wanted);
}

voxelMask poreImage::poreMask(const imageSlab& slab) const
{
    return mask(slab, fluid1).with(mask(slab, fluid2));
}

voxelMask poreImage::unresolvedMask(const imageSlab& slab) const
{
    return unresolved == 0 ? voxelMask(slab)
                           : maskOf(slab, labels.index.values.data(), unresolved);
}

poreImage::connectivity poreImage::keepSpanningPores(const bool periodic)
{
    const imageSlab slab(voxels.dims, periodic);
    const voxelMask pores(poreMask(slab).with(unresolvedMask(slab)));
    const voxelClusters clusters(pores);
    connectivity result;
    result.nKept = label(clusters.nSpanning());
    result.nDropped = label(clusters.nClosed());
    if (result.nKept == 0)
    {
        refuseClosed(file);
    }
    for (direction axis = 0; axis < 3; ++axis)
    {
        result.percolates[axis] = clusters.open().reaches(axis);
    }
    pores.without(clusters.spanning(result.percolates))
        .forEach(
            [&](const voxelPlace& at, voxelAddress)
            {
                const std::size_t i =
                    (std::size_t(at[2]) * slab.size[1] + at[1]) * slab.size[0] + at[0];
                voxels.values[i] = solid;
                if (unresolved != 0)
                {
                    labels.index.values[i] = 0;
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
                const Vector<bool> open = floodPore(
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
        refuseClosed(file);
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
