// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_momentumTerms_H
#define twoScale_momentumTerms_H

// What the pore-scale momentum equation needs beyond OpenFOAM's operators.

#include "fvMatrices.H"

namespace Foam
{
namespace twoScale
{

//- div(mu T) with T = grad(U)^T - div(U) I, integrated over each cell. As
//  div(T) = 0, only the variation of mu around a cell counts. The viscosities
//  are those of a faceGraph's nodes and faces.
vectorField transposedStress(
    const volVectorField& U, const scalarField& mu, const scalarField& faceMu);

//- The force that a uniform unit velocity would meet in each cell
scalarField rowSums(const fvVectorMatrix& equation);

//- Solve the equation after scaling it to a size that OpenFOAM's solvers can handle
void solveScaled(fvVectorMatrix& equation, const dictionary& solver);

} // namespace twoScale
} // namespace Foam

#endif
