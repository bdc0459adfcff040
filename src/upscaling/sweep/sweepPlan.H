// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweepPlan_H
#define twoScale_sweepPlan_H

#include "fluids.H"
#include "historyFile.H"

namespace Foam
{
namespace twoScale
{

/*
The states of a sweep, from system/relPermSweepDict:

    variable    saturation;     // or radius, position, viscosityRatio,
                                // densityRatio, mu1, mu2, rho1, rho2, sigma,
                                // capillaryNumber
    from 0; to 1; states 25;    // or: values (0.1 0.2 0.5);

    distribution { ... }        // optional: system/setPhaseFieldDict otherwise
    shape       drop;           // optional: whose radius or position
    phaseProblem { ... }        // optional: see phaseProblem.H
    hysteresis  false;          // carry each state into the next, there and back
    keepStates  false;          // a time folder for each state
    throughFlow true;           // also find the mobilities without the eddies
    diffusivity false;          // also solve the diffusion cell problem

    flood { contactAngle 55; states 12; }

The optional flood leads from the last state to the residual oil. It takes the angles of
displacementPlan.H.
*/
class sweepPlan
{
    const dictionary dict_;
    const dictionary properties_;
    const word variable_;
    dictionary distribution_;
    word shape_;

    //- The variable's value in each state. A scalar is held in the first component.
    List<vector> values_;

    //- The number of states before the way back, or the flood, begins
    label outward_;

    //- The number of states on the flood
    label nImbibition_ = 0;

    void checkRates() const;
    void addImbibition();

    void readValues();
    void readDistribution(const Time& runTime);

public:
    const bool hysteresis;

    //- The properties are those of constant/transportProperties.
    sweepPlan(const Time& runTime, const dictionary& properties);

    const dictionary& dict() const { return dict_; }
    const dictionary& properties() const { return properties_; }
    dictionary phaseProblemDict() const;

    label size() const { return values_.size(); }

    bool sweepsRate() const { return variable_ == "capillaryNumber"; }
    scalar capillaryNumber(const label state) const { return values_[state].x(); }

    //- Whether each state grows out of the one before
    bool carries() const { return hysteresis || sweepsRate(); }

    //- The number of states on the flood, and a state's number among them, from 1. That
    //  is 0 for a state before the flood.
    label nImbibitionSteps() const { return nImbibition_; }
    label imbibitionStep(const label state) const
    {
        return nImbibition_ > 0 ? max(state + 1 - outward_, label(0)) : 0;
    }

    //- This is empty if the case's own fluids are used.
    dictionary distribution(label state) const;
    fluids pair(label state) const;

    //- A state's saturation; negative unless the saturation is swept
    scalar saturation(label state) const;

    //- The states that are likeliest to be out of the distribution's reach
    labelList extremes() const;

    //- The first columns of a state's row
    tableRow describe(label state) const;

    //- A state's name for the log, such as "radius 0.3"
    std::string title(label state) const;
};

} // namespace twoScale
} // namespace Foam

#endif
