// SPDX-License-Identifier: GPL-3.0-or-later

#include "segmenter.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

labelVector blockOf(const labelVector& dims, const label factor)
{
    return {
        dims.x() > 1 ? factor : 1, dims.y() > 1 ? factor : 1,
        dims.z() > 1 ? factor : 1};
}

} // namespace

coarsener::coarsener(const fileName& file, const labelVector& dims, const label factor)
    : block_(blockOf(dims, factor))
{
    const labelVector coarse(
        dims.x() / block_.x(), dims.y() / block_.y(), dims.z() / block_.z());
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (dims[axis] > 1 && coarse[axis] < 2)
        {
            refuse(
                file,
                "has the size " + shownDims(dims) + ", too small for -coarsen "
                    + std::to_string(factor) + '.');
        }
    }
    if (timesBlock(coarse, block_) != dims)
    {
        warn(
            "-coarsen keeps the first " + shownDims(timesBlock(coarse, block_)) + " of "
            + shownDims(dims) + " voxels.");
    }
    voxels = voxelGrid<poreImage::phase>(coarse);
    ballots_.resize(factor > 1 ? std::size_t(coarse.x()) * coarse.y() : 0);
    rowsTaken_.resize(coarse.y());
}

void coarsener::take(const label y, const label z, const poreImage::phase* row)
{
    const labelVector start(0, y / block_.y(), z / block_.z());
    const label width = voxels.dims.x();
    if (ballots_.empty())
    {
        std::copy_n(row, width, &voxels(start));
        return;
    }
    if (start.y() >= voxels.dims.y() || start.z() >= voxels.dims.z())
    {
        return;
    }

    ballot* ballots = &ballots_[std::size_t(start.y()) * width];
    const bool firstRow = y % block_.y() == 0 && z % block_.z() == 0;
    for (label x = 0; x < width; ++x)
    {
        ballots[x].first = firstRow ? *row : ballots[x].first;
        for (const poreImage::phase* end = row + block_.x(); row < end; ++row)
        {
            ++ballots[x].votes[*row];
        }
    }
    if (++rowsTaken_[start.y()] < block_.y() * block_.z())
    {
        return;
    }

    // The first voxel breaks ties, which biases neither way.
    rowsTaken_[start.y()] = 0;
    poreImage::phase* result = &voxels(start);
    for (label x = 0; x < width; ++x)
    {
        const ballot& b = ballots[x];
        const label first = b.votes[poreImage::fluid1];
        const label second = b.votes[poreImage::fluid2];
        const label lead = first + second - b.votes[poreImage::solid];
        const bool open = lead != 0 ? lead > 0 : b.first != poreImage::solid;
        const bool firstWins =
            first != second ? first > second : b.first == poreImage::fluid1;
        result[x] = !open ? poreImage::solid
            : firstWins   ? poreImage::fluid1
                          : poreImage::fluid2;
        ballots[x] = ballot{};
    }
}

segmenter::segmenter(
    const fileName& file, const segmentation& rule, const label coarsening)
    : file_(file),
      rule_(rule),
      coarsening_(coarsening),
      phaseOf_(65536, poreImage::solid),
      present_(phaseOf_.size())
{
    for (label value = 0; value < label(phaseOf_.size()); ++value)
    {
        const bool pore = rule.poreValues.found(value)
            || (rule.threshold >= 0
                && (scalar(value) >= rule.threshold) == rule.poreAbove);
        phaseOf_[value] = rule.fluid1Values.found(value) ? poreImage::fluid1
            : pore                                       ? poreImage::fluid2
                                                         : poreImage::solid;
    }
}

double segmenter::bytesFor(const labelVector& dims) const
{
    // A byte for the phase, one for the label, and the rest for finding the closed
    // pores
    return 3 * voxelCount(dims) / voxelCount(blockOf(dims, coarsening_));
}

void segmenter::begin(const labelVector& dims)
{
    row_.resize(dims.x());
    result_.reset(new coarsener(file_, dims, coarsening_));
    if (rule_.threshold < 0)
    {
        labelList poreValues(rule_.poreValues);
        poreValues.append(rule_.fluid1Values);
        labels_.reset(new labelCollector(
            poreValues, result_->voxels.dims, blockOf(dims, coarsening_),
            rule_.unresolvedValue >= 0));
    }
}

void segmenter::take(const label y, const label z, const std::uint16_t* values)
{
    std::size_t* present = present_.data();
    const poreImage::phase* phaseOf = phaseOf_.data();
    std::transform(
        values, values + row_.size(), row_.begin(),
        [=](const std::uint16_t value)
        {
            present[value] = 1;
            return phaseOf[value];
        });
    result_->take(y, z, row_.data());
    if (labels_)
    {
        labels_->take(y, z, values);
    }
}

void segmenter::checkValues() const
{
    const auto nValues = std::count(present_.begin(), present_.end(), 1);
    if (rule_.threshold < 0 && nValues > 16 + rule_.poreValues.size())
    {
        refuse(
            file_,
            "is not segmented. " + describeValues(present_)
                + " Give -threshold, or segment it first.");
    }
    if (rule_.threshold < 0 && rule_.poreValues.empty())
    {
        refuse(
            file_,
            "needs -poreValue or -threshold, to tell pore from solid. "
                + describeValues(present_));
    }
    const auto check = [&](const labelList& values, const std::string& problem)
    {
        for (const label value : values)
        {
            if (value < 0 || value >= label(present_.size()) || present_[value] == 0)
            {
                refuse(
                    file_,
                    problem + ' ' + std::to_string(value) + ". "
                        + describeValues(present_));
            }
        }
    };
    check(
        rule_.poreValues,
        std::string(rule_.poreValues.size() == 1 ? "has no pore space: it " : "")
            + "has no voxel with the -poreValue");
    check(rule_.fluid1Values, "has no voxel with the -fluid1Value");
    check(
        labelList(rule_.unresolvedValue >= 0 ? 1 : 0, rule_.unresolvedValue),
        "has no voxel with the -unresolved label");
}

voxelGrid<poreImage::phase> segmenter::finish()
{
    checkValues();
    const voxelGrid<poreImage::phase>& voxels = result_->voxels;
    const auto nSolid =
        std::count(voxels.values.begin(), voxels.values.end(), poreImage::solid);

    // Held drops can take the place of a solid.
    if ((nSolid == 0 && rule_.fluid1Values.empty())
        || std::size_t(nSolid) == voxels.values.size())
    {
        refuse(
            file_,
            std::string("has no ") + (nSolid == 0 ? "solid" : "pore space")
                + " with this -poreValue or -threshold"
                + (coarsening_ > 1 ? ", after -coarsen. " : ". ")
                + describeValues(present_));
    }
    if (std::count(voxels.dims.begin(), voxels.dims.end(), 1) > 1)
    {
        refuse(
            file_,
            "has the size " + shownDims(voxels.dims)
                + ". At least two sides must be longer than one voxel.");
    }
    return std::move(result_->voxels);
}

solidLabels segmenter::labelsOf(const voxelGrid<poreImage::phase>& voxels)
{
    return labels_ ? labels_->finish([&](const std::size_t i)
                                     { return voxels.values[i] == poreImage::solid; })
                   : solidLabels();
}

} // namespace twoScale
} // namespace Foam
