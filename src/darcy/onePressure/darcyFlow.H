// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyFlow_H
#define twoScale_darcyFlow_H

#include "closure.H"
#include "darcyPressure.H"
#include "historyFile.H"
#include "saturationFlux.H"
#include "wells.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale model,

    porosity dS_k/dt + div(u_k) = q_k,    u_k = -porosity (K_k grad(p) + M_k),

with an implicit pressure and an explicit saturation.
*/
class darcyFlow
{
    const fvMesh& mesh_;
    const faceGraph& faces_;
    const dictionary properties_;
    autoPtr<volScalarField> S_, p_;
    surfaceScalarField phi_;
    darcyPressure pressure_;
    wells wells_;
    PtrList<closure> closures_;
    scalarField poreVolume_;

    //- Each node's closure, and its curve there
    labelList closureOf_;
    labelList curveOf_;

    //- Per face, and out of each cell through its sink
    scalarField flux_, flux1_, produced1_;

    //- How fast a change of saturation crosses each cell, and the fastest [1/s]
    scalarField rates_;
    scalar rate_ = 0;

    //- At the nodes
    vectorField gradient_;

    //- Volumes of fluids 1 and 2, since the first start
    Pair<scalar> initial_, entered_, left_;

    historyFile history_;

    const mobilityCurve& curveAt(const label node) const
    {
        return closures_[closureOf_[node]].curve(curveOf_[node]);
    }
    void findCurves();
    void assemble(scalar time);
    void checkRange() const;
    void checkDrift() const;
    phaseFlux fluxBetween(label face, scalar behind, scalar ahead) const;
    void findPhaseFluxes();
    scalarField sharpenedFlux(scalar deltaT) const;
    void solve(scalar time);
    void transport(scalar deltaT);
    Pair<scalar> volumes() const;

    //- What enters and what leaves, through boundaries and wells [m^3/s]
    void exchange(Pair<scalar>& in, Pair<scalar>& out) const;

public:
    explicit darcyFlow(const fvMesh& mesh);

    //- The step at a Courant number of 1
    scalar crossingTime() const { return 1 / (rate_ + 1e-100); }

    //- Catch up with the clock, in as many parts as stability demands
    void advance();

    //- Print the state, and add a row to the history
    void record();

    void write() const;

    //- Write the pore state of the cell at a point, as a case of its own
    void writePoreState(const point& place);
};

} // namespace twoScale
} // namespace Foam

#endif
