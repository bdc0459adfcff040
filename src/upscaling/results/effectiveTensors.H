// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_effectiveTensors_H
#define twoScale_effectiveTensors_H

#include "fluids.H"
#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- What the Darcy scale needs of a cell, in SI units: the integrals of the
//  cell problems' solutions that are registered with the mesh
struct effectiveTensors
{
    //- For fluids 1 and 2
    struct mobilities
    {
        FixedList<tensor, 2> K = FixedList<tensor, 2>(tensor::zero);
        FixedList<tensor, 2> kr = FixedList<tensor, 2>(tensor::zero);
    };

    bool converged = false;
    scalar porosity = 0;
    symmTensor permeability = Zero;

    //- The projector onto the directions that percolate
    symmTensor percolating = Zero;

    bool twoFluids = false;
    scalar viscosityRatio = 1;
    scalar densityRatio = 1;
    scalar saturation = 0;
    scalar interfacialArea = 0;
    //- p2 - p1, averaged over the interface; zero if there is none
    scalar capillaryPressure = 0;
    mobilities whole;
    FixedList<vector, 2> M = FixedList<vector, 2>(vector::zero);

    bool hasThroughFlow = false;
    mobilities throughFlow;

    effectiveTensors() = default;

    //- For one fluid
    effectiveTensors(const periodicCell& cell, const pores& space, bool hasConverged);

    //- For two
    effectiveTensors(
        const periodicCell& cell, const pores& space, bool hasConverged,
        const volScalarField& alpha, const fluids& pair);

    //- Move the flow's integrals this share of the way towards another state's
    void blend(const effectiveTensors& other, scalar share);

    //- Whether a component of kr has a meaning
    bool definesKr(const direction i, const direction j) const
    {
        const tensor open(percolating);
        return open(i, i) > 1e-8 && open(j, j) > 1e-8;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
