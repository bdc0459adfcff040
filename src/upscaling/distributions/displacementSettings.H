// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementSettings_H
#define twoScale_displacementSettings_H

#include "displacementPlan.H"
#include "poreMedium.H"
#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
How the fluids displace each other. "Water" is the fluid that wets in drainage, and
angles are in degrees through it.

    drainage                            // or: opening { wetting fluid1; }
    {
        inlet         none;             // bulk states; or a side, xMin to zMax
        axis          x;                // optional, with none: the flood's
        model         phaseField;       // optional; or network
        wetting       fluid1;
        contactAngle  0;                // optional; below 90
        angles        ((2 30));         // optional: for a mineral's label or a patch
        cornerFlow    true;             // optional: unresolved corners hold water
    }
    flood                               // optional: then water drives the oil out
    {
        initialSaturation  0.15;        // of fluid 1, where drainage ends
        inlet         xMax;             // optional: a side along drainage's axis
        contactAngle  55;               // optional; 0 to 180
        angles        ((2 140));        // optional
        agedAngle     140;              // optional: for walls that oil has touched
        agedAngles    ((1 55));         // optional
    }
*/
struct displacementSettings : displacementPlan
{
    //- The displacementModel
    word model;

    bool firstWets = true;
    bool cornerFlow = false;

    //- The saturation at which the flood begins; negative if there is no flood
    scalar initialSaturation = -1;

    displacementSettings(const dictionary& distribution, const poreMedium& medium);
};

} // namespace twoScale
} // namespace Foam

#endif
