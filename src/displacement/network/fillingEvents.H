// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fillingEvents_H
#define twoScale_fillingEvents_H

#include "poreNetwork.H"

namespace Foam
{
namespace twoScale
{

/*
The order in which water takes back the pores and throats that hold oil, as the
capillary pressure falls. Whatever can fill at the highest pressure is next.

- A throat fills like a piston from a water-filled pore, or snaps off.
- A pore fills from a water-filled throat. The more of its throats still hold oil, the
  later it fills. A water-wet dead end empties through its one throat.
- In 3-D water is at hand everywhere, along films. In 2-D it must come from the end at
  which it enters, through the elements that it has filled.
- Oil that has no way to the other end is trapped. Oil-wet corners keep a way open, as
  far as the voxels show.

The events are grouped into stages, at falling pressures.
*/
struct fillingEvents
{
    //- The curvature of each stage
    std::vector<double> curvatures;

    //- The stage at which each element fills: 0 if it starts with water, and one past
    //  the last if it is trapped
    std::vector<int> stageOf;

    //- Construct from the end at which water enters, the elements that hold oil, and
    //  the curvature that drainage has reached. Unless it is fed, that end is closed,
    //  and trapping is left to the voxels.
    fillingEvents(
        const poreNetwork& network, poreNetwork::end source,
        const std::vector<bool>& oil, double curvature, bool fed);

    //- The stage of an element that is trapped
    int never() const { return int(curvatures.size()); }

    //- The first stage at or below a curvature, or else the last of all
    int stageAt(double curvature) const;
};

} // namespace twoScale
} // namespace Foam

#endif
