// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_staggeredGrid_H
#define twoScale_staggeredGrid_H

#include "faceStencil.H"
#include "voxelNumbering.H"

namespace Foam
{
namespace twoScale
{

/*
The Stokes equations on a set of voxels of unit size, as the symmetric system

    -laplacian(mu, w) + grad(q) = e,    -div(w) = 0.

Everything outside the set is a wall. Between mirror planes the flow is driven along one
axis, whose planes are the inlet and the outlet, at q = 0. Their faces are unknowns too.
So each fluid voxel on them gets an extra node beyond it, called a cap. At the outlet
the cap holds the face's velocity, and at the inlet it only stands for the pressure.

The set may hold two fluids. No flux passes between them, and voxelInterface has the
terms that let them move along their interface.
*/
class staggeredGrid
{
public:
    //- The neighbours' numbers. Those along x lie beside a voxel in storage.
    struct neighbours
    {
        int lowY, highY, lowZ, highZ;
    };

    //- The storage axis that has the caps; -1 in a periodic image
    const int drivenAxis;

    const voxelNumbering nodes;

    //- Fluid 2's nodes, with their ghosts and caps. The mask is unallocated for one
    //  fluid.
    const voxelMask second;
    const viscosityPair viscosities;

    //- The unresolved pores, also with their ghosts and caps
    const brinkmanZone unresolved;

    largeArray<neighbours> beside;

    //- The index of each node's stencil. Stencil 0, all zeros, is that of the ghosts
    //  and the inlet's caps, which therefore stay out of every equation and sum.
    largeArray<int> kind;
    largeArray<faceStencil> stencils;

    //- Fluid 2 fills a part of the pores, and is unallocated for one fluid alone. The
    //  driven axis counts only between mirror planes. Collective.
    staggeredGrid(
        const voxelMask& pores, int axis, const voxelMask& fluid2,
        const viscosityPair& mu, const brinkmanZone& zone);

    //- The length of an array. Its nodes run from 1 to size() - 2.
    int size() const { return nodes.size(); }

    const faceStencil& stencilOf(const int node) const { return stencils[kind[node]]; }

    //- For each axis, the nodes and ghosts whose low face is open. Collective.
    std::array<voxelMask, 3> openFaces() const;

    //- Whether a place is in the slab, or is one of its caps at the outlet
    bool hasEquations(const voxelPlace& place) const
    {
        const imageSlab& s = nodes.slab();
        const bool ghostLayer = place[2] < 0 || place[2] == s.nLayers;
        return isOutletCap(place) ? drivenAxis == 2 || !ghostLayer
                                  : !ghostLayer && place[0] >= 0 && place[0] < s.size[0]
                && place[1] >= 0 && place[1] < s.size[1];
    }

    bool isOutletCap(const voxelPlace& place) const
    {
        return drivenAxis >= 0
            && nodes.slab().global(place, drivenAxis) == nodes.slab().size[drivenAxis];
    }

    //- Call a sweep with the first node and the end of each layer, forwards (1) or
    //  backwards (-1). A second function follows one layer later, while the values are
    //  still in the cache.
    template<class First, class Second>
    void forEachLayer(const int step, const First& sweep, const Second& follow) const
    {
        const int first = step > 0 ? -1 : nodes.slab().nLayers;
        const int last = nodes.slab().nLayers - 1 - first;
        for (int z = first; z != last + 2 * step; z += step)
        {
            if (z != last + step)
            {
                sweep(nodes.layerStart(z), nodes.layerStart(z + 1));
            }
            if (z != first)
            {
                follow(nodes.layerStart(z - step), nodes.layerStart(z - step + 1));
            }
        }
    }

    //- y becomes the operator times x. Returns this rank's share of x.y.
    double apply(quad* x, quad* y) const;

    //- Add a unit force along a storage axis
    void addForce(int axis, quad* y) const;

    //- This rank's integral of a velocity component
    double integral(int axis, const quad* x) const;
};

//- What a loop over a grid's nodes reads, as pointers that stay in registers
struct gridRows
{
    const faceStencil* stencils;
    const int* kind;
    const staggeredGrid::neighbours* beside;

    //- The spare node that follows the last
    int end;

    explicit gridRows(const staggeredGrid& grid)
        : stencils(grid.stencils.data()),
          kind(grid.kind.data()),
          beside(grid.beside.data()),
          end(grid.size() - 1)
    {
    }

    //- A node's stencil, in a loop that runs forwards (1) or backwards (-1). Stencils
    //  beside an interface are too many for the cache, so this number of lines of a
    //  later one are fetched meanwhile.
    template<int Step, int Lines>
    const faceStencil& stencilOf(const int node) const
    {
        const int lead = 24;
        const faceStencil& later = stencils
            [kind[Step > 0 ? std::min(node + lead, end) : std::max(node - lead, 0)]];
        for (int line = 0; line < Lines; ++line)
        {
            __builtin_prefetch(reinterpret_cast<const char*>(&later) + 64 * line);
        }
        return stencils[kind[node]];
    }
};

//- A voxel's pressure less that of the neighbour beyond each of its low faces
inline quad
pressureRise(const float own, const quad lowX, const quad lowY, const quad lowZ)
{
    return own - quad{lowX[pressureLane], lowY[pressureLane], lowZ[pressureLane], 0};
}

//- The net flow into a voxel
inline float inflow(
    const faceStencil& s, const quad own, const quad highX, const quad highY,
    const quad highZ)
{
    const quad net =
        s.lowPasses * own - s.highPasses * quad{highX[0], highY[1], highZ[2], 0};
    return s.open[pressureLane] * (net[0] + net[1] + net[2]);
}

} // namespace twoScale
} // namespace Foam

#endif
