// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_inscribedSpheres_H
#define twoScale_inscribedSpheres_H

#include "voxelNumbering.H"

#include <cmath>

namespace Foam
{
namespace twoScale
{

//- A radius on a ladder whose steps are half a per cent. Stage 0 is the largest,
//  so that a non-wetting fluid takes the stages in their order.
using fillStage = std::uint16_t;

//- The ladder's top, in voxels, and its step in the radius's logarithm. A finer step
//  would resolve pressures better, but need more stages.
const int radiusOfStageZero = 65536;
const double logRadiusStep = 0.005;

const int nFillStages = 4096;

//- The stage of a voxel that no sphere reaches
const fillStage neverFilled = nFillStages - 1;

//- A stage's radius, in voxels
inline double radiusOf(const int stage)
{
    return radiusOfStageZero * std::exp(-logRadiusStep * stage);
}

inline fillStage stageOfRadius(const double radius)
{
    const double stage =
        std::round(std::log(radiusOfStageZero / radius) / logRadiusStep);
    return fillStage(std::min(std::max(stage, 0.0), neverFilled - 1.0));
}

/*
The largest sphere that can be centred in each pore voxel; in 2-D, the circle.

A sphere may hold no solid voxel's centre. On the pore space's medial axis its own
centre is sought on a lattice three times finer than the image, so that a throat's
radius does not depend on how it lies between the voxels.
*/
struct inscribedSpheres
{
    //- The squared radius of the sphere about the voxel's own centre
    largeArray<int> squaredRadius;

    //- The stage of the largest sphere whose centre lies in the voxel
    largeArray<fillStage> stage;

    //- Both arrays get the ghosts' values too. Collective.
    explicit inscribedSpheres(const voxelNumbering& pores);
};

} // namespace twoScale
} // namespace Foam

#endif
