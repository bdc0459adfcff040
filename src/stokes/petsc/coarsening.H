// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_coarsening_H
#define twoScale_coarsening_H

#include "sparseMatrix.H"

namespace Foam
{
namespace twoScale
{

//- A multigrid hierarchy below some matrix, finest level first
struct coarseLevels
{
    std::vector<sparseMatrix> interpolations;
    std::vector<sparseMatrix> matrices;
};

//- Let hypre's BoomerAMG coarsen a diffusion matrix with sorted columns
coarseLevels coarsen(const sparseMatrix& matrix, bool parallel);

//- Coarsen likewise, until at most coarsestRows are left
coarseLevels coarsen(const sparseMatrix& matrix, bool parallel, int coarsestRows);

//- The same with this number of weights in a row of an interpolation, in place of four.
//  Fewer trade convergence for smaller levels.
coarseLevels
coarsen(const sparseMatrix& matrix, bool parallel, int coarsestRows, int mostWeights);

} // namespace twoScale
} // namespace Foam

#endif
