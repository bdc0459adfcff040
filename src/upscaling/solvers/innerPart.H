// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_innerPart_H
#define twoScale_innerPart_H

#include "cellSolver.H"
#include "voxelProblems.H"

namespace Foam
{
namespace twoScale
{

/*
A thin sample that is fed from one face, without the layer that is flooded there. That
layer is no property of the material, and would shut the other fluid in. So the relative
permeabilities and diffusivities are those of the rest, between mirror planes. They
multiply the whole sample's permeability and diffusivity. A mesh is taken as its voxels.
All calls are collective.
*/
class innerPart
{
    const fluidDisplacement& displacement_;
    const imageSlab slab_;
    const voxelMask pores_;
    voxelProblems problems_;

    //- A set of the sample's voxels, as far as it lies in this part
    voxelMask cropped(const voxelMask& set) const;

    bool isReplicated() const;

public:
    //- The zone, if any, is that of the whole sample.
    innerPart(
        const fluidDisplacement& displacement, const brinkmanZone& zone,
        scalar unresolvedPorosity, const UList<direction>& directions,
        const stokesControls& controls);

    //- Set the mobilities of the displacement's last state, in a result that has the
    //  whole sample's permeability
    void solve(const fluids& pair, stateResult& state);

    //- Set the fluids' diffusivities, in a result that has that of the pores
    void diffuse(effectiveTensors& result);
};

} // namespace twoScale
} // namespace Foam

#endif
