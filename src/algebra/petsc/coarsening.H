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

//- Let hypre's BoomerAMG coarsen a diffusion matrix with sorted columns, until at most
//  coarsestRows are left. Fewer weights in a row of an interpolation trade convergence
//  for smaller levels. The quick interpolation is found by matrix products.
coarseLevels coarsen(
    const sparseMatrix& matrix, bool parallel, int coarsestRows, int mostWeights,
    bool quickly);

} // namespace twoScale
} // namespace Foam

#endif
