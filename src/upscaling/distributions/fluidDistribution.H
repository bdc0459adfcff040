// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDistribution_H
#define twoScale_fluidDistribution_H

#include "diffuseProfile.H"
#include "fluidPlacement.H"
#include "morphology.H"

namespace Foam
{
namespace twoScale
{

//- The keywords of a fluid distribution
wordList distributionKeywords();

/*
The values of alpha that a dictionary describes: system/setPhaseFieldDict, or
one state of a sweep.

    shapes      { ... }   // fluid 1; see shapes.H. Or one of:
    drainage    { inlet xMin; wetting fluid1; }    // see displacementSettings.H
    opening     { wetting fluid1; }
    image       { file "scan.tif"; fluid1Value 2; }   // see imagedFluids.H
    invert      false;    // optional: fluid 1 outside the shapes
    steepness   4;        // optional: alpha = 1/(1 + exp(steepness d/xi))
    saturation  0.4;      // optional: move the surfaces until this is met

The first four are the fluidPlacements that come with the suite.
*/
class fluidDistribution
{
    const periodicCell& cell_;
    const scalar width_;
    const bool countsCorners_;

    //- Kept for the next state of a sweep
    autoPtr<fluidPlacement> placement_;

public:
    //- How far the last distribution's surfaces were moved outwards [m]
    scalar growth = 0;

    //- After drainage or an opening: p2 - p1 over sigma at which the last
    //  meniscus has moved [1/m]
    scalar entryCurvature = 0;

    bool invades() const { return placement_ && placement_->invades(); }

    //- The displacement, if a displacementModel has placed the fluids, and otherwise
    //  null
    const imageDistribution* displacement() const
    {
        return placement_ ? placement_->displacement() : nullptr;
    }

    //- The water in unresolved corners counts in a displacement's saturation if asked.
    fluidDistribution(
        const periodicCell& cell, scalar width, bool countsCorners = false);

    scalarField alpha(const dictionary& dict);
};

//- alpha from the current time folder, or a new one with neutral walls
volScalarField* readOrCreateAlpha(const fvMesh& mesh, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
