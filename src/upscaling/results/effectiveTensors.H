// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_effectiveTensors_H
#define twoScale_effectiveTensors_H

#include "fluids.H"
#include "pores.H"

namespace Foam
{
namespace twoScale
{

//- What the Darcy scale needs of a cell, in SI units: the integrals of the cell
//  problems' solutions. These are plain values, which refer to no mesh or image.
struct effectiveTensors
{
    //- The mobility K [m^2/(Pa s)] and the relative permeability kr of fluids 1 and 2
    struct mobilities
    {
        FixedList<tensor, 2> K = FixedList<tensor, 2>(tensor::zero);
        FixedList<tensor, 2> kr = FixedList<tensor, 2>(tensor::zero);
    };

    bool converged = false;
    scalar porosity = 0;
    symmTensor permeability = Zero;

    //- A cell without walls has no permeability and no kr. Held drops can still give it
    //  a mobility.
    bool hasWalls = true;

    //- The projector onto the directions that percolate
    symmTensor percolating = Zero;

    //- The two or three axes that are not empty, and whether the cell problems
    //  along each have been solved
    List<direction> axes;
    Vector<bool> solved{true, true, true};

    //- The connected parts of the pore space, and those that span no direction
    label nPores = 0;
    label nClosedPores = 0;

    bool twoFluids = false;
    interfaceModel model = interfaceModel::permeable;
    scalar viscosityRatio = 1;
    scalar densityRatio = 1;
    scalar saturation = 0;
    scalar interfacialArea = 0;
    //- p2 - p1, averaged over the interface; zero if there is none
    scalar capillaryPressure = 0;
    bool hasCapillaryPressure = true;

    //- The mobilities of the whole flow, eddies included
    mobilities whole;

    //- Each fluid's capillary drift <alpha_k w_0> [m/s]
    FixedList<vector, 2> M = FixedList<vector, 2>(vector::zero);

    //- The mobilities without the eddies, if they have been found: see throughFlow.H
    bool hasThroughFlow = false;
    mobilities throughFlow;

    //- Unless the interface is permeable: coupling[l] holds each fluid's response
    //  to a force on fluid l alone
    FixedList<mobilities, 2> coupling;

    //- Whether the flow's problems, and the diffusion problem, have been solved
    bool hasFlow = true, hasDiffusivity = false;

    //- The effective diffusivity over the free one, for the area of the whole cell:
    //  that of the pores, of fluid 1 and of fluid 2
    FixedList<symmTensor, 3> diffusivity = FixedList<symmTensor, 3>(symmTensor::zero);

    //- What flows under a given pressure gradient, if the fluids have been driven by
    //  one
    struct drivenState
    {
        //- k |grad(p)| / sigma, with the permeability along the gradient
        scalar capillaryNumber = 0;

        //- The axis that is nearest to the gradient
        direction axis = 0;

        //- Each fluid's Darcy velocity [m/s], and mu u / (k |grad(p)|) along the
        //  gradient
        FixedList<vector, 2> velocity = FixedList<vector, 2>(vector::zero);
        FixedList<scalar, 2> apparentKr = FixedList<scalar, 2>(scalar(0));

        //- As in drivenFlow.H
        bool moving = false;
        scalar period = 0, error = 0;
    };
    bool isDriven = false;
    drivenState driven;

    effectiveTensors() = default;

    //- For one fluid, from the solutions that are registered with the mesh
    effectiveTensors(const periodicCell& cell, const pores& space, bool hasConverged);

    //- For two fluids, likewise
    effectiveTensors(
        const periodicCell& cell, const pores& space, bool hasConverged,
        const volScalarField& alpha, const fluids& pair);

    //- Take the mobilities of a held interface: K[k][l] is fluid k's for a force on
    //  fluid l. What lies outside the directions that a fluid spans becomes exactly
    //  zero. Each kappa is mu K for that fluid alone.
    void setCoupling(
        const tensor (&K)[2][2], const FixedList<subspace, 2>& spanned,
        const fluids& pair, const FixedList<tensor, 2>& kappa);

    //- Set one of the diffusivities. What lies outside the directions that its region
    //  spans becomes exactly zero.
    void setDiffusivity(label region, const symmTensor& value, const subspace& spanned);

    //- Whether only these axes of the cell's are solved
    void setSolved(const UList<direction>& directions);

    //- Raise the kr of one fluid (0 or 1) for a force on itself, in all directions
    //  alike
    void addOwnFlow(label fluid, scalar kr, scalar viscosity);

    //- The projector onto the directions that percolate, as the solved axes see them
    symmTensor openAndSolved() const;

    //- What turns a mobility into kr: the viscosity over one fluid's kappa = mu K
    tensor toRelative(scalar viscosity, const tensor& kappa) const;

    bool isSolved(const direction i, const direction j) const
    {
        return solved[i] && solved[j];
    }

    //- Whether a component of kr has a meaning
    bool definesKr(const direction i, const direction j) const
    {
        const tensor open(percolating);
        return isSolved(i, j) && open(i, i) > 1e-8 && open(j, j) > 1e-8;
    }

    //- Whether a component has a value, in a relative tensor or another
    bool isKnown(const bool relative, const direction i, const direction j) const
    {
        return relative ? hasWalls && definesKr(i, j) : isSolved(i, j);
    }
};

//- The mean over the pore space of a field stem_j for each solved axis j, as the
//  columns of a tensor
tensor meanOfColumns(
    const periodicCell& cell, const UList<direction>& axes, const std::string& stem);

//- Refuse a cell without walls, unless it holds drops of one fluid in the other.
//  'spanned' holds the directions that each fluid spans, and the message names the
//  file.
void checkHeldWithoutWalls(
    const FixedList<subspace, 2>& spanned, scalar saturation, const fileName& file);

} // namespace twoScale
} // namespace Foam

#endif
