// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the flow cell problems of a periodic cell, and integrates them into
// its permeability, phase mobilities and relative permeabilities.

#include "cellSolver.H"

int main(int argc, char* argv[])
{
    Foam::argList::addNote(
        "Solve the flow cell problems of a periodic cell for its permeability and, if "
        "it holds two fluids, its relative permeabilities.");
    return Foam::twoScale::runCellSolver(
        argc, argv, &Foam::twoScale::cellSolver::solveCase);
}
