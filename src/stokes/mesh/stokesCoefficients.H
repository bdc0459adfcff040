// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesCoefficients_H
#define twoScale_stokesCoefficients_H

#include "halo.H"

namespace Foam
{
namespace twoScale
{

class meshInterface;
class sharpInterface;

//- The discrete Stokes equations of one fluid distribution, as plain arrays.
//  Vectors hold one entry for each of the mesh's two or three directions.
//  An array that the problem does not need is empty.
struct stokesCoefficients
{
    int dimension = 0;
    int nCells = 0;
    //- The number of cells and ghosts
    int nNodes = 0;
    const halo* ghosts = nullptr;

    //- The largest viscosity over the smallest, and whether the mesh is orthogonal and
    //  free of skewness. Both are the same on all ranks.
    double viscosityContrast = 1;
    bool regular = true;

    //- The interface, as in stokesMedium
    const sharpInterface* held = nullptr;
    const meshInterface* pinned = nullptr;

    //- Whether the viscosity varies across a permeable interface, so that the
    //  transposed velocity gradient adds to the stress
    bool hasDiffuseStress() const { return viscosityContrast > 1 && held == nullptr; }
    bool needsGradients() const { return hasDiffuseStress() || !regular; }

    //- A face between a cell and another cell or a ghost. Its conductance is its area
    //  over the distance between the two.
    struct link
    {
        int owner, neighbour;
        //- The owner's weight in linear interpolation
        double weight;
        //- Viscosity times conductance
        double friction;
        //- The Rhie-Chow coefficient: the mobility times the conductance. It is 0, as
        //  is the area, if a held interface closes the link.
        double rhieChow;
        //- The density over the lighter fluid's
        double density;
    };
    std::vector<link> links;

    //- Each link's area vector
    std::vector<double> area;

    //- Each cell's sides, in compressed rows: the link, and the node beyond it.
    //  The sides towards earlier cells come first, up to laterSides.
    std::vector<int> sideStart, laterSides, sideLink, sideNode;

    //- The side that leads to each ghost
    std::vector<int> ghostSide;

    //- Per cell: the sum of its walls' friction
    std::vector<double> wallFriction;

    //- A wall that slips holds the normal velocity harder than the rest
    struct slipWall
    {
        int cell;
        double normalFriction;
        double normal[3];
        //- The normal velocity's weight in the cell's gradient
        double stencil[3];
    };
    std::vector<slipWall> slipWalls;

    //- The sides of a pinned interface, as if they were slip walls. Only the
    //  preconditioner treats them as such.
    std::vector<slipWall> pinnedSides;

    struct mirror
    {
        int link;
        int axis;
    };
    std::vector<mirror> mirrors;

    //- Per node: volume, viscosity, relative density, Rhie-Chow mobility
    std::vector<double> volume, viscosity, density, mobility;

    //- Each cell's block on the first coarse level of multigrid
    std::vector<int> block;

    //- For velocity gradients: the weights of the difference across each side,
    //  and of each cell's own velocity, which its walls bring to rest
    std::vector<double> sideStencil, wallStencil;

    //- Per link, on meshes that are not orthogonal or are skew: the area that
    //  the conductance misses, and the step from the point of interpolation
    //  to the face's centre
    std::vector<double> obliqueArea, skewness;

    //- Each link's viscosity, if velocity gradients are needed
    std::vector<double> linkViscosity;
};

//- The problems that are solved side by side. Velocities are held as
//  [cell][component][lane], and pressures as [cell][lane].
struct laneLayout
{
    //- For each lane, the axis along which its forcing is odd in a mirror
    //  plane, or -1
    std::vector<int> oddAxis;

    int size() const { return int(oddAxis.size()); }

    //- The lanes in memory. Three are padded to fill a vector register.
    int width() const { return size() == 3 ? 4 : size(); }

    //- What a mirror plane multiplies a lane's pressure with
    double parity(const int lane, const int axis) const
    {
        return lane < size() && oddAxis[lane] == axis ? -1 : 1;
    }

    //- The same for a component of its velocity
    double parity(const int lane, const int axis, const int component) const
    {
        return component == axis ? -parity(lane, axis) : parity(lane, axis);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
