// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweep_H
#define twoScale_sweep_H

#include "cellSolver.H"
#include "fluidDistribution.H"
#include "phaseProblem.H"
#include "sweepPlan.H"
#include "sweepTable.H"

namespace Foam
{
namespace twoScale
{

//- Solves the states of a sweepPlan in one cell, each from the last one's flow
class sweep
{
    Time& time_;
    const std::unique_ptr<cellSolver> solver_;
    const sweepPlan plan_;
    const bool keepStates_;
    sweepTable table_;

    //- Why kr has left [0, 1], for the state where it did so the most
    std::string explanation_;
    scalar excess_ = 0;

    sweep(Time& runTime, cellSolver* solver, bool afresh, bool keepStates);

    settingsRecord prepare();

    //- The name of the file in which a sweep with hysteresis keeps a state for the next
    word carriedName(label state) const;

    dictionary distribution(label state) const;
    void place(label state);
    stateResult solve(label state);

    //- Write the resolution, and a displacement's whole curve of the capillary pressure
    void describeSample(imageResolution resolution) const;

public:
    sweep(openCase& theCase, const cellOptions& options, bool afresh);

    //- Construct for a mesh's periodic cell that the caller owns
    sweep(Time& runTime, const periodicCell& cell, bool afresh);

    //- Solve the states that the table lacks. Returns the number that failed.
    label run();
};

} // namespace twoScale
} // namespace Foam

#endif
