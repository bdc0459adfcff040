// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreImage.H"
#include "components.H"
#include "input.H"
#include "segmenter.H"
#include "voxelClusters.H"

#include <algorithm>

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

//- Each pore voxel's pore, numbered from 1 in the order of their first voxels
voxelGrid<label> numberPores(
    const voxelGrid<poreImage::phase>& voxels, const bool periodic, label& count)
{
    // The pore voxels are the nodes, and a voxel holds its node's number plus 1.
    voxelGrid<label> pore(voxels.dims, 0);
    int nNodes = 0;
    for (std::size_t i = 0; i < voxels.values.size(); ++i)
    {
        pore.values[i] = voxels.values[i] == poreImage::solid ? 0 : ++nNodes;
    }

    components parts(nNodes);
    forEachVoxel(
        voxels.dims,
        [&](const labelVector& at)
        {
            for (direction axis = 0; axis < 3 && pore(at) > 0; ++axis)
            {
                labelVector next = at;
                next[axis] = (at[axis] + 1) % voxels.dims[axis];
                if ((periodic || next[axis] > 0) && pore(next) > 0)
                {
                    parts.join(int(pore(at) - 1), int(pore(next) - 1));
                }
            }
        });
    const std::vector<int> part = parts.numbered();
    for (label& number : pore.values)
    {
        number = number > 0 ? part[number - 1] + 1 : 0;
    }
    count = countParts(part);
    return pore;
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
    result.pore = numberPores(voxels, false, result.nKept);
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
    connectivity result = keepSpanningPores(periodic);
    result.pore = numberPores(voxels, periodic, result.nKept);
    return result;
}

} // namespace twoScale
} // namespace Foam
