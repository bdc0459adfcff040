// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyPressure.H"
#include "fixedRate.H"
#include "flexibleGmres.H"
#include "halfFace.H"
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

} // namespace

darcyPressure::darcyPressure(volScalarField& p, const dictionary& properties)
    : faces_(faceGraph::New(p.mesh())),
      p_(p),
      toFace_(faces_.toFaces()),
      free_(faces_.freeFaces([&](const label patchi)
                             { return setsPressure(p, patchi); })),
      reference_(faces_, free_, properties),
      conductance_(faces_.size()),
      ownRest_(faces_.size()),
      otherRest_(faces_.size()),
      direction_(faces_.size()),
      givenSlope_(faces_.size() - faces_.nInner)
{
}

vector darcyPressure::flowAxes() const
{
    vector axes(Zero);
    forAll(free_, face)
    {
        axes = free_[face]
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
scalarField darcyPressure::givenFlux(
    const tensorField& mobility, const vectorField& drift, const timeSpan& span) const
{
    scalarField flux(faces_.size(), 0);
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& patch = p_.boundaryField()[patchi];
        SubList<scalar> own(flux, patch.size(), faces_.patchStart[patchi]);
        if (isA<fixedRate>(patch))
        {
            own = refCast<const fixedRate>(patch).flux(span)();
        }
        else if (isA<fixedGradientFvPatchScalarField>(patch))
        {
            const scalarField slope(patch.snGrad());
            forAll(own, i)
            {
                const vector& area = patch.patch().Sf()[i];
                const label cell = patch.patch().faceCells()[i];
                own[i] = slope[i] == 0 ? 0
                                       : -area
                        & ((mobility[cell] & area) * slope[i] / mag(area)
                           + drift[cell]);
            }
        }
    }
    return flux;
}

void darcyPressure::assemble(
    const tensorField& mobility, const vectorField& drift, const timeSpan& span)
{
    p_.correctBoundaryConditions();
    known_ = givenFlux(mobility, drift, span);
    inverseMoment_ = symmTensorField(faces_.nNodes(), Zero);
    bool oblique = false;
    forAll(known_, face)
    {
        const label cell = faces_.owner[face];
        const label beyond = faces_.neighbour[face];
        const vector& area = faces_.area[face];
        const halfFace own(area, toFace_[face], mobility[cell], drift[cell]);
        direction_[face] = faces_.joined[face] ? faces_.delta[face] : toFace_[face];
        conductance_[face] = 0;
        ownRest_[face] = otherRest_[face] = Zero;
        if (faces_.joined[face])
        {
            const halfFace other(
                area, faces_.delta[face] - toFace_[face], mobility[beyond],
                drift[beyond]);
            const scalar share =
                other.conductance / (own.conductance + other.conductance);
            conductance_[face] = share * own.conductance;
            ownRest_[face] = share * own.rest;
            otherRest_[face] = (1 - share) * other.rest;
            known_[face] = -share * own.drift - (1 - share) * other.drift;
        }
        else if (free_[face])
        {
            conductance_[face] = own.conductance;
            ownRest_[face] = own.rest;
            known_[face] = -own.drift;
        }
        else
        {
            // A given flux fixes the derivative along the conormal.
            const vector conormal = area & mobility[cell];
            const scalar length = mag(toFace_[face]) / (mag(conormal) + ROOTVSMALL);
            direction_[face] =
                mag(conormal) > ROOTVSMALL ? length * conormal : toFace_[face];
            givenSlope_[face - faces_.nInner] =
                mag(conormal) > ROOTVSMALL ? -length * (known_[face] + own.drift) : 0;
        }
        const scalar length2 = magSqr(direction_[face]);
        oblique = oblique
            || magSqr(ownRest_[face]) + magSqr(otherRest_[face])
                > 1e-20 * sqr(conductance_[face]) * length2;
        inverseMoment_[cell] += sqr(direction_[face]) / length2;
        inverseMoment_[beyond] += sqr(direction_[face]) / length2;
        direction_[face] /= length2;
    }
    twoPoint_ = !onAnyRank(oblique);

    inverseMoment_.resize(faces_.nCells);
    for (symmTensor& moment : inverseMoment_)
    {
        moment = invertMoment(moment, faces_.mesh());
    }
}

scalarField darcyPressure::withZeroBoundary(const scalarField& change) const
{
    scalarField nodes(faces_.nodes(change));
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        nodes[faces_.neighbour[face]] *= faces_.joined[face] ? 1 : 0;
    }
    return nodes;
}

vectorField
darcyPressure::gradientOf(const scalarField& nodes, const bool homogeneous) const
{
    vectorField sum(faces_.nNodes(), Zero);
    forAll(free_, face)
    {
        const vector moment = direction_[face]
            * (free_[face]       ? faces_.difference(face, nodes)
                   : homogeneous ? 0
                                 : givenSlope_[face - faces_.nInner]);
        sum[faces_.owner[face]] += moment;
        sum[faces_.neighbour[face]] += moment;
    }
    sum.resize(faces_.nCells);
    return vectorField(inverseMoment_ & sum);
}

scalarField
darcyPressure::fluxOf(const scalarField& nodes, const bool homogeneous) const
{
    scalarField flux(faces_.size());
    forAll(flux, face)
    {
        flux[face] = (homogeneous ? 0 : known_[face])
            - conductance_[face] * faces_.difference(face, nodes);
    }
    if (!twoPoint_)
    {
        const vectorField slope(faces_.nodes(gradientOf(nodes, homogeneous)));
        forAll(flux, face)
        {
            flux[face] -= (ownRest_[face] & slope[faces_.owner[face]])
                + (otherRest_[face] & slope[faces_.neighbour[face]]);
        }
    }
    return flux;
}

scalar darcyPressure::roundingFlux() const
{
    // The floor on the pressure keeps this positive when p is 0 everywhere.
    return 1e-15 * gSum(conductance_) * max(gMax(mag(p_.primitiveField())), 1e-20);
}

scalarField darcyPressure::onBoundary() const
{
    scalarField values(SubList<scalar>(
        faces_.nodes(p_), faces_.size() - faces_.nInner, faces_.nCells));
    forAll(values, i)
    {
        values[i] = free_[faces_.nInner + i]
            ? values[i]
            : p_[faces_.owner[faces_.nInner + i]] + givenSlope_[i];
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
        [&](const double* x, double* y)
        { put(faces_.outflow(fluxOf(withZeroBoundary(field(x)), true)), y); },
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

scalarField darcyPressure::solve(const scalarField& source, const dictionary& solver)
{
    scalarField inflow(source);
    forAll(free_, face)
    {
        inflow[faces_.owner[face]] -= free_[face] ? 0 : known_[face];
    }
    if (!reference_.balanced(inflow))
    {
        refuse(
            p_.objectPath(),
            "no boundary fixes the pressure, but the rates of the sources and patches "
            "do not sum to zero. Balance them, or give one patch 'type fixedValue'.");
    }

    faceMatrix matrix(faces_, conductance_);
    const scalar typical = gMax(conductance_) + ROOTVSMALL;
    for (const label anchor : reference_.anchors())
    {
        matrix.diagonal[anchor] +=
            matrix.diagonal[anchor] > 0 ? matrix.diagonal[anchor] : typical;
    }

    scalarField flux(fluxOf(faces_.nodes(p_), false));
    const auto size = [&]()
    { return gSumMag(flux) + gSumMag(known_) + gSumMag(source) + ROOTVSMALL; };
    iterations = 0;
    for (label pass = 0; !twoPoint_ && pass < 2; ++pass)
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
            reference_.set(p_.primitiveFieldRef());
            p_.correctBoundaryConditions();
            return flux;
        }
        const scalarField step(matrix.solve("p", residual, size(), tight));
        const scalarField nodes(withZeroBoundary(step));
        forAll(flux, face)
        {
            flux[face] -= conductance_[face] * faces_.difference(face, nodes);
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
