// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_phaseFluxes_H
#define twoScale_phaseFluxes_H

#include "darcyEnds.H"
#include "darcyJacobian.H"
#include "darcyLedger.H"
#include "rockModel.H"
#include "transmissibility.H"

namespace Foam
{
namespace twoScale
{

/*
Each fluid's flow through the faces, and its derivatives:

    u_k = -permeability sum_l mobility_kl (grad(p_l) - rho_l g),    p_2 = p + Pc

The mobility for a force on fluid l is that of the cell which l flows out of. So Pc is
continuous between two rocks, and a fluid at rest stays so. Where capillarity drives
the flow within one rock, the mobility moves towards the mean of both cells, which is
of second order.
*/
class phaseFluxes
{
    const faceGraph& faces_;
    const rockModel& rock_;
    const darcyEnds& ends_;
    const wells& wells_;
    const transmissibility geometry_;

    //- Each fluid's rho g
    FixedList<vector, 2> weight_;

    //- At the nodes: p, the least saturation, and the rock's values with their
    //  derivatives by S
    scalarField pressure_, least_;
    const int width_;
    std::vector<scalar> values_, slopes_;

    //- These hold for a step. For each fluid and face: how much its rise counts in
    //  gradients, and how far its mobility moves to the mean.
    FixedList<scalarField, 2> counts_, centring_;

    //- For oblique flows: the rises across the faces with a given flow, and the four
    //  mobilities that each face has taken
    scalarField givenRise_;
    std::vector<std::array<scalar, 4>> taken_;

    //- A mobility, with its derivative by the node's saturation
    struct sloped
    {
        scalar value, slope;
    };
    sloped mobility(label node, const vector& area, int k, int l) const;

    //- Fluid 1's share of the flow if both fluids feel the same force
    sloped fractionalFlow(label node, const vector& area) const;

    //- Of fluid l's potential
    scalar rise(label face, int l) const;

    //- A face's flows of each fluid, with their derivatives by the rise of p, and by
    //  the saturations on its two sides
    struct faceFlow
    {
        scalar flow[2], byRise[2], byOwn[2], byOther[2];
    };
    faceFlow drivenFlow(label face, const FixedList<scalarField, 2>& oblique);
    faceFlow givenFlow(label face) const;
    void addDerivatives(
        label face, const faceFlow& flow, const darcyJacobian& jacobian) const;

public:
    darcyFluxes flows;

    //- For each cell: how large the terms of its flows are, and so how well they can be
    //  known [m^3/s]
    scalarField termSize;

    phaseFluxes(
        const fvMesh& mesh, const rockModel& rock, const darcyEnds& ends,
        const wells& sources, const dictionary& properties);

    //- Take a state of the nodes. The least saturations are those of the past.
    void setState(
        scalarField pressure, const scalarField& saturation, const scalarField& least);

    //- Fix what holds for a step, from the state at its start
    void beginStep();

    //- Find the flows. The matrix gets the derivatives of each cell's outflow, of both
    //  fluids and of fluid 1, by p and S. They leave the oblique flows out.
    void evaluate(const darcyJacobian& jacobian);

    bool isOblique() const { return geometry_.isOblique(); }

    //- Add what a change of p and S does to the outflows through the oblique flows,
    //  with a factor for each of the two. All come in pairs for each cell.
    void addObliqueChange(
        const double* change, const FixedList<scalar, 2>& factors,
        double* outflows) const;

    //- How much more a cell's Pc changes on the way to a saturation than its slope says
    //  for a step, times fluid 2's share of the mobility. p must fall by that if the
    //  total flow is to follow the linear equations.
    scalar excessPressure(label cell, scalar saturation, scalar step) const;

    //- Of the cells
    scalarField capillaryPressure() const;

    //- Each fluid's, on the boundary faces
    Pair<scalarField> boundaryPressures() const;
};

} // namespace twoScale
} // namespace Foam

#endif
