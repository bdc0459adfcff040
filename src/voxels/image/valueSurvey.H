// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_valueSurvey_H
#define twoScale_valueSurvey_H

#include "imageSink.H"

namespace Foam
{
namespace twoScale
{

//- An evenly spaced sample of an image's values. A small image is sampled whole.
class valueSurvey : public rowTaker
{
    const std::vector<double> leftOut_;
    std::vector<double> sample_;
    std::size_t width_ = 0, stride_ = 1, next_ = 0;

public:
    //- These values, and NaN, are not counted
    explicit valueSurvey(std::vector<double> leftOut) : leftOut_(std::move(leftOut)) {}

    double bytesFor(const imageLayout&) const override { return 0; }
    void begin(const imageLayout& layout) override;
    void take(label y, label z, const double* values) override;

    //- The distinct values of the sample, in ascending order
    std::vector<double> distinct() const;

    //- The threshold that parts the values into the two most distinct classes (Otsu
    //  1979). It lies midway between the classes.
    double otsu() const;
};

//- A sentence that lists some rising values, or gives their range if they are many
std::string describeValues(const std::vector<double>& values);

} // namespace twoScale
} // namespace Foam

#endif
