// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_shortStepControl_H
#define twoScale_shortStepControl_H

#include "poreFlow.H"

namespace Foam
{
namespace twoScale
{

/*
The length of a short step, and advice on the settings. In controlDict:

    adjustTimeStep  yes;
    maxCo           0.5;    // advection, everywhere
    maxAlphaCo      0.5;    // advection, in the interface
    maxCapillaryCo  1;      // of the capillary stability limit
    maxReactionCo   0.5;    // mobility deltaT/interfaceWidth
    maxDeltaT       1;
*/
class shortStepControl
{
    struct limit
    {
        std::string name;
        scalar deltaT;

        //- Whether controlDict sets this limit's factor, rather than leaving the
        //  default
        bool given;
    };

    Time& time_;
    const poreFlow& flow_;
    bool warnedOfStep_ = false;

    //- How many of its widths the interface has gone with too low a mobility
    scalar strained_ = 0;

    std::vector<limit> limits() const;

public:
    //- Whether checkMobility() has yet to warn
    bool checksMobility = true;

    shortStepControl(Time& runTime, const poreFlow& flow);

    //- The longest step that the limits allow, or only those that controlDict gives
    scalar longest(bool givenOnly = false) const;

    //- The flow's highest speed in the interface
    scalar interfaceSpeed() const;

    //- Warn, once, of a mobility that does not suit the flow
    void checkMobility();

    //- Choose the next step, or warn of a fixed one that is too long
    void adjust();

    //- Stop with a diagnosis if a step has failed, for this reason
    void check(const std::string& failure, const word& lastWritten) const;
};

} // namespace twoScale
} // namespace Foam

#endif
