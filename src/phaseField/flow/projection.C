// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection.H"
#include "fields.H"
#include "fvMatrices.H"
#include "mixedFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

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

projection::projection(
    const volVectorField& U, const volScalarField& pressure, const dictionary& pimple)
    : faces_(faceGraph::New(U.mesh())),
      pressure_(pressure),
      mobility_(
          fieldObject(
              "localMobility", U.mesh(), IOobject::READ_IF_PRESENT,
              IOobject::AUTO_WRITE),
          U.mesh(), dimensionedScalar("zero", dimTime / dimDensity, 0), "zeroGradient")
{
    updateMesh(U, pimple);
}

void projection::updateMesh(const volVectorField& U, const dictionary& pimple)
{
    free_ = faces_.freeFaces(
        [&](const label patchi)
        {
            const fvPatchVectorField& patch = U.boundaryField()[patchi];
            return pressure_.boundaryField()[patchi].fixesValue()
                && (patch.assignable() || isA<mixedFvPatchVectorField>(patch));
        });
    reference_.reset(new pressureReference(faces_, free_, pimple));
}

void projection::update(
    const scalarField& viscousConductance, const scalarField& rowSum,
    const dictionary& solver)
{
    const scalarField& volume = faces_.mesh().cellVolumes();
    faceMatrix matrix(faces_, viscousConductance);
    matrix.diagonal += faces_.nodes(rowSum);

    // Solve A k = 1. Too small a k makes the pressure correction overshoot, so the
    // solve is repeated until it meets a tolerance of its own, however loose the user's
    // relTol is. k only steers an iteration, so a rough one is enough.
    const label maxPasses = 10;
    const scalar residualTolerance = 0.02;

    scalarField& values = mobility_.primitiveFieldRef();
    const scalar size = gSum(volume);
    for (label pass = 0; pass < maxPasses; ++pass)
    {
        const scalarField diffusion(
            viscousConductance * faces_.differences(faces_.nodes(values)));
        const scalarField residual(
            volume - rowSum * values + faces_.outflow(diffusion));
        if (gSumMag(residual) < residualTolerance * size)
        {
            break;
        }
        values += matrix.solve("localMobility", residual, size, solver);
    }
    values = max(values, volume / SubList<scalar>(matrix.diagonal, faces_.nCells));
    mobility_.correctBoundaryConditions();
}

scalarField projection::conductance(const scalarField& k) const
{
    return faceGraph::only(free_, faces_.conductance * faces_.interpolate(k));
}

scalarField projection::project(
    surfaceScalarField& phi, const scalarField& surplus, const dictionary& solver,
    scalarField& pressureDifferences) const
{
    const scalarField k(faces_.nodes(mobility_)), links(conductance(k));
    scalarField flux(faces_.flat(phi));
    const scalar size =
        sumMag(flux) + sumMag(links * faces_.differences(faces_.nodes(pressure_)));
    faceMatrix matrix(faces_, links);

    // Tie down one cell of each sealed region, where the matrix would be singular.
    for (const label anchor : reference_->anchors())
    {
        matrix.diagonal[anchor] +=
            k[anchor] * cbrt(faces_.mesh().cellVolumes()[anchor]);
    }

    solverPerformance performance("none", pressure_.name());
    scalarField change(faces_.nodes(matrix.solve(
        pressure_.name(), -surplus, sumOverRanks(size), solver, &performance)));
    recordPerformance(faces_.mesh(), pressure_.name(), performance);
    if (solverPerformance::debug != 0)
    {
        performance.print(Info.masterStream(faces_.mesh().comm()));
    }

    pressureDifferences.resize(faces_.size());
    forAll(flux, face)
    {
        pressureDifferences[face] = faces_.joined[face]
            ? faces_.difference(face, change)
            : free_[face] ? -change[faces_.owner[face]]
                          : 0;
        flux[face] -= links[face] * pressureDifferences[face];
    }
    faces_.assign(phi, flux);
    change.resize(faces_.nCells);
    return change;
}

} // namespace twoScale
} // namespace Foam
