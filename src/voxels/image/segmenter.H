// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_segmenter_H
#define twoScale_segmenter_H

#include "coarsener.H"
#include "softEdges.H"
#include "valueSurvey.H"

#include <memory>
#include <unordered_map>

namespace Foam
{
namespace twoScale
{

//- Turns rows of values into a segmented image
class segmenter : public rowTaker
{
    const fileName file_;
    const segmentation rule_;
    const label coarsening_;
    imageLayout layout_;

    std::vector<poreImage::phase> row_;
    std::unique_ptr<coarsener> result_;
    valueSurvey survey_;
    double nOutside_ = 0;

    //- In an image of labels each value gets a code: its place in these lists. Those
    //  that the rule names come first.
    std::vector<double> values_;
    std::vector<poreImage::phase> phaseOf_;
    std::vector<char> present_, outside_;
    std::unordered_map<double, std::uint16_t> codeOf_;
    std::vector<std::uint16_t> codes_;

    //- Collects the solid's labels; null for a grey scan, which is thresholded
    std::unique_ptr<labelCollector> labels_;
    softEdges edges_;

    bool isOutside(double value) const;
    std::uint16_t code(double value);
    bool hasTooManyLabels() const;
    void takeGrey(const double* values);
    void takeLabels(label y, label z, const double* values);

    std::string describe() const;
    std::string adviseThreshold() const;
    void checkValues() const;
    void checkEdges() const;

public:
    segmenter(const fileName& file, const segmentation& rule, label coarsening);

    double bytesFor(const imageLayout& layout) const override;
    void begin(const imageLayout& layout) override;
    void take(label y, label z, const double* values) override;

    //- Give an image its voxels, labels and sizes. Refuses one that the rule does not
    //  suit.
    void finish(poreImage& image);
};

} // namespace twoScale
} // namespace Foam

#endif
