// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDistribution_H
#define twoScale_fluidDistribution_H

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
    drainage    { inlet xMin; wetting fluid1; }
    opening     { wetting fluid1; }
    image       { file "scan.tif"; fluid1Value 2; }   // spans the mesh
    invert      false;    // optional: fluid 1 outside the shapes
    steepness   4;        // optional: alpha = 1/(1 + exp(steepness d/xi))
    saturation  0.4;      // optional: move the surfaces until this is met
*/
class fluidDistribution
{
    const periodicCell& cell_;
    const scalar width_;

    //- Kept for the next state of a sweep
    autoPtr<invasion> invasion_;

    scalarField invaded(const dictionary& dict, bool drainage, scalar saturation);
    scalarField imaged(const dictionary& dict) const;

public:
    //- How far the last distribution's surfaces were moved outwards [m]
    scalar growth = 0;

    //- After drainage or an opening: p2 - p1 over sigma at which the last sphere
    //  has entered [1/m]
    scalar entryCurvature = 0;

    bool invades() const { return bool(invasion_); }

    fluidDistribution(const periodicCell& cell, scalar width);

    scalarField alpha(const dictionary& dict);
};

//- alpha for a signed distance into fluid 2 that has been moved outwards by
//  the growth. The thickness is the width over the steepness.
scalarField diffuse(const scalarField& distance, scalar growth, scalar thickness);

//- alpha from the current time folder, or a new one with neutral walls
volScalarField* readOrCreateAlpha(const fvMesh& mesh, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
