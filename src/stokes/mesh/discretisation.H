// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_discretisation_H
#define twoScale_discretisation_H

#include "periodicCell.H"
#include "stokesCoefficients.H"

namespace Foam
{
namespace twoScale
{

class meshInterface;
class sharpInterface;

//- What fills the pore space
struct stokesMedium
{
    //- Per cell
    scalarField viscosity, density;

    //- Per patch and face [m]; empty for no slip
    List<scalarField> slipLength;

    //- An interface that no fluid crosses; null for a permeable one. It is a wall,
    //  unless it has the terms of a pinned one.
    const sharpInterface* held;
    const meshInterface* pinned;
};

//- The finite-volume coefficients of a medium in a cell
stokesCoefficients discretise(const periodicCell& cell, const stokesMedium& medium);

} // namespace twoScale
} // namespace Foam

#endif
