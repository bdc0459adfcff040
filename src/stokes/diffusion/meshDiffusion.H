// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshDiffusion_H
#define twoScale_meshDiffusion_H

#include "sharpInterface.H"
#include "stokesControls.H"

namespace Foam
{
namespace twoScale
{

/*
The diffusion cell problem in the pores of a mesh, or in one of its fluids,

    div(grad(chi_j) + e_j) = 0,    n.(grad(chi_j) + e_j) = 0 on the border.

chi_j is periodic, or 0 on the mirror planes across e_j. A face conducts with the share
of it that the fluid has, so the interface is as smooth as its level set. Where the mesh
is not orthogonal, least-squares gradients correct the fluxes.
*/
struct meshDiffusion
{
    //- For each direction: chi [m], and each cell's mean of grad(chi) + e over all of
    //  it
    List<scalarField> chi;
    List<vectorField> flux;

    stokesPerformance performance{true, 0};

    //- Solve in a fluid (0 or 1), or without an interface in the pores. Collective.
    meshDiffusion(
        const periodicCell& cell, const pores& clusters,
        const sharpInterface* interface, label fluid, const UList<direction>& axes,
        const stokesControls& controls);
};

} // namespace twoScale
} // namespace Foam

#endif
