// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementPlan_H
#define twoScale_displacementPlan_H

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
};

} // namespace twoScale
} // namespace Foam

#endif
