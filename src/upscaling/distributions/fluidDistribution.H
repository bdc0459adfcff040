// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidDistribution_H
#define twoScale_fluidDistribution_H

#include "morphology.H"
#include <memory>

namespace Foam
{
namespace twoScale
{

class imageDistribution;
class meshVoxels;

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

Drainage and floods run on the mesh's voxels: see meshVoxels.H. Only an opening is made
of spheres on the mesh itself; and so is drainage in a permeable case that gives no more
than 'inlet' and 'wetting', whose stored sweeps can thus be resumed.
*/
class fluidDistribution
{
    const periodicCell& cell_;
    const scalar width_;

    //- Kept for the next state of a sweep
    autoPtr<invasion> invasion_;
    std::shared_ptr<meshVoxels> voxels_;
    std::shared_ptr<imageDistribution> displacement_;

    bool needsVoxels(const dictionary& dict) const;

    //- Also gives the state's saturation, if the dictionary leaves that open
    scalarField displaced(const dictionary& dict, scalar& saturation);

    scalarField invaded(const dictionary& dict, bool drainage, scalar saturation);

public:
    //- How far the last distribution's surfaces were moved outwards [m]
    scalar growth = 0;

    //- After drainage or an opening: p2 - p1 over sigma at which the last
    //  meniscus has moved [1/m]
    scalar entryCurvature = 0;

    bool invades() const { return invasion_ || displacement_; }

    //- Null unless the voxels have placed the fluids. Use it within a serialScope.
    const imageDistribution* displacement() const { return displacement_.get(); }

    fluidDistribution(const periodicCell& cell, scalar width);

    scalarField alpha(const dictionary& dict);
};

//- alpha for a signed distance into fluid 2 that has been moved outwards by
//  the growth. The thickness is the width over the steepness.
scalarField diffuse(const scalarField& distance, scalar growth, scalar thickness);

//- alpha for the cells of fluid 1. Its mean is their share of the volume, although a
//  profile would spill more out of thin films than into them.
scalarField diffuseKeepingVolume(
    const cellGraph& graph, const UList<bool>& inFluid1, scalar thickness);

//- alpha from the current time folder, or a new one with neutral walls
volScalarField* readOrCreateAlpha(const fvMesh& mesh, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
