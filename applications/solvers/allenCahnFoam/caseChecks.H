// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_caseChecks_H
#define twoScale_caseChecks_H

// What allenCahnFoam refuses of a case, and what it ignores.

#include "poreFlow.H"

namespace Foam
{
namespace twoScale
{

//- Refuse an interFoam case, turbulence, a rotating frame and a moving mesh
void refuseOtherPhysics(const Time& runTime);

//- Name the input that has no effect on this flow
void nameUnusedInput(const poreFlow& flow);

} // namespace twoScale
} // namespace Foam

#endif
