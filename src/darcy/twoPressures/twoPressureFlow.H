// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_twoPressureFlow_H
#define twoScale_twoPressureFlow_H

#include "darcyNewton.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy-scale model with capillarity, gravity and hysteresis. It has the flows of
phaseFluxes.H and the rock of rockModel.H. Pressure and saturation are implicit, by the
backward differences of second order as far as those keep S within its table. A step
that fails is cut. In system/fvSolution:

    darcy
    {
        tolerance       1e-6;   // optional: of each cell's saturation in a step
        stepTolerance   1e-3;   // optional: of the mean saturation, for adjustTimeStep
    }
*/
class twoPressureFlow : public darcyFlow
{
    const dictionary controls_;
    const rockModel rock_;
    phaseFluxes fluxes_;
    darcyNewton newton_;

    //- What the next step needs of those before it
    struct stepHistory
    {
        //- The time that the state has, and the length of the step that led there
        scalar time, lastStep;

        //- The length that the error suggests next, and the share of the pore volume
        //  that has changed so far
        scalar nextStep, moved;

        //- The mean rates over the last step
        exchange rates;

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
    void writeOwn(const fileName& folder) const override;

public:
    explicit twoPressureFlow(const darcySettings& settings);

    scalar longestStep() const override { return past_.nextStep; }
    void advance() override;
    void record() override;
};

} // namespace twoScale
} // namespace Foam

#endif
