// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_meshInterface_H
#define twoScale_meshInterface_H

#include "largeArray.H"
#include "sharpInterface.H"
#include "stokesCoefficients.H"

namespace Foam
{
namespace twoScale
{

/*
The terms that a pinned interface adds to the Stokes equations on a mesh, in which no
flux passes a link between unlike cells. The method is that of voxelInterface.H: each
fluid's slivers join hosts in its own cells, and carry a flux from host to host at the
interface's velocity.

The viscous term is the Laplacian in each fluid. The rest of the stress sums to zero
wherever the viscosity is uniform, and is taken in a form that does so on any mesh.
Round each of the mesh's edges lies a ring of cells, and the cross products of
neighbouring velocities in it give the minors of the velocity's gradient. What is left
beside the interface couples two cells at a time, and keeps the system symmetric.

Arrays are laid out as stokesOperator's. All calls are collective.
*/
class meshInterface
{
public:
    //- One fluid's flux between two of the cells in use, which terms::cells lists
    struct passage
    {
        //- At a mirror plane, 'to' is -1
        int from = 0, to = 0;

        //- The share of the face's flux, and the cluster that carries it
        scalar share = 0;
        label cluster = 0;

        //- The steps from the first cell to the face, and from there to the second
        vector before = Zero, after = Zero;
    };

    //- A face that both fluids pass
    struct cutFace
    {
        passage fluids[2];
        vector area;

        //- The owner, the neighbour and their hosts, with their weights in the velocity
        int cells[4];
        scalar weights[4];

        //- Which of the cell's axes is normal to the face's mirror plane; -1 for none
        int mirror;
    };

    //- A link's term of the transposed stress. The rim is the sum of the vectors of its
    //  face's edges, each weighted by its viscosity.
    struct stressLink
    {
        label owner, neighbour;
        vector rim;
    };

    struct terms
    {
        std::vector<cutFace> faces;
        std::vector<stressLink> stressLinks;

        //- The global number of each cell in use
        std::vector<std::int64_t> cells;
    };

private:
    const periodicCell& cell_;
    const terms terms_;

    //- Copies the cells in use to the rows that follow this rank's own
    const halo exchange_;

    //- This rank's cells that any rank uses
    std::vector<int> shared_;

    mutable largeArray<double> buffer_;

    std::vector<double> gather(const double* values, int width) const;
    void scatter(const std::vector<double>& terms, int width, double* values) const;
    void addStressLinks(int width, const double* u, double* imbalance) const;

public:
    meshInterface(
        const sharpInterface& interface, const FixedList<scalar, 2>& viscosities);

    const std::vector<cutFace>& faces() const { return terms_.faces; }

    //- Add to the momentum imbalance. The velocity must have its ghosts. The work, as
    //  [face][lane], may be null.
    void addMomentum(
        const laneLayout& layout, const double* u, const double* p, const double* work,
        double* imbalance) const;

    //- The flux of each whole face, as [face][lane], once a correction (null for none)
    //  is taken off the velocity
    std::vector<double>
    fluxes(const laneLayout& layout, const double* u, const double* correction) const;

    //- Add the slivers' shares of those fluxes to the mass imbalance
    void addMass(int width, const std::vector<double>& flux, double* imbalance) const;

    //- What one lane of those fluxes adds to each cell's integral of a fluid's velocity
    vectorField
    momentum(const std::vector<double>& flux, int width, int lane, label fluid) const;
};

//- The faces that an interface cuts, and the links along it. Collective.
meshInterface::terms
findCuts(const sharpInterface& interface, const FixedList<scalar, 2>& viscosities);

} // namespace twoScale
} // namespace Foam

#endif
