// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDistribution_H
#define twoScale_fluidDistribution_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

//- The keywords of a fluid distribution
wordList distributionKeywords();

/*
The values of alpha that a dictionary describes: system/setPhaseFieldDict, or
one state of a sweep.

    shapes      { ... }   // fluid 1; see shapes.H
    invert      false;    // optional: fluid 1 outside the shapes
    steepness   4;        // optional: alpha = 1/(1 + exp(steepness d/xi))
    saturation  0.4;      // optional: move the surfaces until this is met
*/
class fluidDistribution
{
    const periodicCell& cell_;
    const scalar width_;

public:
    //- How far the last distribution's surfaces were moved outwards [m]
    scalar growth = 0;

    fluidDistribution(const periodicCell& cell, scalar width);

    scalarField alpha(const dictionary& dict);
};

//- alpha from the current time folder, or a new one with neutral walls
volScalarField* readOrCreateAlpha(const fvMesh& mesh, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
