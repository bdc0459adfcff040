// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cornerVolume_H
#define twoScale_cornerVolume_H

#include <vector>

namespace Foam
{
namespace twoScale
{

struct poreNetwork;

/*
The water in corners that are narrower than a voxel, which an image or a mesh shows as
oil. Each pore has the share of such water that its section has, in the corners that
crossSection.H lets conduct. Oil is taken to hold the widest pores.
*/
class cornerVolume
{
    //- A pore's volume, its corners' water while that is a voxel wide, and the
    //  curvature above which it is narrower
    struct pore
    {
        double volume, water, curvature;
    };
    std::vector<pore> pores_;

public:
    explicit cornerVolume(const poreNetwork& network);

    //- The water within so many voxels of oil, at a curvature in 1/voxel
    double operator()(double oil, double curvature) const;
};

} // namespace twoScale
} // namespace Foam

#endif
