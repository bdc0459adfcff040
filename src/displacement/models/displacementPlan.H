// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementPlan_H
#define twoScale_displacementPlan_H

#include "cornerVolume.H"
#include "wettability.H"

namespace Foam
{
namespace twoScale
{

//- What a displacement is to do. "Water" is the fluid that wets in drainage.
struct displacementPlan
{
    //- The sides by which drainage and the flood enter, as 2 axis + end in the image's
    //  storage axes; -1 if there is no such inlet. Oil leaves opposite the flood's.
    int inlet = -1, floodInlet = -1;

    //- Whether each branch has bulk states, with no layer at an inlet. Its inlet then
    //  only gives the axis.
    bool bulk = false, bulkFlood = false;

    wettability walls;

    //- The oil with which the flood begins, in voxels; negative if there is no flood
    double initialOil = -1;

    //- The water in corners that the elements do not resolve, if it is to count. The
    //  elements that hold the initial oil then have that much more volume.
    const cornerVolume* corners = nullptr;
};

} // namespace twoScale
} // namespace Foam

#endif
