// SPDX-License-Identifier: GPL-3.0-or-later

#include "cornerVolume.H"
#include "poreNetwork.H"

namespace Foam
{
namespace twoScale
{

cornerVolume::cornerVolume(const poreNetwork& network)
{
    for (int i = 0; i < network.nPores; ++i)
    {
        const crossSection::cornerWater water = network[i].section.inCorners();
        pores_.push_back(
            {network[i].volume, water.share * network[i].volume, water.curvature});
    }
}

double cornerVolume::operator()(double oil, const double curvature) const
{
    double sum = 0;
    for (auto one = pores_.begin(); one != pores_.end() && oil > 0; ++one)
    {
        const double radius = one->curvature / std::max(curvature, one->curvature);
        sum += std::min(oil / one->volume, 1.0) * one->water * radius * radius;
        oil -= one->volume;
    }
    return sum;
}

} // namespace twoScale
} // namespace Foam
