// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementPlan_H
#define twoScale_displacementPlan_H

#include "cornerVolume.H"
#include "poreSample.H"
#include "wettability.H"
#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
How the fluids displace each other. In this library "water" is the fluid that wets in
drainage, and "oil" the other. Angles are in degrees through the fluid that 'wetting'
names. Without that entry they are through fluid 1, which invades if drainage's is above
90.

    drainage                            // or: opening { wetting fluid1; }
    {
        inlet         none;             // bulk states; or a side, xMin to zMax
        axis          x;                // optional, with none: the flood's
        model         phaseField;       // optional; or network
        wetting       fluid1;           // optional
        contactAngle  0;                // optional
        angles        ((2 30));         // optional: for a mineral's label or a patch
        cornerFlow    true;             // optional: unresolved corners hold water
        inletLayer    40e-6;            // optional [m]: left out of the cell problems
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
struct displacementPlan
{
    //- The displacementModel
    word model;

    bool firstWets = true, cornerFlow = false;

    //- The sides by which drainage and the flood enter, as 2 axis + end in the image's
    //  storage axes; -1 if there is no such inlet. Oil leaves opposite the flood's.
    int inlet = -1, imbibitionInlet = -1;

    //- Whether each branch has bulk states, with no layer at an inlet. Its inlet then
    //  only gives the axis.
    bool bulk = false, bulkImbibition = false;

    //- The voxels at a thin sample's inlet that the invading fluid floods
    int inletLayer = 0;

    wettability walls;

    //- The saturation, and the oil in voxels, with which the flood begins; negative if
    //  there is no flood
    double initialSaturation = -1, initialOil = -1;

    //- The water in corners that the elements do not resolve, if it is to count. The
    //  elements that hold the initial oil then have that much more volume.
    const cornerVolume* corners = nullptr;

    //- The user's names of the fluid that wets, and of the one that invades
    std::string water, oil;

    displacementPlan() = default;

    //- Collective
    displacementPlan(const dictionary& distribution, const poreSample& sample);
};

} // namespace twoScale
} // namespace Foam

#endif
