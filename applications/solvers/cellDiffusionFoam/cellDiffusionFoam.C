// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the diffusion cell problem of a periodic cell, in its pores and in each fluid,
//
//     div(grad(chi_j) + e_j) = 0,    n.(grad(chi_j) + e_j) = 0 on the border,
//
// and integrates grad(chi_j) + e_j into the effective diffusivities.

#include "cellSolver.H"

int main(int argc, char* argv[])
{
    Foam::argList::addNote("Solve the diffusion cell problem of a periodic cell for "
                           "the effective diffusivity "
                           "of its pores and, if it holds two fluids, of each.");
    return Foam::twoScale::runCellSolver(
        argc, argv, &Foam::twoScale::cellSolver::diffuseCase);
}
