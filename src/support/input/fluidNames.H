// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidNames_H
#define twoScale_fluidNames_H

#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

//- Take the entries 'name' of fluid1 and fluid2 for this run's messages
void readFluidNames(const dictionary& properties);

//- Whether the case names either fluid
bool fluidsHaveNames();

//- What messages call fluid 1 (0) or fluid 2 (1). By default they are water and oil.
std::string fluidName(int fluid);

} // namespace twoScale
} // namespace Foam

#endif
