// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection.H"
#include "fields.H"

namespace Foam
{
namespace twoScale
{

projection::projection(
    const volVectorField& U, const volScalarField& pressure, const dictionary& pimple)
    : faces_(faceGraph::New(U.mesh())),
      pressure_(pressure),
      free_(faces_.freeFaces(
          [&](const label patchi)
          {
              return pressure.boundaryField()[patchi].fixesValue()
                  && U.boundaryField()[patchi].assignable();
          })),
      levels_(faces_, free_, pimple),
      mobility_(
          fieldObject(
              "localMobility", U.mesh(), IOobject::READ_IF_PRESENT,
              IOobject::AUTO_WRITE),
          U.mesh(), dimensionedScalar("zero", dimTime / dimDensity, 0), "zeroGradient")
{
}

void projection::update(
    const scalarField& friction, const scalarField& rowSum, const dictionary& solver)
{
    const scalarField& volume = faces_.mesh().cellVolumes();
    faceMatrix matrix(faces_, friction);
    forAll(rowSum, i)
    {
        matrix.diagonal[i] += rowSum[i];
    }

    // Too small a k overcorrects, so a loose relTol is not trusted.
    scalarField& values = mobility_.primitiveFieldRef();
    const scalar size = gSum(volume);
    for (label pass = 0; pass < 10; ++pass)
    {
        const scalarField k(faces_.nodes(values));
        scalarField diffusion(faces_.size());
        forAll(diffusion, face)
        {
            diffusion[face] = friction[face] * faces_.difference(face, k);
        }
        const scalarField residual(
            volume - rowSum * values + faces_.outflow(diffusion));
        if (gSumMag(residual) < 0.02 * size)
        {
            break;
        }
        values += matrix.solve("localMobility", residual, size, solver);
    }
    values = max(values, volume / SubList<scalar>(matrix.diagonal, faces_.nCells));
    mobility_.correctBoundaryConditions();
}

scalarField projection::project(
    scalarField& flux, const scalarField& outflow, const dictionary& solver,
    scalarField& rises) const
{
    const scalarField k(faces_.nodes(mobility_));
    const scalarField pressure(faces_.nodes(pressure_));
    scalarField conductance(faces_.size());
    scalar size = 0;
    forAll(conductance, face)
    {
        conductance[face] =
            free_[face] ? faces_.conductance[face] * faces_.interpolate(face, k) : 0;
        size += mag(flux[face])
            + mag(conductance[face] * faces_.difference(face, pressure));
    }
    faceMatrix matrix(faces_, conductance);
    for (const label anchor : levels_.anchors())
    {
        matrix.diagonal[anchor] +=
            k[anchor] * cbrt(faces_.mesh().cellVolumes()[anchor]);
    }

    solverPerformance performance("none", pressure_.name());
    scalarField change(faces_.nodes(matrix.solve(
        pressure_.name(), outflow - faces_.outflow(flux), sumOverRanks(size), solver,
        &performance)));
    recordPerformance(faces_.mesh(), pressure_.name(), performance);
    if (solverPerformance::debug != 0)
    {
        performance.print(Info.masterStream(faces_.mesh().comm()));
    }

    rises.resize(faces_.size());
    forAll(flux, face)
    {
        rises[face] = faces_.joined[face] ? faces_.difference(face, change)
            : free_[face]                 ? -change[faces_.owner[face]]
                                          : 0;
        flux[face] -= conductance[face] * rises[face];
    }
    change.resize(faces_.nCells);
    return change;
}

} // namespace twoScale
} // namespace Foam
