// SPDX-License-Identifier: GPL-3.0-or-later

#include "segmenter.H"
#include "input.H"
#include "untrapped.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- An image with more values than this, beyond those of its pores, is taken for a grey
//  scan. The limit leaves room for a rock's minerals, and lies far below the 256 levels
//  of 8 bits.
const std::size_t mostLabels = 16;

} // namespace

segmenter::segmenter(
    const fileName& file, const segmentation& rule, const label coarsening)
    : file_(file),
      rule_(rule),
      coarsening_(coarsening),
      survey_(rule.outsideValues)
{
    for (const labelList* named : {&rule.poreValues, &rule.fluid1Values})
    {
        for (const label value : *named)
        {
            code(value);
        }
    }
}

double segmenter::bytesFor(const imageLayout& layout) const
{
    // Each voxel takes a byte for its phase, one for its label, and one for finding the
    // closed pores.
    return 3
        * max(voxelCount(layout.size) / voxelCount(layout.block(coarsening_)),
              cmptProduct(layout.nCubes(coarsening_)));
}

void segmenter::begin(const imageLayout& layout)
{
    layout_ = layout;
    row_.resize(layout.size.x());
    codes_.resize(row_.size());
    survey_.begin(layout);
    result_.reset(new coarsener(file_, layout, coarsening_));
    if (!rule_.thresholds())
    {
        labels_.reset(new labelCollector(
            identity(label(values_.size())), result_->voxels.dims,
            layout.block(coarsening_), rule_.unresolvedValue >= 0));
    }
}

bool segmenter::isOutside(const double value) const
{
    return std::isnan(value)
        || std::count(rule_.outsideValues.begin(), rule_.outsideValues.end(), value)
        > 0;
}

bool segmenter::hasTooManyLabels() const
{
    return values_.size()
        > mostLabels + rule_.poreValues.size() + rule_.fluid1Values.size();
}

std::uint16_t segmenter::code(const double value)
{
    // NaN equals nothing, and so cannot be a key.
    const double key = std::isnan(value) ? VGREAT : value;
    const auto known = codeOf_.find(key);
    if (known != codeOf_.end() || hasTooManyLabels())
    {
        return known != codeOf_.end() ? known->second : 0;
    }
    const auto isIn = [&](const labelList& list)
    { return std::count(list.begin(), list.end(), value) > 0; };
    values_.push_back(value);
    phaseOf_.push_back(
        isIn(rule_.fluid1Values)     ? poreImage::fluid1
            : isIn(rule_.poreValues) ? poreImage::fluid2
                                     : poreImage::solid);
    present_.push_back(0);
    outside_.push_back(isOutside(value) ? 1 : 0);
    return codeOf_[key] = std::uint16_t(values_.size() - 1);
}

void segmenter::takeGrey(const double* values)
{
    for (std::size_t x = 0; x < row_.size(); ++x)
    {
        const bool outside = isOutside(values[x]);
        nOutside_ += outside ? 1 : 0;
        row_[x] = !outside && (values[x] >= rule_.threshold) == rule_.poreAbove
            ? poreImage::fluid2
            : poreImage::solid;
        for (std::size_t named = 0; named < values_.size(); ++named)
        {
            row_[x] = values[x] == values_[named] ? phaseOf_[named] : row_[x];
            present_[named] = values[x] == values_[named] ? char(1) : present_[named];
        }
    }
}

void segmenter::takeLabels(const label y, const label z, const double* values)
{
    for (std::size_t start = 0, end = 0; start < row_.size(); start = end)
    {
        for (++end; end < row_.size() && values[end] == values[start];)
        {
            ++end;
        }
        const std::uint16_t run = code(values[start]);
        std::fill_n(&codes_[start], end - start, run);
        std::fill_n(&row_[start], end - start, phaseOf_[run]);
        present_[run] = 1;
        nOutside_ += outside_[run] != 0 ? double(end - start) : 0;
    }
    labels_->take(y, z, codes_.data());
    if (values_.size() > 2)
    {
        edges_.take(z, codes_, values_);
    }
}

void segmenter::take(const label y, const label z, const double* values)
{
    survey_.take(y, z, values);
    if (!hasTooManyLabels())
    {
        labels_ ? takeLabels(y, z, values) : takeGrey(values);
        result_->take(y, z, row_.data());
    }
}

std::string segmenter::describe() const
{
    std::vector<double> values(survey_.distinct());
    for (std::size_t i = 0; i < values_.size() && !hasTooManyLabels(); ++i)
    {
        const auto place = std::lower_bound(values.begin(), values.end(), values_[i]);
        const bool missed = present_[i] != 0 && !std::isnan(values_[i])
            && (place == values.end() || *place != values_[i]);
        if (missed)
        {
            values.insert(place, values_[i]);
        }
    }
    return describeValues(values);
}

std::string segmenter::adviseThreshold() const
{
    return " Give -threshold " + shown(survey_.otsu())
        + ", which is what '-threshold otsu' finds; add -poreAbove if the pores are "
          "the bright part.";
}

void segmenter::checkValues() const
{
    if (hasTooManyLabels())
    {
        refuse(
            file_,
            "is not segmented, or has soft edges. " + describe() + adviseThreshold());
    }
    if (!rule_.thresholds() && rule_.poreValues.empty())
    {
        refuse(
            file_,
            "needs -poreValue or -threshold, to tell pore from solid. " + describe());
    }
    const auto check = [&](const labelList& values, const std::string& problem)
    {
        for (const label value : values)
        {
            const auto known = codeOf_.find(value);
            if (known == codeOf_.end() || present_[known->second] == 0)
            {
                refuse(
                    file_,
                    problem + ' ' + shownValue(value) + ". " + describe()
                        + " Give one of them, or -threshold.");
            }
        }
    };
    check(
        rule_.poreValues,
        std::string(rule_.poreValues.size() == 1 ? "has no pore space: it " : "")
            + "has no voxel with the -poreValue");
    check(rule_.fluid1Values, "has no voxel with the -fluid1Value");
    if (rule_.unresolvedValue >= 0)
    {
        check(
            labelList(1, rule_.unresolvedValue),
            "has no voxel with the -unresolved label");
    }
    if (!rule_.outsideValues.empty() && nOutside_ == 0)
    {
        refuse(file_, "has no voxel with the -outsideValue. " + describe());
    }
}

void segmenter::checkEdges() const
{
    std::string soft;
    const std::vector<std::uint16_t> codes(edges_.codes());
    for (const std::uint16_t edge : codes)
    {
        // A user who has named such a value as pore space or unresolved needs no
        // warning.
        if (phaseOf_[edge] != poreImage::solid
            || values_[edge] == rule_.unresolvedValue)
        {
            return;
        }
        soft += (soft.empty() ? "" : ", ") + shownValue(values_[edge]);
    }
    const std::string finding = "has soft edges: " + soft
        + " lie only between other values, and would count as solid.";

    // One or two such values may be real coatings. More are taken for smoothing.
    const std::size_t maxCoatings = 2;
    if (codes.size() > maxCoatings)
    {
        refuse(file_, finding + adviseThreshold());
    }
    if (!codes.empty())
    {
        warn(
            file_ + ' ' + finding
            + " That is right for a coating. If they come from smoothing, give "
              "-threshold in place of -poreValue.");
    }
}

void segmenter::finish(poreImage& image)
{
    const untrapped quiet;
    checkValues();
    checkEdges();
    voxelGrid<poreImage::phase>& voxels = result_->voxels;
    const auto nSolid =
        std::count(voxels.values.begin(), voxels.values.end(), poreImage::solid);

    // An image of two fluids needs no solid, as drops that are held in place can resist
    // the flow.
    if ((nSolid == 0 && rule_.fluid1Values.empty())
        || std::size_t(nSolid) == voxels.values.size())
    {
        refuse(
            file_,
            std::string("has no ") + (nSolid == 0 ? "solid" : "pore space")
                + " with this -poreValue or -threshold"
                + (coarsening_ > 1 ? ", after -coarsen. " : ". ") + describe()
                + (rule_.thresholds() ? adviseThreshold() : ""));
    }
    if (std::count(voxels.dims.begin(), voxels.dims.end(), 1) > 1)
    {
        refuse(
            file_,
            "has the size " + shownDims(voxels.dims)
                + ". At least two sides must be longer than one voxel.");
    }
    if (nOutside_ > 0 && rule_.outsideValues.empty())
    {
        warn(file_ + " holds NaN or a mask, which is taken to lie outside the sample.");
    }

    if (labels_)
    {
        image.labels = labels_->finish(
            [&](const std::size_t i) { return voxels.values[i] == poreImage::solid; });
        for (label& value : image.labels.values)
        {
            value = mag(values_[value]) < labelMax ? label(std::lround(values_[value]))
                                                   : -1;
        }
        image.labels.index =
            layout_.inCubes(std::move(image.labels.index), coarsening_);
    }
    image.voxels = layout_.inCubes(std::move(voxels), coarsening_);
    image.voxelSize = layout_.unit * layout_.shortestSide() * coarsening_;
    for (direction i = 0; i < 3; ++i)
    {
        const direction stored = layout_.axis[i];
        const label block = layout_.block(coarsening_)[stored];
        image.storedPerCube[i] =
            scalar(layout_.size[stored] - layout_.size[stored] % block)
            / image.voxels.dims[i];
    }
    image.sampleShare = 1 - nOutside_ / voxelCount(layout_.size);
}

} // namespace twoScale
} // namespace Foam
