// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_twoPressureFlow_H
#define twoScale_twoPressureFlow_H

#include "darcyNewton.H"
#include "rateSchedule.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale model with capillarity, gravity and hysteresis,

    porosity dS_k/dt + div(u_k) = q_k,

with the flows of phaseFluxes.H and the rock of rockModel.H. Pressure and saturation are
implicit, by the backward differences of second order as far as those keep S within its
table. In system/fvSolution:

    darcy
    {
        tolerance       1e-6;   // optional: of each cell's saturation in a step
        stepTolerance   1e-3;   // optional: of the mean saturation, for adjustTimeStep
    }
*/
class twoPressureFlow
{
    const fvMesh& mesh_;
    const faceGraph& faces_;
    const dictionary properties_, controls_;
    autoPtr<volScalarField> S_, p_;
    surfaceScalarField phi_;

    const rockModel rock_;
    const scalarField poreVolume_;
    wells wells_;
    rateSchedule schedule_;
    darcyEnds ends_;
    const pressureReference reference_;
    phaseFluxes fluxes_;
    darcyNewton newton_;
    autoPtr<darcyLedger> ledger_;

    //- The nodes' least saturations so far
    scalarField least_;

    //- What the next step needs of those before it
    struct stepHistory
    {
        //- The time that the state has, and the length of the step that led there
        scalar time, lastStep;

        //- The length that the error suggests next, and the share of the pore volume
        //  that has changed so far
        scalar nextStep, moved;

        //- The mean rates over the last step
        darcyLedger::exchange exchange;

        //- The rate of change of S over the last step [1/s]
        scalarField change;

    } past_;

    //- Move an initial S that lies just outside its table into it, and refuse any other
    void fitIntoTables();

    void readPast();
    scalarField trapped() const;
    void useRates(const timeSpan& span);
    scalar shareOfLastStep(const timeSpan& span) const;

    //- Changes of S, clipped so that no cell passes a saturation at which a fluid stops
    scalarField clippedToMobileRange(const scalarField& wanted) const;

    //- S after a further span of time at its last rate. The volume that clipping
    //  removes goes to the cells that still move.
    scalarField extrapolated(scalar span) const;

    //- Returns whether the step has been taken. If not, the next step has been
    //  shortened.
    bool tryStep(const timeSpan& span, bool adjusts);

    [[noreturn]] void giveUp(scalar deltaT);

public:
    explicit twoPressureFlow(const fvMesh& mesh);

    //- The step that the error allows
    scalar nextStep() const { return past_.nextStep; }

    //- Catch up with the clock. The step is split at the corners of the rates, and cut
    //  where it fails.
    void advance();

    //- Print the state, and add a row to the history
    void record();
    void recordProfile() { ledger_->recordProfile(); }
    void write() const;
};

} // namespace twoScale
} // namespace Foam

#endif
