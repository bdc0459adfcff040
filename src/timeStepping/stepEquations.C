// SPDX-License-Identifier: GPL-3.0-or-later

#include "stepEquations.H"
#include "diffuseInterface.H"
#include "logOdds.H"

#include "fvMatrices.H"
#include "fvOptions.H"

namespace Foam
{
namespace twoScale
{

stepEquations::stepEquations(poreFlow& fluid, const scalar step, const scalar restraint)
    : stepLayout(fluid.mesh),
      flow(fluid),
      faces(flow.faces),
      deltaT(step),
      tension(potentialUnit(flow.pair)),
      old{faces.nodes(flow.alpha), flow.p_rgh.primitiveField(), faces.flat(flow.phi),
          flow.U.primitiveField()},
      globalCell_(faces.labelsAtNodes(identity(nCells, firstCell))),
      restraint_(restraint)
{
    const scalarField& alpha = flow.alpha;
    const bool hasInterface = gMin(alpha) < 0.5 && gMax(alpha) > 0.5;
    const vector free(detachedAxes(flow.alpha));
    for (const label axis : axes)
    {
        if (hasInterface && free[axis] > 0)
        {
            detached_.append(axis);
        }
    }
    flow.phaseField.beginStep(deltaT);
    numberMultipliers();

    // The conditions keep their coefficients until they have been evaluated once.
    flow.U.correctBoundaryConditions();
}

//- Give a multiplier L to each zone of the volume constraint that has an interface
void stepEquations::numberMultipliers()
{
    const volumeConstraint& constraint = flow.phaseField.constraint();
    const scalarField& volume = flow.mesh.cellVolumes();
    const scalarField shape(correctionShape(flow.correction, flow.alpha));
    scalarField amounts(constraint.nZones(), 0);
    forAll(shape, i)
    {
        amounts[constraint.zoneOf()[i]] += volume[i] * shape[i];
    }
    sumEntriesOverRanks(amounts);

    // A zone needs this share of a mean cell's volume of interface. With less, its
    // multiplier would be all but undetermined.
    const scalar leastCellShare = 0.01;
    const scalar least = leastCellShare * gSum(volume) / nAllCells;
    labelList ofZone(amounts.size(), -1);
    forAll(amounts, zone)
    {
        if (amounts[zone] > least)
        {
            ofZone[zone] = nMultipliers++;
            zones_.append(zone);
        }
    }
    multiplierOf = faces.labelsAtNodes(Field<label>(ofZone, constraint.zoneOf()));
}

void stepEquations::setMultipliers(const scalarField& values)
{
    now.multipliers = values;
    now.multiplier.resize(faces.nNodes());
    forAll(now.multiplier, node)
    {
        now.multiplier[node] = multiplierOf[node] < 0 ? 0 : values[multiplierOf[node]];
    }
}

//- p_rgh - q in each cell
scalarField stepEquations::pressureJumps() const
{
    const SubList<scalar> L(now.multiplier, nCells);
    return flow.pressureJumps(
        tension * L * correctionIntegral(flow.correction, flow.alpha));
}

scalarField stepEquations::firstGuess(const scalarField& change)
{
    const scalarField shape(correctionShape(flow.correction, flow.alpha));
    const scalarField potential(chemicalPotential(flow.alpha, flow.pair.width));
    setMultipliers(scalarField(
        flow.phaseField.constraint().zoneMultiples(shape, potential), zones_));

    scalarField state(nPerCell() * nCells);
    forAll(axes, k)
    {
        setComponent(state, k, old.U.component(axes[k]));
    }
    const scalarField q(old.pressure - pressureJumps());
    anchorPressure_ = scalarField(q, flow.projector.reference().anchors());
    setComponent(state, iQ(), q);
    setComponent(
        state, iE(), potential - SubList<scalar>(now.multiplier, nCells) * shape);
    guess_.resize(change.size());
    forAll(change, i)
    {
        state[nPerCell() * i + iAlpha()] = logOdds::of(old.alpha[i]) + change[i];
        guess_[i] = logOdds::toAlpha(state[nPerCell() * i + iAlpha()]);
    }
    state.append(now.multipliers);
    state.resize(nOwnUnknowns(), 0);
    return state;
}

//- Set the fields, and what depends on them, from the unknowns
void stepEquations::setFields(const scalarField& state)
{
    scalarField& alpha = flow.alpha.primitiveFieldRef();
    vectorField& U = flow.U.primitiveFieldRef();
    forAll(alpha, i)
    {
        alpha[i] = logOdds::toAlpha(state[nPerCell() * i + iAlpha()]);
        forAll(axes, k)
        {
            U[i][axes[k]] = state[nPerCell() * i + k];
        }
    }
    flow.alpha.correctBoundaryConditions();
    flow.U.correctBoundaryConditions();
    flow.updateMixture();

    scalarField multipliers(nMultipliers + detached_.size(), 0);
    std::copy(state.begin() + nPerCell() * nCells, state.end(), multipliers.begin());
    sumEntriesOverRanks(multipliers);
    setMultipliers(multipliers);
    now.alpha = faces.nodes(flow.alpha);
    now.excess = faces.nodes(component(state, iE()));
    flow.p_rgh.primitiveFieldRef() = component(state, iQ()) + pressureJumps();
    flow.updatePressureBoundaries();

    // The flow carries alpha's mean over the step, in which psi changes linearly. That
    // moves a profile without smearing it. The mean is by Simpson's rule.
    now.meanAlpha.resize(faces.nNodes());
    forAll(now.meanAlpha, node)
    {
        const scalar from = old.alpha[node], to = now.alpha[node];
        const scalar halfway = mag(to - from) < 1e-6
            ? (from + to) / 2
            : logOdds::toAlpha((logOdds::of(from) + logOdds::of(to)) / 2);
        now.meanAlpha[node] = (from + 4 * halfway + to) / 6;
    }
    now.faceAlpha = fourthOrderValues(faces, now.meanAlpha);
    for (label face = faces.nInner; face < faces.size(); ++face)
    {
        if (!faces.joined[face] && old.flux[face] > 0)
        {
            now.faceAlpha[face] = now.meanAlpha[faces.owner[face]];
        }
    }
}

// The faces conduct all of the net pressure difference but what fvOptions balance, as
// in Brezzi and Pitkaranta's stabilisation. The Rhie-Chow flux would widen the matrix.
// A slit of n cells then carries 0.4/n^2 too much.
scalarField stepEquations::pressureResidual(const scalarField& netDifferences)
{
    const scalarField& volume = flow.mesh.cellVolumes();
    const scalarField lids(flow.lidResistance());
    scalarField resistance(
        faces.throughput(faces.flat(flow.faceMu) * faces.conductance) + lids);
    vectorField force(-lids / volume * flow.U.primitiveField());
    if (flow.hasSources())
    {
        const fvVectorMatrix source(flow.sources(flow.rho, flow.U));
        force += (source & flow.U)().primitiveField();
        if (source.hasDiag())
        {
            resistance += max(-source.diag(), scalar(0));
        }
    }

    // This weight makes the conductance a quarter of the short steps' in a viscous
    // flow.
    const scalar viscousWeight = 16;
    resistance =
        flow.rho.primitiveField() * volume / deltaT + viscousWeight * resistance;
    now.stabilisation =
        flow.projector.conductance(faces.nodes(scalarField(volume / resistance)));
    return flow.pressureEquation(now.stabilisation, netDifferences, force);
}

//- The momentum equation's residual. Its matrix is kept for the Jacobian.
vectorField stepEquations::momentumResidual(const scalarField& netDifferences)
{
    const scalarField mass(
        flow.rho.primitiveField() * flow.mesh.cellVolumes() / deltaT);
    tmp<fvVectorMatrix> inertia(new fvVectorMatrix(flow.U, dimForce));
    inertia.ref().diag() = mass;
    inertia.ref().source() = mass * old.U;
    const tmp<fvVectorMatrix> equation(
        flow.momentum(inertia, faces.gradient(netDifferences)));
    now.rowSum = flow.hasSources() ? rowSums(equation()) : scalarField();

    now.diagonal = equation().diag() * vector::one;
    now.upper = equation().upper() * vector::one;
    now.lower = equation().lower() * vector::one;
    now.upper.resize(faces.size(), Zero);
    forAll(faces.patchStart, patchi)
    {
        forAll(flow.mesh.boundary()[patchi], i)
        {
            const label face = faces.patchStart[patchi] + i;
            now.diagonal[faces.owner[face]] += equation().internalCoeffs()[patchi][i];
            now.upper[face] = faces.joined[face]
                ? -equation().boundaryCoeffs()[patchi][i]
                : vector::zero;
        }
    }
    return vectorField(
        flow.mesh.cellVolumes() * (equation() & flow.U)().primitiveField());
}

void stepEquations::findJumpForces()
{
    const scalarField integral(correctionIntegral(flow.correction, now.alpha));
    now.jumpForces = vectorField(nMultipliers, Zero);
    for (label face = 0; face < faces.size() && !detached_.empty(); ++face)
    {
        const scalar share = face < faces.nInner ? 0.5 : faces.joined[face] ? 0.25 : 0;
        for (const label node : {faces.owner[face], faces.neighbour[face]})
        {
            if (multiplierOf[node] >= 0)
            {
                now.jumpForces[multiplierOf[node]] +=
                    share * faces.difference(face, integral) * faces.area[face];
            }
        }
    }
}

scalarField stepEquations::residual(const scalarField& state, const bool oldFlux)
{
    const scalarField& volume = flow.mesh.cellVolumes();
    setFields(state);
    now.defect = chemicalPotential(flow.alpha, flow.pair.width);
    const scalarField shape(correctionShape(flow.correction, flow.alpha));
    const scalarField surfaceTension(
        tension
        * surfaceTensionWork(
            faces, now.excess, now.meanAlpha, now.multiplier,
            faces.nodes(correctionIntegral(flow.correction, flow.alpha)),
            now.faceAlpha));
    const scalarField netDifferences(
        flow.netPressureDifferences(flow.totalWork(surfaceTension)));
    const scalarField outflow(pressureResidual(netDifferences));

    // Without a volume correction, the whole chemical potential drives alpha.
    scalarField driving(SubList<scalar>(now.excess, nCells));
    if (flow.correction == volumeCorrection::none)
    {
        driving += SubList<scalar>(now.multiplier, nCells) * shape;
    }
    flow.phaseField.advect(faces.flat(flow.phi), now.faceAlpha);
    const scalarField transport(flow.phaseField.residualFor(driving));

    if (oldFlux)
    {
        faces.assign(flow.phi, old.flux);
    }
    flow.updateMassFlux();

    scalarField residuals(state.size());
    const vectorField force(momentumResidual(netDifferences));
    forAll(axes, k)
    {
        setComponent(residuals, k, force.component(axes[k]));
    }
    setComponent(residuals, iQ(), outflow);

    scalarField sums(now.multipliers.size(), 0);
    now.translation = flow.pair.width
        * translationShape(faces, now.meanAlpha, now.faceAlpha) / volume;
    findJumpForces();
    forAll(detached_, k)
    {
        const scalar translationMultiplier = now.multipliers[nMultipliers + k];
        const scalarField along(now.translation.component(detached_[k]));
        now.defect -= translationMultiplier * along;
        const SubList<scalar> ofZones(now.multipliers, nMultipliers);
        sums[nMultipliers + k] =
            sum(volume
                * (regularisation_ * translationMultiplier * magSqr(now.translation)
                   - along * SubList<scalar>(now.excess, nCells)))
            - flow.pair.width * sum(ofZones * now.jumpForces.component(detached_[k]));
    }

    forAll(volume, i)
    {
        now.defect[i] += restraint_ * (now.alpha[i] - guess_[i]) - now.excess[i]
            - now.multiplier[i] * shape[i];
        residuals[nPerCell() * i + iE()] = transport[i] - now.meanAlpha[i] * outflow[i];
        residuals[nPerCell() * i + iAlpha()] = volume[i] * now.defect[i];
        if (multiplierOf[i] >= 0)
        {
            sums[multiplierOf[i]] -= volume[i] * now.excess[i];
        }
    }
    sumEntriesOverRanks(sums);
    std::copy_n(
        sums.begin(), residuals.size() - nPerCell() * nCells,
        residuals.begin() + nPerCell() * nCells);

    forAll(anchorPressure_, k)
    {
        const label cell = flow.projector.reference().anchors()[k];
        residuals[nPerCell() * cell + iQ()] +=
            (state[nPerCell() * cell + iQ()] - anchorPressure_[k]) * volume[cell]
            / flow.mu[cell];
    }
    return residuals;
}

void stepEquations::undo()
{
    flow.alpha.primitiveFieldRef() = SubList<scalar>(old.alpha, nCells);
    flow.U.primitiveFieldRef() = old.U;
    flow.p_rgh.primitiveFieldRef() = old.pressure;
    faces.assign(flow.phi, old.flux);
    flow.alpha.correctBoundaryConditions();
    flow.U.correctBoundaryConditions();
    flow.updateMixture();
    flow.updatePressureBoundaries();
}

} // namespace twoScale
} // namespace Foam
