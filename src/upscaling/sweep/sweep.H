// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweep_H
#define twoScale_sweep_H

#include "fluidDistribution.H"
#include "phaseProblem.H"
#include "sweepPlan.H"
#include "sweepTable.H"

namespace Foam
{
namespace twoScale
{

//- Solves the states of a sweepPlan on one mesh, each from the last one's flow
class sweep
{
    Time& time_;
    const fileName source_;
    const sweepPlan plan_;
    const scalar width_;
    cellProblems flow_;
    autoPtr<volScalarField> alpha_;
    const scalarField initialAlpha_;
    fluidDistribution distribution_;
    phaseProblem phase_;
    const bool keepStates_;
    sweepTable table_;

    //- Why kr has left [0, 1], for the state where it did so the most
    std::string explanation_;
    scalar excess_ = 0;

    settingsRecord settings() const;
    word carriedName(label state) const;
    void setInitialAlpha(label state);
    void solve(label state);

public:
    sweep(Time& runTime, const periodicCell& cell, bool afresh);

    //- Solve the states that the table lacks. Returns the number that failed.
    label run();
};

} // namespace twoScale
} // namespace Foam

#endif
