// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_phaseFluxes_H
#define twoScale_phaseFluxes_H

#include "darcyFlow.H"
#include "darcyJacobian.H"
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
    const drivingForces& forces_;
    transmissibility transmissibility_;

    const vector gravity_;
    FixedList<scalar, 2> density_;

    //- In a centrifuge: the rise of r^2/2 across each face, and rho r^2/2 of the bath
    //  beyond each boundary face
    scalarField centrifugalRise_, bathWeight_;

    //- At the nodes: p, and the rock's values with their derivatives by S
    scalarField pressure_;
    const int width_;
    std::vector<scalar> values_, slopes_;

    //- Two weights for each fluid and face, which are fixed during a step: that of its
    //  potential difference in the cells' gradients, and the downstream cell's share in
    //  its mobility (at most 1/2).
    FixedList<scalarField, 2> gradientWeights_, centring_;

    //- For the oblique (cross-term) flows: the potential differences across the faces
    //  with a given flow, and the four mobilities that each face has used
    scalarField givenDifference_;
    std::vector<std::array<scalar, 4>> faceMobilities_;

    //- A mobility, with its derivative by the node's saturation
    struct valueAndSlope
    {
        scalar value, slope;
    };
    valueAndSlope mobility(label node, const vector& area, int k, int l) const;

    //- Fluid 1's share of the flow if both fluids feel the same force
    valueAndSlope fractionalFlow(label node, const vector& area) const;

    void placeInCentrifuge();
    void setState(const scalarField& p, const scalarField& S);

    //- The rise of fluid l's pressure across a face when it is at rest
    scalar hydrostaticRise(label face, int l) const;

    //- The difference of fluid l's potential, p_l - rho_l g.x, across a face
    scalar potentialDifference(label face, int l) const;

    //- Each fluid's flow through a face, with its derivatives by the difference of p
    //  across the face, and by the saturations on its two sides
    struct faceFlow
    {
        scalar flow[2], byDifference[2], byOwn[2], byOther[2];
    };
    faceFlow drivenFlow(label face, const FixedList<scalarField, 2>& oblique);
    faceFlow givenFlow(label face) const;
    void addDerivatives(label face, const faceFlow& flow) const;

public:
    darcyFluxes& flows;
    const darcyJacobian jacobian;

    //- The nodes' least saturations before the present step
    scalarField least;

    //- For each cell: how large the terms of its flows are, and so how well they can be
    //  known [m^3/s]
    scalarField termSize;

    phaseFluxes(
        const darcySettings& settings, const rockModel& rock,
        const drivingForces& forces, darcyFluxes& results);

    //- Fix what holds for a step, from the cells' state at its start
    void beginStep(const scalarField& p, const scalarField& S);

    //- Find the flows of a state. The Jacobian gets the derivatives of each cell's
    //  outflow, of both fluids and of fluid 1, by p and S, without the oblique flows.
    void evaluate(const scalarField& p, const scalarField& S);

    bool isOblique() const { return transmissibility_.isOblique(); }

    //- Add what a change of p and S does to the outflows through the oblique flows,
    //  with a factor for each of the two. All come in pairs for each cell.
    void addObliqueChange(
        const double* change, const FixedList<scalar, 2>& factors,
        double* outflows) const;

    //- The change of a cell's Pc on the way to a saturation, less the linear estimate
    //  for Newton's step, times fluid 2's share of the mobility. p must fall by that if
    //  the total flow is to follow the linear equations.
    scalar excessPressure(label cell, scalar saturation, scalar step) const;

    //- The cells' capillary pressure [Pa]
    scalarField capillaryPressure() const;

    //- Each fluid's pressure on the boundary faces [Pa]
    Pair<scalarField> boundaryPressures() const;
};

} // namespace twoScale
} // namespace Foam

#endif
