// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_grounding_H
#define twoScale_grounding_H

#include "sparseMatrix.H"

namespace Foam
{
namespace twoScale
{

/*
Make a diffusion equation's matrix regular. A row is grounded if it has a conductance to
a fixed value of zero. In a connected part with no such row the solution has a free
constant, so one row is grounded there. For a source that sums to zero, that changes the
solution by a constant only. Unlike a small addition to every diagonal, it does not
magnify what rounding leaves of that sum. Collective.
*/
void groundFreeParts(sparseMatrix& matrix, const std::vector<bool>& grounded);

} // namespace twoScale
} // namespace Foam

#endif
