// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sharpInterface_H
#define twoScale_sharpInterface_H

#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- A diffuse interface on a mesh, taken as the sharp one on which alpha is a half
class sharpInterface
{
    const periodicCell& cell_;

public:
    //- For each cell and ghost: about four times its distance into fluid 1 over the
    //  interface's width, and its fluid, 0 or 1
    const scalarField levelSet;
    const labelList fluid;

    //- The connected parts of each fluid, and the fluid of each
    const pores clusters;
    labelList fluidOfCluster;

    //- Collective
    sharpInterface(const periodicCell& cell, const scalarField& alpha);

    const periodicCell& cell() const { return cell_; }

    bool crosses(const cellGraph::link& f) const
    {
        return fluid[f.owner] != fluid[f.neighbour];
    }

    //- The share of the way between two cells of unlike fluids that lies in the first,
    //  from the level set there
    static scalar crossing(const scalar first, const scalar second)
    {
        // The interface is kept off the cells' centres, where its friction as a wall
        // would be infinite. Tighter bounds would move it further from its true place.
        const scalar leastCrossing = 0.02, mostCrossing = 0.98;

        return min(
            max((mag(first) + VSMALL) / (mag(first) + mag(second) + 2 * VSMALL),
                leastCrossing),
            mostCrossing);
    }

    //- The directions that each fluid spans
    FixedList<subspace, 2> spanned() const;

    //- The level set at the mesh's points. Collective.
    scalarField levelSetAtPoints() const;

    //- Fluid 1's share of a face's area, given that level set
    scalar firstFluidsShare(const scalarField& atPoints, label facei) const;

    //- Whether one fluid holds all cells round each point. Collective.
    boolList pointsWithin(label which) const;
};

} // namespace twoScale
} // namespace Foam

#endif
