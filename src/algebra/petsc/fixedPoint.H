// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fixedPoint_H
#define twoScale_fixedPoint_H

#include "scalarField.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

//- Repeat state += correction, with Anderson's acceleration from PETSc's SNES. That
//  makes up for terms which a Newton step's matrix leaves out. The function finds the
//  correction of the present state, or returns false to stop there. The weights make
//  the unknowns comparable. Returns whether it was the function that stopped.
//  Collective.
bool iterateWithAnderson(
    scalarField& state, const scalarField& weights,
    const std::function<bool(scalarField& correction)>& correct);

} // namespace twoScale
} // namespace Foam

#endif
