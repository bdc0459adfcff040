// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelMultigrid_H
#define twoScale_voxelMultigrid_H

#include "blockLevel.H"
#include "saddleKrylov.H"
#include "staggeredGrid.H"

namespace Foam
{
namespace twoScale
{

//- The first coarse level of a grid: the connected parts of its cubes of two voxels a
//  side. A cap at the driven axis's outlet joins its voxel's block. No block lies on
//  both sides of the border of the set 'apart', which may be unallocated. Collective.
blockMap
findBlocks(const voxelNumbering& nodes, int drivenAxis, const voxelMask& apart);

//- What the two V-cycles on a staggeredGrid share: its blocks, and the links
//  that cross the slab's border
struct coarsenedGrid
{
    struct outerLink
    {
        int node, ghost;
        //- The node's side that the ghost lies on
        int side;
    };

    const staggeredGrid& grid;
    blockMap blocks;
    std::vector<outerLink> outerLinks;

    //- No block lies on both sides of the border of the set 'apart', which may be
    //  unallocated. Collective.
    coarsenedGrid(const staggeredGrid& fine, const voxelMask& apart);
};

//- A symmetric V-cycle for the viscous term, on all three components at once
class viscousMultigrid
{
    const coarsenedGrid& levels_;
    blockLevel<quad> coarse_;

    template<bool AgainstPressure>
    void wholeCycle(const quad* force, quad* x);

public:
    //- Collective, as are the cycles
    explicit viscousMultigrid(const coarsenedGrid& levels);

    //- x gets the velocities that this force drives, and no pressure
    void cycle(const quad* force, quad* x);

    //- A cycle for the force less the gradient of the pressure that x holds. The other
    //  lanes of x hold any further force.
    void cycleAgainstPressure(const quad* force, quad* x);

    //- The velocities that a unit force along every axis drives when no pressure
    //  opposes it
    quadArray unopposedFlow();
};

/*
An approximate inverse of the pressure's Schur complement,

    mu + (-div(k grad))^-1,

as stokesPreconditioner.H explains, by one symmetric V-cycle.
*/
class schurMultigrid
{
public:
    //- The logarithm of k on each of a voxel's low faces, and then its shape
    using conductances = std::array<std::uint8_t, 4>;

private:
    const coarsenedGrid& levels_;
    largeArray<conductances> faces_;
    blockLevel<float> coarse_;

    //- One stencil for each fluid and each pattern of faces that pass. These few stay
    //  in the cache, where the grid's own would not.
    std::vector<faceStencil> shapes_;

    //- For each axis that has been asked for, the blocks' pressures in darcyPressure()
    std::array<largeArray<float>, 3> potentials_;

public:
    //- Construct from viscousMultigrid's unopposed flow, which is freed on the way.
    //  Collective.
    schurMultigrid(const coarsenedGrid& levels, quadArray mobility);

    //- On entry x holds the velocities that the residual's force drives, and any
    //  further inflow in its pressure lane. It becomes the pressure that makes them
    //  meet the residual's mass balance. The sizes returned are this rank's share.
    //  Collective.
    saddleSystem::sizes cycle(const quad* residual, quad* x);

    //- Put in x, which holds zeros, the pressure that Darcy's law between the blocks
    //  gives for a unit force along a storage axis. It balances most of that force, and
    //  so spares a third of the iterations. Collective.
    void darcyPressure(int axis, quad* x);
};

} // namespace twoScale
} // namespace Foam

#endif
