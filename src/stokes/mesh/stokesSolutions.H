// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stokesSolutions_H
#define twoScale_stokesSolutions_H

#include "stokesProblem.H"

namespace Foam
{
namespace twoScale
{

/*
Work out the velocities, pressures and fluxes of a group of problems from their
unknowns.

The equations are all but symmetric. So the error in the work of one problem's force on
another's flow is the first one's solution times the other's residual, up to the square
of their errors. The group's velocities are corrected for the forces of the list 'dual',
in proportion to the local speed. The list may be empty.
*/
void findSolutions(
    const periodicCell& cell, const pores& space, const stokesCoefficients& c,
    UList<stokesProblem>& group, const UList<stokesProblem>& dual);

} // namespace twoScale
} // namespace Foam

#endif
