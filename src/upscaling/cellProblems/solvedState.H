// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_solvedState_H
#define twoScale_solvedState_H

// Stored solutions of the cell problems must not pass for those of another mesh or
// other fluids.

#include "fluids.H"
#include "periodicCell.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

//- The dictionary entry 'solvedFor', with what stored solutions depend on. Without
//  fluids, alpha is null. Collective.
std::string describeSolvedState(
    const periodicCell& cell, const volScalarField* alpha, const fluids* pair);

//- Refuse to integrate stored solutions if any of that has changed since. Collective.
void checkSolvedState(
    const dictionary& record, const periodicCell& cell, const volScalarField* alpha,
    const fluids* pair);

} // namespace twoScale
} // namespace Foam

#endif
