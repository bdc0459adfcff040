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
    //- -1 for the first that percolates
    label axis = -1;

    bool injectsWater = false;
    scalar mu1 = 1e-3, mu2 = 2e-3, sigma = 0.03;

    //- One of them is 0. The first is mu u/sigma, of the injected fluid at the inlet.
    scalar capillaryNumber = 1e-6, rate = 0;

    scalar poreVolumes = 1;
    bool toBreakthrough = false;

    //- Degrees through the water; and for the labels that have their own
    scalar angle = 45;
    std::map<label, scalar> mineralAngles;

    static void declare();

    //- With another boundary, it names the flags that have no effect
    floodOptions(const argList& args, const imageOptions& options);
};

} // namespace twoScale
} // namespace Foam

#endif
