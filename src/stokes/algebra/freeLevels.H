// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_freeLevels_H
#define twoScale_freeLevels_H

#include "sparseMatrix.H"

namespace Foam
{
namespace twoScale
{

/*
Make a diffusion equation's matrix regular. In each connected part that has no grounded
row, and whose level is therefore free, one row is grounded. That changes the solution
of a source that sums to zero by a constant only. Unlike a slight leak from every row,
it does not magnify what rounding leaves of that sum. Collective.
*/
void fixFreeLevels(sparseMatrix& matrix, const std::vector<bool>& grounded);

} // namespace twoScale
} // namespace Foam

#endif
