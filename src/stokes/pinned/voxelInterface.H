// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelInterface_H
#define twoScale_voxelInterface_H

#include "halo.H"
#include "staggeredGrid.H"

namespace Foam
{
namespace twoScale
{

/*
The terms that a pinned interface adds to a staggeredGrid of two fluids.

The grid lets no flux pass between unlike voxels. Alone, that would lock the staircase
that they form. So a smooth level set shares out each face that it cuts. The sliver of
one fluid in a voxel of the other joins a host: the nearest voxel of its own. The
slivers' fluxes run from host to host, and feel the hosts' pressures. Each fluid is thus
conserved exactly, the system stays symmetric, and there are no more unknowns than for
one fluid.

A sliver moves with the interface, whose velocity is mostly that of the more viscous
fluid. If that fluid stands still, the other sees exactly the walls of noSlip. A flux
only runs between hosts that their own fluid joins nearby, so the labels decide what is
connected.

An array needs room beyond the grid's nodes, for copies of other ranks' nodes. All
calls but size() are collective.
*/
class voxelInterface
{
public:
    //- One fluid's flux between two nodes. Node 0 stands for the inlet and the outlet.
    struct passage
    {
        int from, to;

        //- The flux for a unit velocity
        float share;
    };

    //- A face that both fluids pass. Their velocity is a weighted mean of the face's
    //  own and those of the donors, which are the parallel faces of its voxels' hosts.
    //  Each face is given as a place in an array of floats.
    struct cutFace
    {
        passage fluids[2];
        std::uint32_t face, donors[2];
        float donorWeight;
    };

    //- For each fluid, the step from node to node in half voxels; zero where no force
    //  acts
    using passageLengths = std::array<std::array<std::int8_t, 3>, 2>;

    //- A voxel beside the interface, whose stress is more than the Laplacian's
    struct strainedVoxel
    {
        int node;

        //- The nodes that hold its high faces; 0 for a closed one
        int high[3];

        //- For each pair of axes and each pair of ends, two bits that choose the
        //  edge's viscosity; then one bit for each low face that is open, and last
        //  the voxel's fluid
        std::uint32_t code;
    };

    //- All of these, with the global number of each node that is another rank's
    struct terms
    {
        std::vector<cutFace> faces;
        std::vector<passageLengths> lengths;
        std::vector<strainedVoxel> voxels;
        std::vector<std::int64_t> remote;
    };

    //- The most nodes whose faces can be given so
    static const int mostNodes = 1000000000;

    enum codeBit
    {
        firstOpenBit = 24,
        fluidBit = 27
    };

private:
    const staggeredGrid& grid_;
    terms terms_;
    halo remote_;

    void handBack(quad* y, quad lanes) const;

public:
    //- Forces act on the driven voxels alone, which must be whole clusters. The
    //  levels are those of levelSetOf.
    voxelInterface(
        const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels);

    //- The length of an array
    int size() const { return grid_.size() + int(terms_.remote.size()); }

    //- Add the terms to the grid's product y. Returns this rank's share of what that
    //  adds to x.y.
    double addProduct(quad* x, quad* y) const;

    //- Add the slivers' inflow to the pressure lane, which must hold zeros
    void addInflow(quad* x) const;

    //- Add the force of the slivers' pressures to the velocity lanes, which must hold
    //  zeros
    void addPressureForce(quad* x) const;

    //- Add a unit force on one fluid's slivers, along a storage axis
    void addForce(int fluid, int axis, quad* y) const;

    //- This rank's share of the work that such a force does on x
    double work(int fluid, int axis, quad* x) const;
};

//- The faces and voxels that the interface on a grid passes. Forces act on the driven
//  voxels alone. Collective.
voxelInterface::terms
findCuts(const staggeredGrid& grid, const voxelMask& driven, largeArray<float>& levels);

//- A smooth function on a grid's nodes and ghosts, which is positive in fluid 1 and
//  whose zeros follow the surface that the fluids' voxels sample. The mask holds the
//  nodes and their ghosts, but no caps. Grids that differ only in their caps share the
//  function: the first leaves it in 'known', which must be empty then. Collective.
largeArray<float>
levelSetOf(const staggeredGrid& grid, const voxelMask& pores, largeArray<float>& known);

} // namespace twoScale
} // namespace Foam

#endif
