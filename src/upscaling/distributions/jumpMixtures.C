// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageDistribution.H that deals with saturations within a jump

#include "displacementProgress.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

std::pair<double, double>
imageDistribution::jumpAround(const bool floods, const double amount) const
{
    const displacementModel& model = *progress_->model;
    const double least = wideJump * progress_->volume;
    std::pair<double, double> ends =
        floods ? model.flood().jumpAt(amount) : model.drainage().jumpAt(amount);
    if (ends.second - ends.first <= least || amount < ends.first + 0.5
        || amount > ends.second - 0.5)
    {
        return {amount, amount};
    }

    // A front that crosses the sample takes a little to form, and to leave.
    if (floods)
    {
        const double all = model.flood().recovery();
        ends = {
            ends.first < least ? 0 : ends.first,
            ends.second > all - least ? all : ends.second};
    }
    return ends;
}

std::vector<imageDistribution::part>
imageDistribution::mixture(const dictionary& dict) const
{
    const progress& p = *progress_;
    const double initial = oilAt(p.settings.initialSaturation);
    std::vector<part> parts;
    const std::function<void(bool, double, scalar)> add =
        [&](const bool floods, const double amount, const scalar share)
    {
        const std::pair<double, double> ends = jumpAround(floods, amount);
        if (floods && amount == 0)
        {
            add(false, initial, share);
        }
        else if (
            ends.first < ends.second
            && (floods ? p.settings.bulkFlood : p.settings.bulk))
        {
            const scalar way = (amount - ends.first) / (ends.second - ends.first);
            add(floods, ends.first, share * (1 - way));
            add(floods, ends.second, share * way);
        }
        else
        {
            parts.push_back({dict, share});
            dictionary& end = parts.back().distribution;
            const scalar saturation = saturationAt(floods ? initial - amount : amount);
            setExactly(end, "saturation", min(max(saturation, scalar(0)), scalar(1)));
            end.remove("floodState");
            if (!floods)
            {
                end.remove("flood");
            }
        }
    };
    const scalar share = p.last.floods && dict.found("floodState") ? p.floodedShare : 1;
    if (p.result.inJump || share < 1)
    {
        add(p.last.floods, p.amount, share);
    }
    if (share < 1)
    {
        add(false, 0, 1 - share);
    }
    return parts.size() > 1 ? parts : std::vector<part>();
}

} // namespace twoScale
} // namespace Foam
