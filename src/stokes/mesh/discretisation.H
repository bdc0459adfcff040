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
    //- The properties of each cell
    scalarField viscosity, density;

    //- The slip length of each patch's faces [m]; empty for no slip
    List<scalarField> slipLength;

    //- The held interface, which no fluid crosses; null for a permeable one. It is a
    //  wall, unless pinned points to the terms that let the fluids move along it.
    const sharpInterface* held;
    const meshInterface* pinned;

    //- The drag of a floor and a lid, as in etching.H [1/m^2]
    scalar drag;
};

//- The finite-volume coefficients of a medium in a cell
stokesCoefficients discretise(const periodicCell& cell, const stokesMedium& medium);

//- Only what blockMultigrid needs, for an equation with these conductances of the links
stokesCoefficients
linkCells(const periodicCell& cell, const std::vector<double>& conductance);

//- Group a rank's cells into blocks of about two along each direction, for the
//  first coarse level of multigrid. A block does not reach across a wall, a held
//  interface, a jump of viscosity or the long side of a flat cell. Returns each cell's
//  block, numbered in the order of the cells.
std::vector<int> findBlocks(const periodicCell& cell, const stokesCoefficients& c);

} // namespace twoScale
} // namespace Foam

#endif
