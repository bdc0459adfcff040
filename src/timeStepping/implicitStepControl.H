// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_implicitStepControl_H
#define twoScale_implicitStepControl_H

#include "corners.H"
#include "implicitStep.H"
#include "shortStepControl.H"

#include "IOdictionary.H"

namespace Foam
{
namespace twoScale
{

/*
The choice of implicit steps, and of their length. One costs as much as dozens of short
steps, so it is taken where the interface creeps. Short steps take over in a Haines
jump, when a meniscus turns unstable and moves fast. In controlDict:

    adjustTimeStep  yes;
    implicitSteps   auto;   // or always, never
    implicitSolver  auto;   // or direct, iterative
    maxAlphaError   0.03;   // the error of alpha that one step may make
*/
class implicitStepControl
{
    Time& time_;
    const poreFlow& flow_;
    implicitStep step_;
    shortStepControl& limits_;

    //- For each function of time in the case, its first corner within a span, or else
    //  the span's end. A step must end at each corner: a table's row, or a jump.
    std::vector<std::function<scalar(timeSpan)>> corners_;

    const word use_;
    const scalar tolerance_;

    //- The cost of an implicit step, in short steps. It must span at least as many.
    const scalar cost_;

    //- The next four values and the rate are written to each time folder, so that a
    //  restart takes the same steps.
    IOdictionary plan_;

    //- The implicit step to try next, or 0 for a short one [s]; the last step [s]; and
    //  a running mean of alpha's largest rate of change [1/s]
    scalar next_, last_, usualRate_;

    //- The short steps to take before the next attempt; -1 after an implicit step
    label wait_;

    //- The rate of change of alpha's log-odds in the last step, for extrapolation
    volScalarField rate_;

    //- alpha at the start of the current step
    scalarField before_;

    bool toldOfObstacle_ = false, toldOfRipening_ = false;

    //- Whether the last step was a short one
    bool afterShortStep() const { return wait_ >= 0; }

    scalar longestAllowed() const;
    scalar fitStep(scalar wantedStep);
    void findRate();
    scalarField guessedChange(scalar step) const;
    scalarField guessedAlpha(scalar step) const;
    scalar error(scalar step);

    //- Try a step, and keep it. Returns why it has failed and been undone; empty if it
    //  has not. The last argument is set to its error over the tolerance, or to 0 if it
    //  has no solution.
    std::string attempt(scalar step, bool restrained, scalar& errorRatio);
    void store();
    void report(scalar shortSteps, bool restrained);

public:
    //- The cost is the time of an implicit step over that of a short one, as the
    //  benchmark 'implicitCost' measures it. It is not timed in the run, whose steps
    //  must not depend on the machine or the ranks.
    implicitStepControl(
        Time& runTime, poreFlow& flow, shortStepControl& limits,
        scalar relativeCost = 50);

    //- Adopt a mesh whose cells have changed
    void updateMesh() { step_.updateMesh(); }

    //- Whether the next step is meant to be implicit
    bool planned() const { return next_ > 0; }

    //- Advance the time and the flow by an implicit step, if one pays and succeeds
    bool take();

    //- Plan the next step after a short one
    void review();
};

//- Advance the clock and the flow by one step, implicit or short. Returns why a
//  short one has failed; empty if it has not.
std::string takeStep(
    poreFlow& flow, pimpleControl& pimple, shortStepControl& shortSteps,
    implicitStepControl& implicitSteps);

} // namespace twoScale
} // namespace Foam

#endif
