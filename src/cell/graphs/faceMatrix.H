// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceMatrix_H
#define twoScale_faceMatrix_H

#include "faceGraph.H"
#include "lduMatrix.H"

namespace Foam
{
namespace twoScale
{

//- A scalar matrix on a faceGraph, for OpenFOAM's linear solvers. It solves
//  for corrections, whose boundary values are zero.
class faceMatrix
{
    const faceGraph& faces_;

public:
    //- One coefficient for each node; those of the ghosts are ignored
    scalarField diagonal;

    //- Per face: the neighbour's coefficient in the owner's row, and the
    //  reverse. The second stays empty in a symmetric matrix.
    scalarField upper, lower;

    //- The symmetric matrix of -div(k grad), from k times the conductance
    faceMatrix(const faceGraph& faces, const scalarField& conductance);

    //- Solve for a correction, starting from zero. The residual is normalised by the
    //  given size of the equation's terms, so that the tolerance means what it would if
    //  the whole field were solved for.
    scalarField solve(
        const word& name, const scalarField& residual, scalar size,
        const dictionary& controls, solverPerformance* performance = nullptr) const;
};

} // namespace twoScale
} // namespace Foam

#endif
