// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_morphology_H
#define twoScale_morphology_H

// Fluid distributions from the shape of the pore space alone, on any mesh.

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

//- The distance, through the pore space, to the border of the chosen cells.
//  It is negative inside them.
scalarField signedDistance(const cellGraph& graph, const UList<bool>& inside);

//- A morphological opening: a non-wetting fluid occupies the spheres that fit between
//  the walls, the largest first, wherever they lie.
class opening
{
    const periodicCell& cell_;
    const scalarField wallDistance_;
    const scalar largest_;

    //- Each cell's place in the order of filling. Lower values fill first, and GREAT
    //  never fills. The whole part is the stage of the sphere's radius, and the
    //  fraction orders the cells of one stage.
    scalarField order_;

public:
    explicit opening(const periodicCell& cell);

    const scalarField& wallDistance() const { return wallDistance_; }

    //- The radius of the sphere that fills each cell, rounded up to its stage
    scalarField radii() const;

    //- The cells that fill first, up to a share of the pore volume, and the
    //  radius of the last sphere to enter
    List<bool> filled(scalar share, scalar& radius) const;
};

} // namespace twoScale
} // namespace Foam

#endif
