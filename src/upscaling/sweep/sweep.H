// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweep_H
#define twoScale_sweep_H

#include "cellSolver.H"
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
    const bool keepStates_, afresh_;
    sweepTable table_;

    //- Why kr has left [0, 1], for the state where it did so the most
    std::string explanation_;
    scalar excess_ = 0;

    settingsRecord prepare();

    //- The name of the file in which a sweep keeps a state for the next
    word carriedName(label state) const;

    //- The states that are yet to be solved
    labelList pendingStates() const;

    //- Remove what an earlier sweep has left beside its table
    void discardEarlierRun();

    //- Place the fluids, refuse states that are out of reach, and describe the sample
    void begin();

    void place(label state);
    stateResult solve(label state);

    //- Write the resolution, and a displacement's whole curve of the capillary pressure
    void describeSample(sampleResolution resolution) const;

public:
    sweep(openCase& theCase, const cellOptions& options, bool afresh);

    //- Solve the states that the table lacks. Returns the number that failed.
    label run();
};

} // namespace twoScale
} // namespace Foam

#endif
