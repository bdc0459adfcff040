// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_floodOptions_H
#define twoScale_floodOptions_H

#include "preparedImage.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- The flags of -boundary inletOutlet. Fluid 1 is the water.
struct floodOptions
{
    //- The axis of the flood; -1 for a plug's axis, or else the first that percolates
    label axis = -1;

    bool injectsWater = false;
    scalar mu1 = 1e-3, mu2 = 2e-3, sigma = 0.03;

    //- The injection, as either a capillary number or a rate in m^3/s; the other is 0.
    //  The capillary number is mu u/sigma, of the injected fluid at the inlet.
    scalar capillaryNumber = 1e-6, rate = 0;

    scalar poreVolumes = 1;
    bool toBreakthrough = false;

    //- The contact angle in degrees through the water, and the angles of the labels
    //  that have their own
    scalar angle = 45;
    std::map<label, scalar> mineralAngles;

    static void declare();

    //- Read the flags. With another boundary, only warn of those that were given.
    floodOptions(const argList& args, const imageOptions& options);
};

} // namespace twoScale
} // namespace Foam

#endif
