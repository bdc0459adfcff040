// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_aggregation_H
#define twoScale_aggregation_H

#include "periodicCell.H"
#include "stokesCoefficients.H"

namespace Foam
{
namespace twoScale
{

//- Group a rank's cells into blocks of about two along each direction, for the
//  first coarse level of multigrid. A block does not reach across a wall, a held
//  interface, a jump of viscosity or the long side of a flat cell. Returns each cell's
//  block, numbered in the order of the cells.
std::vector<int> findBlocks(const periodicCell& cell, const stokesCoefficients& c);

} // namespace twoScale
} // namespace Foam

#endif
