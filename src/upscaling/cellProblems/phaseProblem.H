// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_phaseProblem_H
#define twoScale_phaseProblem_H

#include "allenCahn.H"
#include "cellProblems.H"
#include "drivenFlow.H"

namespace Foam
{
namespace twoScale
{

/*
The phase-field cell problem, in pseudo-time,

    d(alpha)/dt + div(v alpha) = Q - c delta(alpha) (<alpha> - S),

followed by the flow cell problems. With v it is the flow of drivenFlow.H. Its
dictionary:

    mode        equilibrium;    // none | relaxation | equilibrium | coupled
    saturation  0.4;            // optional; the initial one is kept otherwise
    time        0.02;           // s: how long to relax, or at most to couple
    pressureGradient (-1 0 0);  // Pa/m: the Darcy-scale one, if coupled
    tolerance   1e-5;           // optional: when alpha counts as steady
    meanTolerance 0.02;         // optional: when a coupled flow is steady in the mean
    maxSteps    20000;          // optional
*/
class phaseProblem
{
public:
    enum class modeType
    {
        none,
        relaxation,
        equilibrium,
        coupled
    };

    struct outcome
    {
        effectiveTensors tensors;

        label steps = 0;

        //- What went wrong; empty if nothing did
        std::string failure;
    };

private:
    cellProblems& flow_;
    volScalarField& alpha_;
    const dictionary dict_, properties_;
    const modeType mode_;
    const volumeCorrection correction_;
    const scalar width_;
    const scalar mobility_;
    const scalar time_;
    const scalar tolerance_, meanTolerance_;
    const label maxSteps_;
    allenCahn equation_;

    bool step(scalar deltaT, outcome& result);

    //- Move the interface to a saturation, relaxing it on the way
    bool moveTo(scalar saturation, outcome& result);

    //- The modes relaxation, equilibrium and coupled, in that order
    void relax(outcome& result);
    void equilibrate(const fluids& pair, outcome& result);
    drivenFlow couple(const fluids& pair, const vector& gradient, outcome& result);

    //- It takes no steps if the gradient drives no flow.
    drivenFlow drive(const fluids& pair, const vector& gradient, label untilFree);

    //- Add what has flowed to the last state's tensors
    void describe(
        const drivenFlow& driven, const fluids& pair, const vector& gradient,
        effectiveTensors& result);

public:
    //- The saturation to reach; negative if the dictionary gives none
    const scalar saturation;
    const vector pressureGradient;

    bool findThroughFlow = true;
    bool verbose = false;

    phaseProblem(
        cellProblems& flow, volScalarField& alpha, const dictionary& dict,
        const dictionary& properties);

    modeType mode() const { return mode_; }
    word modeName() const;

    //- Evolve alpha from its present values. A negative saturation keeps the
    //  present one.
    outcome solve(const fluids& pair, scalar wantedSaturation, const vector& gradient);

    //- The share of a gradient at which a fluid, 0 or 1, begins to flow, by bisection.
    //  The present alpha holds it at the share that is given. NaN if a trial has
    //  failed.
    scalar mobilisingShare(
        const fluids& pair, label fluid, const vector& gradient, scalar held);
};

} // namespace twoScale
} // namespace Foam

#endif
