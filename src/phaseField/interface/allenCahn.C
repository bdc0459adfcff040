// SPDX-License-Identifier: GPL-3.0-or-later

#include "allenCahn.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "convectionScheme.H"
#include "fvMatrices.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The Jacobian's floor on P''. The double well alone reaches -8, at alpha = 1/2; the
//  rest leaves room for the volume correction.
const scalar leastCurvature = -12;

//- P'' is evaluated with alpha clipped to this range, so that a wild iterate cannot
//  make it huge.
const scalar lowestAlpha = -0.2;
const scalar highestAlpha = 1.2;

//- The most by which restoring the volume may change alpha at once. A larger shift
//  would distort the profile.
const scalar largestVolumeShift = 0.2;

//- A step that needs more iterations is split into sub-steps, which converge more
//  easily.
const label maxNewtonIterations = 20;

//- 4 alpha (1 - alpha), clipped at 0. Adding a multiple of it to alpha shifts the
//  interface along its normal.
scalarField interfaceShape(const scalarField& alpha)
{
    return scalarField(
        max(correctionShape(volumeCorrection::interface, alpha), scalar(0)));
}

} // namespace

allenCahn::allenCahn(
    volScalarField& alpha, const scalar width, const scalar mobility,
    const volumeCorrection correction)
    : alpha_(alpha),
      faces_(faceGraph::New(alpha.mesh())),
      width_(width),
      mobility_(mobility),
      correction_(correction)
{
    updateMesh();
    solver.set("solver", word("PBiCGStab"));
    solver.set("preconditioner", word("DILU"));
    solver.set("tolerance", 1e-10);
}

void allenCahn::updateMesh()
{
    constraint_.reset(new volumeConstraint(alpha_.mesh(), correction_));
    Q_ = scalarField(alpha_.size(), 0);
    faceAlpha_.clear();
    advecting_ = false;
}

void allenCahn::beginStep(const scalar deltaT)
{
    deltaT_ = deltaT;
    old_ = faces_.nodes(alpha_);
    constraint_->update(alpha_);
}

scalarField allenCahn::beyondCorrection(const scalarField& values) const
{
    constraint_->update(alpha_);
    const scalarField shape(correctionShape(correction_, alpha_));
    return scalarField(values - constraint_->multiples(shape, values) * shape);
}

void allenCahn::setFlux(const scalarField& flux)
{
    flux_ = flux;
    advecting_ = onAnyRank(!flux.empty());
    if (advecting_)
    {
        // The explicit share of the advection must not empty a cell.
        const scalar courant =
            deltaT_ * gMax(faces_.throughput(flux_) / alpha_.mesh().cellVolumes());
        implicitness_ = courant > 1 ? 1 - 0.5 / courant : 0.5;
        centralJacobian_ = courant <= 1;
    }
}

void allenCahn::interpolate()
{
    const fvMesh& mesh = alpha_.mesh();
    const scalarField middle(
        implicitness_ * faces_.nodes(alpha_) + (1 - implicitness_) * old_);
    faceAlpha_ = fourthOrderValues(faces_, middle);

    const auto isLinear = [](const token& item)
    { return item.isWord() && item.wordToken() == "linear"; };
    if (!scheme.empty() && !isLinear(mesh.divScheme(scheme).last()))
    {
        const surfaceScalarField flux(faces_.field("phi", dimVolume / dimTime, flux_));
        autoPtr<volScalarField> field(newField<scalar>("midAlpha", mesh, dimless));
        field->primitiveFieldRef() = SubList<scalar>(middle, faces_.nCells);
        field->correctBoundaryConditions();
        const scalarField chosen(faces_.flat(
            fv::convectionScheme<scalar>::New(mesh, flux, mesh.divScheme(scheme))
                ->interpolate(flux, *field)));
        forAll(chosen, face)
        {
            faceAlpha_[face] = faces_.joined[face] ? chosen[face] : faceAlpha_[face];
        }
    }

    // No face may carry off more than twice its donor's share of a fluid.
    // That keeps alpha in [0, 1], and leaves a resolved profile alone.
    forAll(faceAlpha_, face)
    {
        if (faces_.joined[face] || flux_[face] > 0)
        {
            const scalar donor =
                middle[flux_[face] > 0 ? faces_.owner[face] : faces_.neighbour[face]];
            const scalar leeway = max(min(donor, 1 - donor), scalar(0));
            faceAlpha_[face] =
                min(max(faceAlpha_[face], donor - leeway), donor + leeway);
        }
    }
}

// With div(v) = -(R - 1) Q, the equation reads d(alpha)/dt + v.grad(alpha) =
// dilution Q.
scalarField allenCahn::dilution() const
{
    return expansion == 0 ? scalarField(alpha_.size(), 1)
                          : scalarField(mix(alpha_, 1 + expansion, 1));
}

void allenCahn::advect(const scalarField& flux, const scalarField& faceAlpha)
{
    flux_ = flux;
    faceAlpha_ = faceAlpha;
    advecting_ = true;
}

scalarField allenCahn::residualFor(const scalarField& E)
{
    const tmp<fvScalarMatrix> alphaEqn(equation(E));
    const scalarField rate((alphaEqn() & alpha_)().primitiveField());
    diagonal_ = alphaEqn().D();
    Q_ += rate / dilution();

    // A matrix freezes the conditions' coefficients until they have been evaluated.
    for (fvPatchScalarField& patch : alpha_.boundaryFieldRef())
    {
        if (!patch.coupled())
        {
            patch.evaluate();
        }
    }
    return scalarField(rate * alpha_.mesh().cellVolumes());
}

scalarField allenCahn::residual(scalarField& multiplier)
{
    if (advecting_)
    {
        interpolate();
    }
    multiplier = scalarField(alpha_.size(), 0);
    return residualFor(excess(multiplier));
}

// P'' is negative inside the interface. The Jacobian stays an M-matrix as long
// as it maps some positive vector to a positive one, so P'' is raised until
// the interface's own shape is that vector, give or take the discretisation
// error. Near a settled profile this changes nothing, and Newton's method
// keeps its speed.
scalarField
allenCahn::safeCurvature(const scalarField& inflow, const scalarField& multiplier) const
{
    const scalar perMobility = width_ / (mobility_ + 1e-100);
    scalarField curvature(alpha_.size());
    forAll(curvature, i)
    {
        const scalar a = min(max(alpha_[i], lowestAlpha), highestAlpha);
        curvature[i] = max(
            doubleWellCurvature(a) - multiplier[i] * correctionSlope(correction_, a),
            leastCurvature);
    }
    const scalar timeTerm = perMobility / (deltaT_ * max(1 + expansion, scalar(1)));

    // In a short step the time derivative outweighs any negative P''.
    if (timeTerm > bulkCurvature)
    {
        return curvature;
    }

    // This floor keeps the test vector positive in the pure fluids.
    const scalar bulkShape = 1e-2;
    const scalarField shape(
        faces_.nodes(scalarField(interfaceShape(alpha_) + bulkShape)));
    const scalarField shapeLaplacian(
        faces_.outflow(faces_.conductance * faces_.differences(shape)));
    const scalarField& volume = alpha_.mesh().cellVolumes();

    // P'' may lie this much lower still, to allow for the discretisation error.
    const scalar discretisationMargin = 1;

    // A negative P'' may cancel this share of the time derivative's diagonal. More
    // keeps the Jacobian closer to the exact one, and less keeps it further from
    // singular.
    const scalar timeTermShare = 0.7;
    forAll(curvature, i)
    {
        curvature[i] =
            max(curvature[i],
                min(sqr(width_) * (shapeLaplacian[i] / shape[i] + inflow[i]) / volume[i]
                        - timeTermShare * timeTerm - discretisationMargin,
                    bulkCurvature));
    }
    return curvature;
}

faceMatrix allenCahn::jacobian(const scalarField& multiplier) const
{
    const scalarField& volume = alpha_.mesh().cellVolumes();
    const scalarField slopes(gradientSlopes(alpha_));

    // The derivative of the diffusive inflow through the boundary
    scalarField inflow(faces_.nCells, 0);
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        inflow[faces_.owner[face]] += slopes[face] * mag(faces_.area[face]);
    }

    faceMatrix matrix(
        faces_,
        mobility_ * width_ * faceGraph::only(faces_.joined, faces_.conductance));
    matrix.lower = matrix.upper;
    const scalarField curvature(safeCurvature(inflow, multiplier));
    forAll(volume, i)
    {
        matrix.diagonal[i] +=
            mobility_ * (volume[i] * curvature[i] / width_ - width_ * inflow[i]);
    }
    if (expansion != 0)
    {
        const scalarField factor(faces_.nodes(dilution()));
        matrix.diagonal *= factor;
        matrix.upper *= scalarField(factor, faces_.owner);
        matrix.lower *= scalarField(factor, faces_.neighbour);
    }
    forAll(volume, i)
    {
        matrix.diagonal[i] += diagonal_[i];
    }

    forAll(flux_, face)
    {
        const scalar flux = implicitness_ * flux_[face];
        const scalar weight =
            centralJacobian_ && faces_.joined[face] ? faces_.weight[face] : pos0(flux);
        const scalar fromNeighbour = (1 - weight) * flux;
        const scalar fromOwner = -weight * flux;
        matrix.upper[face] += fromNeighbour;
        matrix.diagonal[faces_.owner[face]] -= fromNeighbour;
        matrix.lower[face] += fromOwner;
        matrix.diagonal[faces_.neighbour[face]] -= fromOwner;
    }
    return matrix;
}

void allenCahn::restoreVolume(const scalar limit)
{
    residualFor(scalarField(alpha_.size(), 0));
    const scalarField shape(interfaceShape(alpha_));
    const scalarField gain(shape / dilution());
    const scalarField shift(constraint_->multiples(gain, Q_));
    forAll(shift, i)
    {
        if (mag(shift[i]) * deltaT_ < limit)
        {
            alpha_[i] -=
                min(max(shift[i] * deltaT_, -largestVolumeShift), largestVolumeShift)
                * shape[i];
            Q_[i] -= shift[i] * gain[i];
        }
    }
    alpha_.correctBoundaryConditions();
}

bool allenCahn::iterate(const scalarField& flux)
{
    setFlux(flux);
    const scalarField& volume = alpha_.mesh().cellVolumes();

    // The linear solver's tolerance is relative to a change of alpha of this size.
    const scalar typicalChange = 0.1;
    const scalar size = typicalChange * gSum(volume) / deltaT_;

    alpha_.correctBoundaryConditions();
    for (label attempt = 0; attempt < maxNewtonIterations; ++attempt)
    {
        ++iterations;
        const scalarField before(alpha_.primitiveField());
        scalarField multiplier;
        const scalarField missing(-residual(multiplier));
        const faceMatrix matrix(jacobian(multiplier));
        scalarField change(matrix.solve(
            "alpha", missing, size, solver, iterations == 1 ? &performance : nullptr));
        if (correction_ != volumeCorrection::none && mobility_ * deltaT_ > width_)
        {
            // Over a long step the multiplier must be one of Newton's unknowns.
            const scalarField response(matrix.solve(
                "alpha", volume * dilution() * correctionShape(correction_, alpha_), 0,
                solver));
            const scalar unit = gMax(mag(response)) + VSMALL;
            change -=
                constraint_->multiples(
                    response / dilution() / unit, change / dilution() + deltaT_ * Q_)
                * response / unit;
        }

        // Newton's correction is scaled down to this size, as a larger one leaves the
        // range in which the linearisation holds.
        const scalar largestCorrection = 0.3;
        alpha_.primitiveFieldRef() +=
            change / max(gMax(mag(change)) / largestCorrection, scalar(1));
        alpha_.correctBoundaryConditions();
        if (correction_ != volumeCorrection::none)
        {
            restoreVolume(1);
        }
        if (gMax(mag(alpha_.primitiveField() - before)) < tolerance)
        {
            if (correction_ == volumeCorrection::none)
            {
                residualFor(scalarField(alpha_.size(), 0));
            }
            return true;
        }
    }
    return false;
}

bool allenCahn::solveInParts(const scalarField& flux, const label nParts)
{
    const scalar whole = deltaT_;
    const scalarField start(old_);
    alpha_.primitiveFieldRef() = SubList<scalar>(start, faces_.nCells);
    alpha_.correctBoundaryConditions();

    scalarField meanFaceAlpha(faceAlpha_.size(), 0);
    scalarField meanQ(Q_.size(), 0);
    bool converged = true;
    for (label part = 0; converged && part < nParts; ++part)
    {
        beginStep(whole / nParts);
        converged = iterate(flux);
        meanFaceAlpha += faceAlpha_ / nParts;
        meanQ += Q_ / nParts;
    }
    deltaT_ = whole;
    old_ = start;
    faceAlpha_ = meanFaceAlpha;
    Q_ = meanQ;
    return converged;
}

bool allenCahn::solve(const scalarField& flux)
{
    iterations = 0;

    // A failed step is solved again in ever more sub-steps. Their number grows quickly,
    // so that little is spent on attempts that fail.
    return iterate(flux) || solveInParts(flux, 4) || solveInParts(flux, 32)
        || solveInParts(flux, 256);
}

void allenCahn::rebalance(const scalarField& flux)
{
    flux_ = flux;
    alpha_.primitiveFieldRef() = SubList<scalar>(old_, faces_.nCells)
        + deltaT_
            * (Q_ - faces_.outflow(flux_ * faceAlpha_) / alpha_.mesh().cellVolumes());
    alpha_.correctBoundaryConditions();
}

bool allenCahn::approach(const scalar saturation)
{
    // Adding a constant to the logit, log(alpha/(1 - alpha)), moves the profile without
    // changing its shape. A change of 1 moves it by a quarter of its width.
    scalarField& alpha = alpha_.primitiveFieldRef();
    scalar missing = saturation - poreMean(alpha_.mesh(), alpha);
    scalar logitBudget = 1;

    // Newton's method finds that constant; this cap only ends a search that stalls.
    const label maxShifts = 20;
    for (label iteration = 0;
         iteration < maxShifts && mag(missing) > 1e-12 && logitBudget > 0; ++iteration)
    {
        const scalar slope = poreMean(alpha_.mesh(), interfaceShape(alpha)) / 4;
        const scalar step = min(mag(missing) / (slope + 1e-100), logitBudget);
        const scalar odds = exp(sign(missing) * step);
        for (scalar& a : alpha)
        {
            a = a > 0 && a < 1 ? odds * a / (1 - a + odds * a) : a;
        }
        logitBudget -= step;
        missing = saturation - poreMean(alpha_.mesh(), alpha);
    }
    alpha_.correctBoundaryConditions();
    return mag(missing) < 1e-10;
}

} // namespace twoScale
} // namespace Foam
