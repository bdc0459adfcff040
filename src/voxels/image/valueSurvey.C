// SPDX-License-Identifier: GPL-3.0-or-later

#include "valueSurvey.H"
#include "text.H"
#include "untrapped.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

void valueSurvey::begin(const imageLayout& layout)
{
    // A sample of about this size is ample for a threshold, and quick to sort.
    const double sampleSize = 1e6;

    // The stride is raised until it shares no factor with the width, so that it visits
    // all columns.
    width_ = layout.size.x();
    stride_ = std::size_t(voxelCount(layout.size) / sampleSize) + 1;
    for (std::size_t factor = 2; stride_ > 1 && factor <= stride_; ++factor)
    {
        if (stride_ % factor == 0 && width_ % factor == 0)
        {
            ++stride_;
            factor = 1;
        }
    }
}

void valueSurvey::take(label, label, const double* values)
{
    for (; next_ < width_; next_ += stride_)
    {
        const double value = values[next_];
        if (std::isfinite(value)
            && std::count(leftOut_.begin(), leftOut_.end(), value) == 0)
        {
            sample_.push_back(value);
        }
    }
    next_ -= width_;
}

std::vector<double> valueSurvey::distinct() const
{
    std::vector<double> values(sample_);
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

double valueSurvey::otsu() const
{
    const untrapped quiet;
    std::vector<double> values(sample_);
    for (double& value : values)
    {
        const auto colour = std::int64_t(
            value >= firstColour && value < firstColour + 0x1000000
                ? value - firstColour
                : -1);
        value = colour < 0
            ? value
            : brightness(
                double(colour >> 16), double(colour >> 8 & 255), double(colour & 255));
    }
    std::sort(values.begin(), values.end());
    const double total = std::accumulate(values.begin(), values.end(), 0.0);
    const auto count = double(values.size());
    double below = 0, best = 0, threshold = values.empty() ? 0 : values[0];
    for (std::size_t i = 1; i < values.size(); ++i)
    {
        below += values[i - 1];
        const auto n = double(i);
        const double between =
            n * (count - n) * sqr(below / n - (total - below) / (count - n));
        if (values[i] > values[i - 1] && between > best)
        {
            best = between;
            threshold = (values[i - 1] + values[i]) / 2;
        }
    }
    return threshold;
}

std::string describeValues(const std::vector<double>& values)
{
    // A longer list would not be read at a glance.
    const std::size_t maxListed = 16;
    if (values.size() > maxListed)
    {
        return "The image holds " + std::to_string(values.size()) + " values from "
            + shownValue(values.front()) + " to " + shownValue(values.back()) + '.';
    }
    std::string text;
    for (const double value : values)
    {
        text += (text.empty() ? "" : ", ") + shownValue(value);
    }
    return "The image holds the values " + text + '.';
}

} // namespace twoScale
} // namespace Foam
