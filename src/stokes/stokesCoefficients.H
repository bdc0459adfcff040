// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesCoefficients_H
#define twoScale_stokesCoefficients_H

#include "halo.H"

namespace Foam
{
namespace twoScale
{

//- The discrete Stokes equations of one fluid distribution, as plain arrays.
//  Vectors hold one entry for each of the mesh's two or three directions.
//  An array that the problem does not need is empty.
struct stokesCoefficients
{
    int dimension = 0;
    int nCells = 0;
    //- Cells and ghosts
    int nNodes = 0;
    const halo* ghosts = nullptr;

    //- The same on all ranks
    double viscosityContrast = 1;
    bool regular = true;

    struct link
    {
        int owner, neighbour;
        double weight;
        //- Viscosity times conductance
        double friction;
        //- Rhie-Chow mobility times conductance
        double leak;
        //- Over the lighter fluid's
        double density;
    };
    std::vector<link> links;
    std::vector<double> area;

    //- Each cell's links, in compressed rows
    std::vector<int> linkStart, cellLinks;

    //- The visitor gets the link, its number, the node beyond it, and whether
    //  the cell owns it.
    template<class Visitor>
    void forEachLink(const int cell, const Visitor& visit) const
    {
        for (int k = linkStart[cell]; k < linkStart[cell + 1]; ++k)
        {
            const link& f = links[cellLinks[k]];
            visit(
                f, std::size_t(cellLinks[k]), f.owner + f.neighbour - cell,
                f.owner == cell);
        }
    }

    struct wall
    {
        int cell;
        //- Force per velocity, and what the normal component adds to it
        double friction, normalFriction;
        double distance;
        double normal[3];
    };
    std::vector<wall> walls;

    struct mirror
    {
        int link;
        int axis;
    };
    std::vector<mirror> mirrors;

    //- Per node: volume, viscosity, relative density, Rhie-Chow mobility
    std::vector<double> volume, viscosity, density, mobility;

    //- For velocity gradients: each link's span and each cell's inverse
    //  least-squares matrix
    std::vector<double> delta, inverseMoment;

    //- Per link, on meshes that are not orthogonal or are skew: the area that
    //  the conductance misses, and the step from the point of interpolation
    //  to the face's centre
    std::vector<double> obliqueArea, skewness;

    //- Per link, where velocity gradients are needed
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
