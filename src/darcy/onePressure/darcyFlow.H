// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyFlow_H
#define twoScale_darcyFlow_H

#include "closure.H"
#include "darcyPressure.H"
#include "darcyLedger.H"
#include "rateSchedule.H"
#include "saturationFlux.H"
#include "wells.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale model with one pressure,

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
    const rateSchedule schedule_;
    PtrList<closure> closures_;
    scalarField poreVolume_;

    //- Each node's closure, and its curve there
    labelList closureOf_;
    labelList curveOf_;

    darcyFluxes flows_;

    //- The span of time whose rates flows_ was solved for, and the share of fluid 1
    //  that the inlets give over it
    timeSpan solvedFor_{0, 0};
    scalarField fractions_;

    //- How fast a change of saturation crosses each cell, and the fastest [1/s]
    scalarField rates_;
    scalar rate_ = 0;

    //- The pressure gradient at the nodes
    vectorField gradient_;

    autoPtr<darcyLedger> ledger_;

    const mobilityCurve& curveAt(const label node) const
    {
        return closures_[closureOf_[node]].curve(curveOf_[node]);
    }
    void findCurves();
    void assemble(const timeSpan& span);
    void checkRange() const;

    //- Warn if the capillary drift M swamps the flow
    void checkDrift() const;

    phaseFlux fluxBetween(label face, scalar behind, scalar ahead) const;
    void findPhaseFluxes();

    //- Fluid 1's flux with second-order, limited face values of the saturation
    scalarField sharpenedFlux(scalar deltaT) const;

    void solve(const timeSpan& span);

    //- The longest equal part of a span of time that the explicit transport allows
    scalar stablePart(scalar span) const;

    void record(scalar time);
    void transport(scalar deltaT);

public:
    explicit darcyFlow(const fvMesh& mesh);

    //- The step at a Courant number of 1
    scalar crossingTime() const { return 1 / (rate_ + 1e-100); }

    //- Catch up with the clock, in as many parts as stability and the corners of the
    //  rates demand
    void advance();

    //- Print the state, and add a row to the history
    void record();

    void write() const;

    void recordProfile() { ledger_->recordProfile(); }

    //- Write the pore state of the cell at a point, as a case of its own
    void writePoreState(const point& place);
};

} // namespace twoScale
} // namespace Foam

#endif
