// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_throughFlow_H
#define twoScale_throughFlow_H

#include "stokesSolver.H"

namespace Foam
{
namespace twoScale
{

//- 1 in the cells whose streamline passes through the periodic cell, and 0 in
//  eddies and where the flow is too slow to tell from the solver's error
scalarField throughFlow(
    const periodicCell& cell, const stokesProblem& solution, const stokesMedium& medium,
    scalar tolerance);

} // namespace twoScale
} // namespace Foam

#endif
