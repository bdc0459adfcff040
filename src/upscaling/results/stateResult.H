// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stateResult_H
#define twoScale_stateResult_H

#include "effectiveTensors.H"
#include "stateViews.H"

namespace Foam
{
namespace twoScale
{

class imageDistribution;

//- The results of one fluid state
struct stateResult
{
    effectiveTensors tensors;

    //- What went wrong; empty if nothing did
    std::string failure;

    //- Whether alpha has come to rest. If not, a coupled problem's results are time
    //  averages.
    bool steady = true;

    label iterations = 0;

    //- The branch of a displacement that the state is on: 1 for drainage and 2 for the
    //  flood. If it is not 0, the next seven have values: see imageDistribution.H.
    label branch = 0;
    scalar trappedSaturation = 0, cornerKr = 0, cornerSaturation = 0;
    std::string slice;
    stateView middle;
    bool tellsJumps = false, inJump = false;

    //- The displacement's p2 - p1 [Pa]. It has a column of its own on a mesh, if
    //  nothing has moved the fluids since they were placed.
    bool hasEntryPressure = false;
    scalar entryPressure = 0;

    //- Take the branch, the trapped saturation, the slice and the capillary pressure
    //  from a displacement's last state, and add the flow in its corners
    void describe(const imageDistribution& displacement, const fluids& pair);
};

} // namespace twoScale
} // namespace Foam

#endif
