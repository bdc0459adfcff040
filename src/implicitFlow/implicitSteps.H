// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_implicitSteps_H
#define twoScale_implicitSteps_H

#include "boundarySchedule.H"
#include "implicitFlow.H"
#include "stepControl.H"

#include "IOdictionary.H"

namespace Foam
{
namespace twoScale
{

/*
Steps that follow the interface's motion. An implicit step costs as much as dozens of
PIMPLE's, so it is taken where the interface creeps, and PIMPLE takes over in a jump.
In controlDict:

    adjustTimeStep  yes;
    implicitSteps   auto;   // or always, never
    maxAlphaError   0.03;   // of one step
*/
class implicitSteps
{
    Time& time_;
    implicitFlow& flow_;
    stepControl& limits_;
    const boundarySchedule schedule_;
    const word use_;
    const scalar tolerance_;

    //- An implicit step pays if it spans so many short ones
    scalar cost_ = 1;

    //- The plan is stored, so that a restart follows it: the step to try next, or 0 for
    //  a short one; the last step; the recent rate of alpha; the short ones to wait
    //  for, or -1 after an implicit one; the rate of alpha's log-odds
    IOdictionary plan_;
    scalar next_, last_, usualRate_;
    label wait_;
    volScalarField rate_;

    scalarField before_;
    bool toldOfObstacle_ = false, toldOfRipening_ = false;

    //- Whether the last step was a short one
    bool resumed() const { return wait_ >= 0; }

    scalar ceiling() const;
    scalar fitStep(scalar wish);
    void findRate();
    scalarField guessedChange(scalar step) const;
    scalarField guessedAlpha(scalar step) const;
    scalar error(scalar step) const;

    //- Returns why the step has failed and been undone; empty if it has not. The excess
    //  is its error over the tolerance, or 0 if it has no solution.
    std::string attempt(scalar step, bool restrained, scalar& excess);
    void store();
    void report(scalar shortSteps, bool restrained);

public:
    implicitSteps(Time& runTime, implicitFlow& flow, stepControl& limits);

    //- Advance the time and the flow by an implicit step, if one pays and succeeds
    bool take();

    //- Plan the next step after a short one
    void review();
};

} // namespace twoScale
} // namespace Foam

#endif
