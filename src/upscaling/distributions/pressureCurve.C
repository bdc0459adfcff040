// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageDistribution.H that gives the capillary pressure and its jumps

#include "displacementProgress.H"

namespace Foam
{
namespace twoScale
{

scalar imageDistribution::curvatureOf(const double perVoxel, const bool floods) const
{
    const displacementSettings& settings = progress_->settings;
    const wallCosines& floor = settings.walls.rest;
    return (settings.firstWets ? 1 : -1)
        * (perVoxel / medium_.voxelSize
           + etching::curvature(
               medium_.depth, floods ? floor.touched : floor.drainage));
}

bool imageDistribution::isInJump() const
{
    const progress& p = *progress_;
    const std::pair<double, double> ends = p.last.floods
        ? p.model->flood().jumpAt(p.amount)
        : p.model->drainage().jumpAt(p.amount);
    return ends.second - ends.first > wideJump * p.volume && p.amount > ends.first + 0.5
        && p.amount < ends.second - 0.5;
}

std::vector<displacementResult> imageDistribution::pressureCurve() const
{
    const progress& p = *progress_;
    std::vector<displacementResult> points;
    const auto add = [&](const bool floods, const double from, const double to,
                         const double curvature)
    {
        const auto addPoint = [&](const double elements)
        {
            points.emplace_back();
            points.back().branch = floods ? 2 : 1;
            points.back().saturation =
                saturationAt(p.withoutCorners(elements, curvature));
            points.back().curvature = curvatureOf(curvature, floods);
        };
        if (points.empty() || mag(to - from) > wideJump * p.volume)
        {
            addPoint(from);
        }
        addPoint(to);
    };
    for (const branchOrder::step& one : p.model->drainage().steps())
    {
        add(false, one.from, one.to, one.curvature);
    }
    if (p.settings.initialSaturation >= 0)
    {
        const floodOrder& flood = p.model->flood();
        add(true, p.initialOil, p.initialOil,
            p.model->drainage().curvature(p.initialOil));
        const double residual = p.initialOil - flood.recovery();
        const std::vector<branchOrder::step> steps(flood.steps());
        for (auto one = steps.rbegin(); one != steps.rend(); ++one)
        {
            add(true, residual + one->to, residual + one->from, one->curvature);
        }
    }
    return points;
}

displacementResult imageDistribution::breakthrough() const
{
    const drainageOrder& drainage = progress_->model->drainage();
    const double oil = drainage.breakthrough(), curvature = drainage.curvature(oil);
    displacementResult point;
    point.branch = oil > 0 ? 1 : 0;
    point.saturation = saturationAt(progress_->withoutCorners(oil, curvature));
    point.curvature = curvatureOf(curvature, false);
    return point;
}

} // namespace twoScale
} // namespace Foam
