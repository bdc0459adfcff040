// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stepControl_H
#define twoScale_stepControl_H

#include "poreFlow.H"

namespace Foam
{
namespace twoScale
{

/*
The pore-scale flow's time step, and advice on its settings. In controlDict:

    adjustTimeStep  yes;
    maxCo           0.5;    // advection, everywhere
    maxAlphaCo      0.5;    // advection, in the interface
    maxCapillaryCo  1;      // of the capillary stability limit
    maxReactionCo   0.5;    // mobility deltaT/interfaceWidth
    maxDeltaT       1;
*/
class stepControl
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
    bool warnedOfMobility_ = false;

    std::vector<limit> limits() const;

public:
    stepControl(Time& runTime, const poreFlow& flow);

    //- The longest step that the limits allow
    scalar longest() const;

    //- The same for the limits that controlDict itself gives
    scalar longestGiven() const;

    //- Warn, once, of a mobility that does not suit the flow
    void checkMobility();

    //- Choose the next step, or warn of a fixed one that is too long
    void adjust();

    //- Stop with a diagnosis if the last step has failed
    void check(const word& lastWritten) const;
};

} // namespace twoScale
} // namespace Foam

#endif
