// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDistribution_H
#define twoScale_fluidDistribution_H

#include "fluidPlacement.H"
#include "volFieldsFwd.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

class fluidDisplacement;
struct sweepContext;

//- The keywords of a fluid distribution
wordList distributionKeywords();

//- Refuse or name those that only a mesh can honour
void checkImageDistribution(const dictionary& dict);

/*
The values of alpha that a dictionary describes: system/setPhaseFieldDict, or
one state of a sweep.

    shapes      { ... }   // fluid 1; see shapes.H. Or one of:
    drainage    { inlet xMin; wetting fluid1; }    // see displacementPlan.H
    opening     { wetting fluid1; }
    image       { file "scan.tif"; fluid1Value 2; }   // see imagedFluids.H
    invert      false;    // optional: fluid 1 outside the shapes
    steepness   4;        // optional: alpha = 1/(1 + exp(steepness d/xi))
    saturation  0.4;      // optional: move the surfaces until this is met

A fluidDisplacement does the drainage. The other three ways are fluidPlacements.
*/
class fluidDistribution
{
    const periodicCell& cell_;
    const scalar width_;
    const bool countsCorners_;

    //- One of these is kept for the next state of a sweep.
    autoPtr<fluidPlacement> placement_;
    std::unique_ptr<fluidDisplacement> displacement_;

    //- As fluidPlacement::place, for drainage and imbibition
    shapes displace(
        const dictionary& dict, const sweepContext* sweep, scalar thickness,
        scalar& saturation);

public:
    //- How far the last distribution's surfaces were moved outwards [m]
    scalar growth = 0;

    //- After drainage or an opening: p2 - p1 over sigma at which the last
    //  meniscus has moved [1/m]
    scalar entryCurvature = 0;

    bool invades() const
    {
        return displacement_ || (placement_ && placement_->invades());
    }

    //- Null unless drainage has placed the fluids
    const fluidDisplacement* displacement() const { return displacement_.get(); }

    //- The water in unresolved corners counts in a displacement's saturation if asked.
    fluidDistribution(
        const periodicCell& cell, scalar width, bool countsCorners = false);
    ~fluidDistribution();

    scalarField alpha(const dictionary& dict, const sweepContext* sweep = nullptr);
};

//- alpha from the current time folder, or a new one with neutral walls
volScalarField* readOrCreateAlpha(const fvMesh& mesh, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
