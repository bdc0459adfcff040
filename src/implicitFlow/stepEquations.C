// SPDX-License-Identifier: GPL-3.0-or-later

// The unknowns of an implicit step, and the residuals that poreEquations.C gives for
// them.

#include "implicitFlow.H"
#include "diffuseInterface.H"
#include "logOdds.H"
#include "momentumTerms.H"
#include "parallel.H"

#include "fvMatrices.H"
#include "fvOptions.H"

namespace Foam
{
namespace twoScale
{

//- One of the unknowns, in each cell
scalarField implicitFlow::component(const scalarField& state, const label which) const
{
    scalarField values(faces_.nCells);
    forAll(values, i)
    {
        values[i] = state[nPerCell_ * i + which];
    }
    return values;
}

void implicitFlow::setComponent(
    scalarField& state, const label which, const UList<scalar>& values) const
{
    for (label i = 0; i < faces_.nCells; ++i)
    {
        state[nPerCell_ * i + which] = values[i];
    }
}

//- Give a multiplier L to each zone of the volume constraint that has an interface
void implicitFlow::numberMultipliers()
{
    const volumeConstraint& constraint = phaseField_.constraint();
    const scalarField& volume = mesh_.cellVolumes();
    const scalarField shape(correctionShape(correction_, *alpha_));
    scalarField amounts(constraint.nZones(), 0);
    forAll(shape, i)
    {
        amounts[constraint.zoneOf(i)] += volume[i] * shape[i];
    }
    sumEntriesOverRanks(amounts);

    // A zone needs this share of a mean cell's volume of interface. With less, its
    // multiplier would be all but undetermined.
    const scalar leastCellShare = 0.01;
    const scalar least = leastCellShare * gSum(volume) / nAllCells_;
    nMultipliers_ = 0;
    for (scalar& amount : amounts)
    {
        amount = amount > least ? nMultipliers_++ : -1;
    }
    labelList numbers(faces_.nCells);
    forAll(numbers, i)
    {
        numbers[i] = label(amounts[constraint.zoneOf(i)]);
    }
    multiplierOf_ = faces_.labelsAtNodes(numbers);
}

//- p_rgh - q in each cell: the capillary and hydrostatic parts of the pressure
scalarField implicitFlow::pressureShift() const
{
    scalarField shift(
        tension() * now_.multiplier * correctionIntegral(correction_, now_.alpha)
        - pair_.density(now_.alpha) * forces_.gh() - forces_.lidPressure * now_.alpha);
    shift.resize(faces_.nCells);
    return shift;
}

//- The unknowns that Newton's method starts from: those of the old state, with the
//  given change of alpha's log-odds
scalarField implicitFlow::firstGuess(const scalarField& change)
{
    const scalarField shape(correctionShape(correction_, *alpha_));
    const scalarField potential(-imbalance(*alpha_, pair_.width));
    scalarField multiplier(phaseField_.constraint().multiples(shape, potential));
    scalarField ofZones(nMultipliers_, -GREAT);
    forAll(multiplier, i)
    {
        if (multiplierOf_[i] < 0)
        {
            multiplier[i] = 0;
        }
        else
        {
            ofZones[multiplierOf_[i]] = multiplier[i];
        }
    }
    now_.alpha = old_.alpha;
    now_.multiplier = faces_.nodes(multiplier);

    scalarField state(nPerCell_ * faces_.nCells);
    forAll(axes_, k)
    {
        setComponent(state, k, old_.U.component(axes_[k])());
    }
    const scalarField q(old_.pressure - pressureShift());
    anchorPressure_ = scalarField(q, projection_.reference().anchors());
    setComponent(state, iQ_, q);
    setComponent(state, iE_, (potential - multiplier * shape)());
    guess_.resize(change.size());
    forAll(change, i)
    {
        state[nPerCell_ * i + iAlpha_] = logOdds::of(old_.alpha[i]) + change[i];
        guess_[i] = logOdds::toAlpha(state[nPerCell_ * i + iAlpha_]);
    }
    Pstream::listCombineGather(ofZones, maxEqOp<scalar>());
    broadcast(ofZones);
    state.append(ofZones);
    state.resize(nOwnUnknowns(), 0);
    return state;
}

//- Set the fields, and what depends on them, from the unknowns
void implicitFlow::setFields(const scalarField& state)
{
    scalarField& alpha = alpha_->primitiveFieldRef();
    vectorField& U = U_->primitiveFieldRef();
    forAll(alpha, i)
    {
        alpha[i] = logOdds::toAlpha(state[nPerCell_ * i + iAlpha_]);
        forAll(axes_, k)
        {
            U[i][axes_[k]] = state[nPerCell_ * i + k];
        }
    }
    alpha_->correctBoundaryConditions();
    U_->correctBoundaryConditions();
    updateMixture();

    scalarField& ofZones = now_.multipliers;
    ofZones = scalarField(nMultipliers_ + detached_.size(), 0);
    std::copy(state.begin() + nPerCell_ * faces_.nCells, state.end(), ofZones.begin());
    sumEntriesOverRanks(ofZones);
    forAll(now_.multiplier, node)
    {
        now_.multiplier[node] =
            multiplierOf_[node] < 0 ? 0 : ofZones[multiplierOf_[node]];
    }
    now_.alpha = faces_.nodes(*alpha_);
    now_.excess = faces_.nodes(component(state, iE_));
    p_rgh_->primitiveFieldRef() = component(state, iQ_) + pressureShift();
    updatePressureBoundaries();

    // The flow carries alpha's mean over the step, in which psi changes linearly. That
    // moves a profile without smearing it. The mean is by Simpson's rule.
    now_.middle.resize(faces_.nNodes());
    forAll(now_.middle, node)
    {
        const scalar from = old_.alpha[node], to = now_.alpha[node];
        const scalar halfway = mag(to - from) < 1e-6
            ? (from + to) / 2
            : logOdds::toAlpha((logOdds::of(from) + logOdds::of(to)) / 2);
        now_.middle[node] = (from + 4 * halfway + to) / 6;
    }
    now_.faceAlpha = fourthOrderValues(faces_, now_.middle);
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        if (!faces_.joined[face] && old_.flux[face] > 0)
        {
            now_.faceAlpha[face] = now_.middle[faces_.owner[face]];
        }
    }
}

// The faces conduct all of the net pressure difference but what fvOptions balance, as
// in Brezzi and Pitkaranta's stabilisation. The Rhie-Chow flux would widen the matrix.
// A slit of n cells then carries 0.4/n^2 too much.
void implicitFlow::findFlux(const scalarField& pressureDifferences)
{
    scalarField resistance(
        faces_.throughput(faces_.flat(faceMu_) * faces_.conductance));
    vectorField force(-lidResistance() / mesh_.cellVolumes() * U_->primitiveField());
    resistance += lidResistance();
    if (hasSources())
    {
        const fvVectorMatrix source(sources_(*rho_, *U_));
        force += (source & *U_)().primitiveField();
        if (source.hasDiag())
        {
            resistance += max(-source.diag(), scalar(0));
        }
    }

    // This weight makes the conductance a quarter of the short steps' in a viscous
    // flow.
    const scalar viscousWeight = 16;
    now_.stabilisation = conductanceOf(
        rho_->primitiveField() * mesh_.cellVolumes() / deltaT_
        + viscousWeight * resistance);
    updateFlux(now_.stabilisation, pressureDifferences, force);
}

//- The momentum equation's residual without the pressure and the forces. Its matrix is
//  kept for the Jacobian.
vectorField implicitFlow::momentumResidual()
{
    const scalarField mass(rho_->primitiveField() * mesh_.cellVolumes() / deltaT_);
    tmp<fvVectorMatrix> inertia(new fvVectorMatrix(*U_, dimForce));
    inertia.ref().diag() = mass;
    inertia.ref().source() = mass * old_.U;
    const tmp<fvVectorMatrix> equation(momentum(inertia));
    now_.rowSum = hasSources() ? rowSums(equation()) : scalarField();

    now_.diagonal = equation().diag() * vector::one;
    now_.upper = equation().upper() * vector::one;
    now_.lower = equation().lower() * vector::one;
    now_.upper.resize(faces_.size(), Zero);
    forAll(faces_.patchStart, patchi)
    {
        forAll(mesh_.boundary()[patchi], i)
        {
            const label face = faces_.patchStart[patchi] + i;
            now_.diagonal[faces_.owner[face]] += equation().internalCoeffs()[patchi][i];
            now_.upper[face] = faces_.joined[face]
                ? -equation().boundaryCoeffs()[patchi][i]
                : vector::zero;
        }
    }
    return vectorField(mesh_.cellVolumes() * (equation() & *U_)().primitiveField());
}

void implicitFlow::findJumpForces()
{
    const scalarField integral(correctionIntegral(correction_, now_.alpha));
    now_.jumpForces = vectorField(nMultipliers_, Zero);
    for (label face = 0; face < faces_.size() && !detached_.empty(); ++face)
    {
        const scalar share = face < faces_.nInner ? 0.5
            : faces_.joined[face]                 ? 0.25
                                                  : 0;
        for (const label node : {faces_.owner[face], faces_.neighbour[face]})
        {
            if (multiplierOf_[node] >= 0)
            {
                now_.jumpForces[multiplierOf_[node]] +=
                    share * faces_.difference(face, integral) * faces_.area[face];
            }
        }
    }
}

//- The residuals of all equations, in the order of the unknowns
scalarField implicitFlow::residual(const scalarField& state, const bool first)
{
    const scalarField& volume = mesh_.cellVolumes();
    setFields(state);
    now_.defect = -imbalance(*alpha_, pair_.width);
    const scalarField shape(correctionShape(correction_, *alpha_));
    const scalarField pressureDifferences(netPressureDifferences(
        forces_.weightWork(faces_.nodes(*rho_)) + forces_.lidWork(now_.alpha)
        + tension()
            * capillaryWork(
                faces_, now_.excess, now_.middle, now_.multiplier,
                faces_.nodes(correctionIntegral(correction_, *alpha_)),
                now_.faceAlpha)));
    findFlux(pressureDifferences);
    const scalarField outflow(continuity());

    // Without a volume correction, the whole chemical potential drives alpha.
    scalarField driving(SubList<scalar>(now_.excess, faces_.nCells));
    if (correction_ == volumeCorrection::none)
    {
        driving += SubList<scalar>(now_.multiplier, faces_.nCells) * shape;
    }
    phaseField_.advect(faces_.flat(phi_), now_.faceAlpha);
    const scalarField transport(phaseField_.residual(driving));

    // The first guess may be out of balance by far more than a slow flow's force, so
    // the old flux advects the momentum in the first iteration.
    if (first)
    {
        faces_.assign(phi_, old_.flux);
    }
    updateMassFlux();

    scalarField residuals(state.size());
    const vectorField force(
        momentumResidual() + volume * faces_.gradient(pressureDifferences));
    forAll(axes_, k)
    {
        setComponent(residuals, k, force.component(axes_[k])());
    }

    scalarField sums(now_.multipliers.size(), 0);
    now_.translation =
        pair_.width * translationShape(faces_, now_.middle, now_.faceAlpha) / volume;
    findJumpForces();
    forAll(detached_, k)
    {
        const scalar translationMultiplier = now_.multipliers[nMultipliers_ + k];
        const scalarField along(now_.translation.component(detached_[k]));
        now_.defect -= translationMultiplier * along;
        const SubList<scalar> ofZones(now_.multipliers, nMultipliers_);
        sums[nMultipliers_ + k] =
            sum(volume
                * (translationRegularisation * translationMultiplier
                       * magSqr(now_.translation)
                   - along * SubList<scalar>(now_.excess, faces_.nCells)))
            - pair_.width * sum(ofZones * now_.jumpForces.component(detached_[k]));
    }

    forAll(volume, i)
    {
        now_.defect[i] += restraint_ * (now_.alpha[i] - guess_[i]) - now_.excess[i]
            - now_.multiplier[i] * shape[i];
        residuals[nPerCell_ * i + iQ_] = outflow[i];
        residuals[nPerCell_ * i + iE_] = transport[i] - now_.middle[i] * outflow[i];
        residuals[nPerCell_ * i + iAlpha_] = volume[i] * now_.defect[i];
        if (multiplierOf_[i] >= 0)
        {
            sums[multiplierOf_[i]] -= volume[i] * now_.excess[i];
        }
    }
    sumEntriesOverRanks(sums);
    std::copy_n(
        sums.begin(), residuals.size() - nPerCell_ * faces_.nCells,
        residuals.begin() + nPerCell_ * faces_.nCells);

    forAll(anchorPressure_, k)
    {
        const label cell = projection_.reference().anchors()[k];
        residuals[nPerCell_ * cell + iQ_] +=
            (state[nPerCell_ * cell + iQ_] - anchorPressure_[k]) * volume[cell]
            / mu_[cell];
    }
    return residuals;
}

} // namespace twoScale
} // namespace Foam
