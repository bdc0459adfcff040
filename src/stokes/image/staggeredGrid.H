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
The Stokes equations on the voxels of one fluid, for unit viscosity and voxel
size, as the symmetric system

    -laplacian(w) + grad(q) = e,    -div(w) = 0.

Everything but the fluid is a wall. Between mirror planes the flow is driven
along one axis, whose planes are the inlet and the outlet, at q = 0. Their faces
are unknowns too. So each fluid voxel on them gets a cap beyond it: at the outlet
that holds the face, and at the inlet it only stands for the pressure.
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
    largeArray<neighbours> beside;

    //- Each node's stencil. The first, all zeros, is that of the ghosts and the
    //  inlet's caps, which so stay out of every equation and sum.
    largeArray<std::uint16_t> kind;
    std::vector<faceStencil> stencils;

    //- Collective. The axis counts only between mirror planes.
    staggeredGrid(const voxelMask& fluid, int axis);

    //- The length of an array. Its nodes run from 1 to size() - 2.
    int size() const { return nodes.size(); }

    const faceStencil& stencilOf(const int node) const { return stencils[kind[node]]; }

    //- y becomes the operator times x. Returns this rank's share of x.y.
    double apply(quad* x, quad* y) const;

    //- Add a unit force along a storage axis
    void addForce(int axis, quad* y) const;

    //- This rank's integral of a velocity component
    double integral(int axis, const quad* x) const;
};

//- The rise of the pressure across a voxel's low faces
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
    return s.open[pressureLane]
        * ((own[0] - s.joinsNext * highX[0]) + (own[1] - highY[1])
           + (own[2] - highZ[2]));
}

} // namespace twoScale
} // namespace Foam

#endif
