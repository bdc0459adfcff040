// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentumTerms.H"
#include "faceGraph.H"
#include "faceOperators.H"
#include "fvcGrad.H"

namespace Foam
{
namespace twoScale
{

vectorField transposedStress(
    const volVectorField& U, const scalarField& mu, const scalarField& faceMu)
{
    const faceGraph& faces = faceGraph::New(U.mesh());
    const tensorField gradient(faces.nodes(fvc::grad(U)()));
    vectorField force(faces.nNodes(), Zero);
    forAll(faceMu, face)
    {
        const label own = faces.owner[face];
        const label other = faces.neighbour[face];
        const tensor g = faces.interpolate(face, gradient);
        const FixedList<vector, 3> rows({g.x(), g.y(), g.z()});
        addTransposedTraction<3>(
            faces.area[face], rows, faceMu[face] - mu[own], faceMu[face] - mu[other],
            force[own], force[other]);
    }
    force.resize(faces.nCells);
    return force;
}

scalarField rowSums(const fvVectorMatrix& equation)
{
    const fvMesh& mesh = equation.psi().mesh();
    scalarField sum(equation.diag() - equation.lduMatrix::H1());
    forAll(mesh.boundary(), patchi)
    {
        const fvPatch& patch = mesh.boundary()[patchi];
        forAll(patch, i)
        {
            // Take the component with the least resistance. Too large a row sum gives
            // too small a mobility, and the pressure correction would then overshoot.
            const vector own = equation.internalCoeffs()[patchi][i]
                - (patch.coupled() ? equation.boundaryCoeffs()[patchi][i]
                                   : vector::zero);
            scalar least = GREAT;
            for (direction k = 0; k < 3; ++k)
            {
                least = mesh.solutionD()[k] > 0 ? min(least, own[k]) : least;
            }
            sum[patch.faceCells()[i]] += least;
        }
    }
    return scalarField(max(sum, 1e-12 * equation.diag()));
}

// OpenFOAM's solvers have absolute thresholds, and the coefficients of cells a few
// micrometres wide fall below them.
void solveScaled(fvVectorMatrix& equation, const dictionary& solver)
{
    // Any size serves that is far above those thresholds and far from overflow.
    const scalar largestDiagonal = 1e10;
    equation *=
        dimensionedScalar("scale", dimless, largestDiagonal / gMax(equation.diag()));
    equation.solve(solver);
}

} // namespace twoScale
} // namespace Foam
