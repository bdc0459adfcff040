// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyPressure.H"
#include "flexibleGmres.H"
#include "input.H"
#include "parallel.H"

#include "fixedGradientFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The relative tolerance of the two-point solve that preconditions GMRES. That matrix
//  lacks the cross terms, so a closer solve would gain little.
const scalar preconditionerTolerance = 0.05;

//- GMRES gives up after this many iterations, which its error message also states.
const int maxKrylovIterations = 1000;

//- Each two-point correction reduces the residual by this factor, so that two or three
//  reach rounding. Many more than that show a solver that does not converge.
const scalar correctionTolerance = 1e-7;
const label maxCorrections = 8;

//- Cross terms below this share of the two-point ones are left out, as they are
//  within any solver's tolerance.
const scalar negligibleCrossShare = 1e-10;

//- The solver p of fvSolution. A case that was written for two pressures has none.
dictionary pressureSolver(const fvMesh& mesh)
{
    return mesh.solutionDict().subOrEmptyDict("solvers").found("p")
        ? mesh.solverDict("p")
        : dictionary(
            IStringStream("solver GAMG; smoother DICGaussSeidel; tolerance 1e-10;")());
}

} // namespace

darcyPressure::darcyPressure(volScalarField& p, const drivingForces& forces)
    : faces_(faceGraph::New(p.mesh())),
      p_(p),
      forces_(forces),
      transmissibility_(faces_, forces.free, negligibleCrossShare),
      known_(faces_.size()),
      givenDifference_(faces_.size() - faces_.nInner)
{
}

vector darcyPressure::flowAxes() const
{
    vector axes(Zero);
    forAll(forces_.free, face)
    {
        axes = forces_.free[face]
            ? max(axes, cmptMag(faces_.area[face]) / mag(faces_.area[face]))
            : axes;
    }
    axes = maxOverRanks(axes);
    for (direction i = 0; i < 3; ++i)
    {
        axes[i] = axes[i] > 1e-6 && faces_.mesh().geometricD()[i] > 0 ? 1 : 0;
    }
    return axes;
}

// zeroGradient and symmetry close a boundary: nothing flows through it, whatever
// the drift and the gradient along it.
scalarField
darcyPressure::givenFlux(const tensorField& mobility, const vectorField& drift) const
{
    scalarField flux(forces_.givenFlux);
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& patch = p_.boundaryField()[patchi];
        if (isA<fixedGradientFvPatchScalarField>(patch))
        {
            const scalarField slope(patch.snGrad());
            forAll(slope, i)
            {
                const vector& area = patch.patch().Sf()[i];
                const label cell = patch.patch().faceCells()[i];
                const vector velocity =
                    -(mobility[cell] & area) * slope[i] / mag(area) - drift[cell];
                flux[faces_.patchStart[patchi] - faces_.nInner + i] =
                    slope[i] == 0 ? 0 : area & velocity;
            }
        }
    }
    return flux;
}

void darcyPressure::assemble(const tensorField& mobility, const vectorField& drift)
{
    p_.correctBoundaryConditions();
    const scalarField given(givenFlux(mobility, drift));
    forces_.checkBalance(given);
    transmissibility_.update(mobility);
    forAll(known_, face)
    {
        const vector& area = faces_.area[face];
        const scalar own = area & drift[faces_.owner[face]];
        if (forces_.free[face])
        {
            const scalar share = transmissibility_.ownShare[face];
            known_[face] =
                -share * own - (1 - share) * (area & drift[faces_.neighbour[face]]);
        }
        else
        {
            const label i = face - faces_.nInner;
            known_[face] = given[i];
            givenDifference_[i] =
                -transmissibility_.riseForInflow[i] * (given[i] + own);
        }
    }
}

vectorField
darcyPressure::gradientOf(const scalarField& nodes, const bool homogeneous) const
{
    return transmissibility_.gradient(
        [&](const label face)
        {
            return forces_.free[face] ? faces_.difference(face, nodes)
                : homogeneous         ? 0
                                      : givenDifference_[face - faces_.nInner];
        });
}

scalarField
darcyPressure::fluxOf(const scalarField& nodes, const bool homogeneous) const
{
    scalarField flux(faces_.size());
    forAll(flux, face)
    {
        flux[face] = (homogeneous ? 0 : known_[face])
            - transmissibility_.twoPoint[face] * faces_.difference(face, nodes);
    }
    if (transmissibility_.isOblique())
    {
        flux += transmissibility_.crossFlow(gradientOf(nodes, homogeneous));
    }
    return flux;
}

scalar darcyPressure::roundingFlux() const
{
    // The floor on the pressure keeps this positive when p is 0 everywhere.
    return 1e-15 * gSum(transmissibility_.twoPoint)
        * max(gMax(mag(p_.primitiveField())), 1e-20);
}

scalarField darcyPressure::onBoundary() const
{
    scalarField values(SubList<scalar>(
        faces_.nodes(p_), faces_.size() - faces_.nInner, faces_.nCells));
    forAll(values, i)
    {
        values[i] = forces_.free[faces_.nInner + i]
            ? values[i]
            : p_[faces_.owner[faces_.nInner + i]] + givenDifference_[i];
    }
    return values;
}

void darcyPressure::iterate(
    const faceMatrix& matrix, const scalarField& source, const dictionary& solver,
    const scalar size, scalarField& flux)
{
    dictionary rough(solver);
    rough.set("relTol", preconditionerTolerance);
    const scalar goal =
        size * max(solver.getOrDefault<scalar>("tolerance", 1e-8), 1e-13);
    const scalarField residual(source - faces_.outflow(flux));
    const scalar left = gSumMag(residual);
    if (left <= max(goal, roundingFlux()))
    {
        return;
    }
    const auto field = [&](const double* values)
    {
        scalarField copy(faces_.nCells);
        std::copy_n(values, copy.size(), copy.begin());
        return copy;
    };
    const auto put = [](const scalarField& values, double* target)
    { std::copy(values.begin(), values.end(), target); };
    std::vector<double> step;
    const krylovOutcome outcome = solveFlexibly(
        [&](const double* x, double* y) {
            put(faces_.outflow(fluxOf(transmissibility_.changeAtNodes(field(x)), true)),
                y);
        },
        [&](const double* r, double* x)
        { put(matrix.solve("p", field(r), 0, rough), x); },
        {residual.begin(), residual.end()}, step, max(goal / left, 1e-12),
        maxKrylovIterations, Pstream::parRun());
    iterations += outcome.iterations;
    if (!outcome.converged)
    {
        refuse(
            p_.mesh().solutionDict().subOrEmptyDict("solvers"), "p",
            "has not converged in 1000 iterations. Check the mesh with checkMesh, or "
            "align it with the anisotropy.");
    }
    p_.primitiveFieldRef() += field(step.data());
    p_.correctBoundaryConditions();
    flux = fluxOf(faces_.nodes(p_), false);
}

scalarField darcyPressure::solve(const tensorField& mobility, const vectorField& drift)
{
    assemble(mobility, drift);
    const scalarField source(forces_.injected - forces_.produced);
    const dictionary solver(pressureSolver(p_.mesh()));

    faceMatrix matrix(faces_, transmissibility_.twoPoint);
    const scalar typical = gMax(transmissibility_.twoPoint) + ROOTVSMALL;
    for (const label anchor : forces_.reference.anchors())
    {
        matrix.diagonal[anchor] +=
            matrix.diagonal[anchor] > 0 ? matrix.diagonal[anchor] : typical;
    }

    scalarField flux(fluxOf(faces_.nodes(p_), false));
    const auto size = [&]()
    { return gSumMag(flux) + gSumMag(known_) + gSumMag(source) + ROOTVSMALL; };
    iterations = 0;
    for (label pass = 0; transmissibility_.isOblique() && pass < 2; ++pass)
    {
        // The second pass judges by the size of the flux that the first found.
        iterate(matrix, source, solver, size(), flux);
    }

    // What is left goes into two-point fluxes, so that volume is conserved
    // whatever the solver's tolerance.
    dictionary tight(solver);
    tight.set("tolerance", 1e-15);
    tight.set("relTol", correctionTolerance);
    for (label pass = 0; pass < maxCorrections; ++pass, ++iterations)
    {
        if (gSumMag(known_) + gSumMag(source) == 0 && gSumMag(flux) < roundingFlux())
        {
            // Nothing drives a flow, and the flux is rounding alone.
            flux = 0;
        }
        const scalarField residual(source - faces_.outflow(flux));
        if (gSumMag(residual) <= 1e-14 * size())
        {
            forces_.reference.set(p_.primitiveFieldRef());
            p_.correctBoundaryConditions();
            return flux;
        }
        const scalarField step(matrix.solve("p", residual, size(), tight));
        const scalarField nodes(transmissibility_.changeAtNodes(step));
        forAll(flux, face)
        {
            flux[face] -=
                transmissibility_.twoPoint[face] * faces_.difference(face, nodes);
        }
        p_.primitiveFieldRef() += step;
        if (gSumMag(flux) < 1e-10 * typical * gSumMag(step)
            && gSumMag(known_) + gSumMag(source) == 0)
        {
            flux = 0;
        }
    }
    refuse(
        p_.mesh().solutionDict().subOrEmptyDict("solvers"), "p",
        "does not converge. Use GAMG or PCG, and raise 'maxIter'.");
}

} // namespace twoScale
} // namespace Foam
