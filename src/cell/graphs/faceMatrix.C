// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceMatrix.H"

namespace Foam
{
namespace twoScale
{

faceMatrix::faceMatrix(const faceGraph& faces, const scalarField& conductance)
    : faces_(faces),
      diagonal(faces.nNodes(), 0),
      upper(-conductance)
{
    forAll(conductance, face)
    {
        diagonal[faces.owner[face]] += conductance[face];
        diagonal[faces.neighbour[face]] += conductance[face];
    }
}

scalarField faceMatrix::solve(
    const word& name, const scalarField& residual, const scalar size,
    const dictionary& controls, solverPerformance* performance) const
{
    scalarField x(faces_.nCells, 0);
    const scalar total = gSumMag(residual);
    if (total <= 1e-14 * size || total < ROOTVSMALL)
    {
        return x;
    }

    // OpenFOAM's solvers hold absolute thresholds, which micrometres would
    // fall below. So both the matrix and the source are scaled to order one.
    const SubList<scalar> ownDiagonal(diagonal, faces_.nCells);
    const scalar scale = 1 / gMax(ownDiagonal);
    lduMatrix matrix(faces_.mesh());
    matrix.diag() = scale * ownDiagonal;
    matrix.upper() = scale * SubList<scalar>(upper, faces_.nInner);
    if (!lower.empty())
    {
        matrix.lower() = scale * SubList<scalar>(lower, faces_.nInner);
    }
    FieldField<Field, scalar> coupling(faces_.patchStart.size());
    forAll(coupling, patchi)
    {
        coupling.set(
            patchi,
            -scale
                * SubList<scalar>(
                    upper, faces_.mesh().boundary()[patchi].size(),
                    faces_.patchStart[patchi]));
    }

    // A residual that already meets the tolerance is still reduced by this factor,
    // which costs few iterations and keeps the correction from being skipped.
    const scalar loosestTolerance = 0.1;
    const scalar initial = total / max(size, total);
    dictionary adapted(controls);
    adapted.set(
        "tolerance",
        min(controls.getOrDefault<scalar>("tolerance", 1e-6) / initial,
            loosestTolerance));
    const lduInterfaceFieldPtrsList interfaces(faces_.interfaces());
    const solverPerformance result =
        lduMatrix::solver::New(name, matrix, coupling, coupling, interfaces, adapted)
            ->solve(x, residual / total);
    if (performance != nullptr)
    {
        *performance = solverPerformance(
            result.solverName(), name, initial, initial * result.finalResidual(),
            result.nIterations(), result.converged(), result.singular());
    }
    x *= total * scale;
    return x;
}

} // namespace twoScale
} // namespace Foam
