// SPDX-License-Identifier: GPL-3.0-or-later

#include "twoPressureFlow.H"
#include "atomicFile.H"
#include "fields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A step in which Newton's method fails is divided by this. A deep cut spares further
//  failures, which cost more than short steps do.
const scalar failedStepDivisor = 4;

//- A step is rejected if its error exceeds the tolerance by this factor, which means
//  that it was twice too long.
const scalar rejectedError = 4;

//- The next attempt then aims at safetyFactor times the length that the error allows,
//  so that it is unlikely to fail too, but is cut by no more than deepestCut.
const scalar safetyFactor = 0.8;
const scalar deepestCut = 0.1;

//- The most that the planned step grows at a time. Backward differences of second order
//  are stable for ratios below 1 + sqrt(2).
const scalar largestGrowth = 2;

//- stepTolerance starts at this share of its value, and grows by toleranceGrowth times
//  the share of the pore volume that has changed, up to its full value. That resolves
//  the start of a core flood, when little has moved.
const scalar initialToleranceShare = 0.01;
const scalar toleranceGrowth = 10;

//- If even a reduced share of the last step overshoots by this much, the moving cells
//  can hardly take it up, and the step is of first order.
const scalar largestOvershoot = 0.5;

//- A step that has failed this many times in a row ends the run. By then it is many
//  orders of magnitude shorter, so its length is not the cause.
const label mostCuts = 15;

//- Of the volume that the last step's rates carry into the next, this share may lie
//  beyond where a fluid stops. It goes to the cells that are still moving.
const scalar overshootShare = 0.01;

dictionary readControls(const fvMesh& mesh)
{
    dictionary dict(mesh.solutionDict().subOrEmptyDict("darcy"));
    checkKeywords(dict, {"tolerance", "stepTolerance"});
    return dict;
}

//- The cells' values in the time folder, or else the fallback
scalarField readCells(
    const word& name, const fvMesh& mesh, const dimensionSet& dimensions,
    const scalarField& fallback)
{
    return fieldExists(name, mesh)
        ? autoPtr<volScalarField>(readField<volScalarField>(name, mesh, dimensions))
              ->primitiveField()
        : fallback;
}

} // namespace

twoPressureFlow::twoPressureFlow(const darcySettings& settings)
    : darcyFlow(settings),
      controls_(readControls(mesh_)),
      rock_(settings),
      fluxes_(settings, rock_, forces_, flows_),
      newton_(
          mesh_, rock_, forces_, fluxes_, poreVolume_,
          readPositive(controls_, "tolerance", dimless, 1e-6)),
      past_{mesh_.time().value(),       0,
            mesh_.time().deltaTValue(), 0,
            exchange(scalar(0)),        scalarField(faces_.nCells, 0)}
{
    poreVolume_ *= SubList<scalar>(rock_.porosity, faces_.nCells);
    fitIntoTables();
    openAccount();
    readPast();

    // A first start needs the pressure that goes with its saturations. It takes two
    // passes, as the weights that beginStep() fixes depend on the flow.
    useRates({past_.time - past_.lastStep, past_.time});
    scalarField p(p_->primitiveField()), S(S_->primitiveField());
    for (label pass = 0; pass < (past_.lastStep > 0 ? 1 : 2); ++pass)
    {
        fluxes_.beginStep(p, S);
        fluxes_.evaluate(p, S);
        if (past_.lastStep == 0 && !newton_.solve(p, S, S_->primitiveField(), 0))
        {
            warn("the initial pressure has not converged, so the history's first row "
                 "is rough.");
            p = p_->primitiveField();
        }
    }
    if (past_.lastStep == 0)
    {
        forces_.reference.set(p);
        p_->primitiveFieldRef() = p;
        p_->correctBoundaryConditions();
        fluxes_.evaluate(p, S);
    }
}

void twoPressureFlow::fitIntoTables()
{
    // A scan's table ends within a voxel or so of the saturation that was asked for.
    const scalar tableMargin = 1e-3;
    bool moved = false;
    forAll(poreVolume_, cell)
    {
        scalar& S = (*S_)[cell];
        const saturationCurves& curves = rock_.curves(cell);
        const scalar inside = min(max(S, curves.lowest()), curves.highest());
        if (mag(inside - S) > tableMargin)
        {
            refuse(
                rock_.file(cell),
                "covers saturations from " + asText(curves.lowest()) + " to "
                    + asText(curves.highest()) + ", but S is " + asText(S, 9) + " in "
                    + shownCell(mesh_, cell)
                    + ". Extend the table, or start within it.");
        }
        moved = moved || mag(inside - S) > 1e-9;
        S = inside;
    }
    if (onAnyRank(moved))
    {
        warn("S starts just outside its table, and is moved to the table's end.");
    }
}

void twoPressureFlow::readPast()
{
    const scalarField& S = S_->primitiveField();
    fluxes_.least =
        faces_.nodes(scalarField(min(readCells("minS", mesh_, dimless, S), S)));
    const fileName file(mesh_.time().timePath() / "uniform" / "darcySteps");
    if (onAnyRank(isFile(file)) && fieldExists("ddtS", mesh_))
    {
        const dictionary dict(readDictionary(file, "the last step"));
        past_.lastStep = dict.get<scalar>("lastStep");
        past_.nextStep = dict.get<scalar>("nextStep");
        past_.moved = dict.get<scalar>("moved");
        past_.rates = dict.get<exchange>("exchange");
        past_.change = readCells("ddtS", mesh_, dimless / dimTime, past_.change);
    }
}

void twoPressureFlow::useRates(const timeSpan& span)
{
    forces_.update(span);
    forces_.checkBalance(forces_.givenFlux);
}

// Backward differences of second order give a step this share of the last step's mean
// rates, and the rest from those at its own end.
scalar twoPressureFlow::shareOfLastStep(const timeSpan& span) const
{
    const scalar deltaT = span.to - span.from;
    if (past_.lastStep == 0
        || !forces_.agree({span.from - past_.lastStep, span.from}, span))
    {
        return 0;
    }

    const auto overshoot = [&](const scalar share)
    {
        const scalarField carried(share * deltaT * past_.change),
            taken(clippedToMobileRange(carried));
        return gSumMag(poreVolume_ * (carried - taken))
            / (gSumMag(poreVolume_ * (clippedToMobileRange(2 * carried) - taken))
               + ROOTVSMALL);
    };
    const scalar full = deltaT / (2 * deltaT + past_.lastStep);
    const scalar share = full * overshootShare / max(overshoot(full), overshootShare);
    return share == full || overshoot(share) < largestOvershoot ? share : 0;
}

scalarField twoPressureFlow::clippedToMobileRange(const scalarField& wanted) const
{
    scalarField changes(wanted);
    forAll(changes, cell)
    {
        const scalar S = (*S_)[cell];
        const std::pair<scalar, scalar> range =
            rock_.curves(cell).mobileRange(fluxes_.least[cell]);
        changes[cell] =
            min(max(changes[cell], min(range.first - S, scalar(0))),
                max(range.second - S, scalar(0)));
    }
    return changes;
}

scalarField twoPressureFlow::extrapolated(const scalar span) const
{
    const scalarField wanted(span * past_.change), taken(clippedToMobileRange(wanted));
    const scalar lost = gSumProd(poreVolume_, scalarField(wanted - taken));

    // To take up the clipped volume, each cell may move up to twice as far, or not at
    // all.
    const scalarField room(
        clippedToMobileRange(taken + sign(lost) * mag(taken)) - taken);
    const scalar volume = mag(gSumProd(poreVolume_, room));
    return scalarField(
        S_->primitiveField() + taken
        + mag(lost) / max(volume, mag(lost) + ROOTVSMALL) * room);
}

bool twoPressureFlow::tryStep(const timeSpan& span, const bool adjusts)
{
    const scalar deltaT = span.to - span.from, share = shareOfLastStep(span);
    const scalarField& old = S_->primitiveField();
    scalarField p(p_->primitiveField()),
        S(old + clippedToMobileRange(2 * share * deltaT * past_.change));
    useRates(span);
    fluxes_.beginStep(p, old);
    if (!newton_.solve(p, S, extrapolated(share * deltaT), (1 - share) * deltaT))
    {
        past_.nextStep = deltaT / failedStepDivisor;
        return false;
    }

    // The error is what a step of first order would make. It counts for more while
    // little has moved, as in a long core.
    const scalar volume = gSum(poreVolume_);
    const scalar moved = past_.moved + gSumMag(poreVolume_ * (S - old)) / volume;
    const scalar error = 0.5 * gSumMag(poreVolume_ * (S - old - deltaT * past_.change))
        / volume
        / (readPositive(controls_, "stepTolerance", dimless, 1e-3)
           * min(initialToleranceShare + toleranceGrowth * moved, scalar(1)));
    if (adjusts && error > rejectedError)
    {
        past_.nextStep = deltaT * max(safetyFactor / sqrt(error), deepestCut);
        return false;
    }

    // A step that a corner has cut short says little about longer ones.
    const scalar allowed = adjusts ? deltaT / sqrt(error + 1e-12) : VGREAT;
    past_.nextStep = min(allowed, max(largestGrowth * deltaT, past_.nextStep));
    const exchange now = presentExchange();
    forAll(now, i)
    {
        past_.rates[i] = share * past_.rates[i] + (1 - share) * now[i];
    }
    addToAccount(deltaT, past_.rates);
    past_.change = (S - old) / deltaT;
    past_.time = span.to;
    past_.lastStep = deltaT;
    past_.moved = moved;

    forces_.reference.set(p);
    p_->primitiveFieldRef() = p;
    S_->primitiveFieldRef() = S;
    fluxes_.least = min(fluxes_.least, faces_.nodes(S));
    return true;
}

void twoPressureFlow::giveUp(const scalar deltaT)
{
    const std::string where = shownCell(mesh_, newton_.worstCell);
    auto& runTime = const_cast<Time&>(mesh_.time());
    runTime.setTime(past_.time, runTime.timeIndex());
    if (!onAnyRank(isDir(runTime.timePath())))
    {
        useRates({past_.time - past_.lastStep, past_.time});
        fluxes_.evaluate(p_->primitiveField(), S_->primitiveField());
        faces_.assign(phi_, flows_.total);
        write();
    }
    waitForAllRanks();
    refuse(
        runTime.globalPath(),
        "cannot go on from time " + runTime.timeName()
            + ", which has been kept: not even a step of " + asText(deltaT, 3)
            + " s converges. The error is largest in " + where
            + ". Check that what is injected has a way out, the mesh there, and "
              "'tolerance' in fvSolution.");
}

void twoPressureFlow::advance()
{
    const scalar end = mesh_.time().value();
    const bool adjusts =
        mesh_.time().controlDict().getOrDefault("adjustTimeStep", false);
    past_.time = end - mesh_.time().deltaTValue();
    past_.nextStep = adjusts ? past_.nextStep : VGREAT;
    p_->correctBoundaryConditions();
    S_->correctBoundaryConditions();
    for (label cuts = 0; past_.time < end;)
    {
        const scalar corner = forces_.nextCorner({past_.time, end});
        const scalar nParts = std::ceil((corner - past_.time) / past_.nextStep - 1e-6);
        const timeSpan span{
            past_.time,
            nParts > 1 ? past_.time + (corner - past_.time) / nParts : corner};
        cuts = tryStep(span, adjusts) ? 0 : cuts + 1;
        if (cuts == mostCuts || (cuts > 0 && past_.nextStep < 1e-12 * mag(end)))
        {
            giveUp(span.to - span.from);
        }
        if (cuts > 0)
        {
            Info << "A step of " << asText(span.to - span.from, 3).c_str()
                 << " s is cut" << endl;
        }
        else if (past_.time < end)
        {
            record();
        }
    }
    p_->correctBoundaryConditions();
    S_->correctBoundaryConditions();
    faces_.assign(phi_, flows_.total);
}

void twoPressureFlow::record()
{
    tableRow more;
    if (rock_.hasHysteresis())
    {
        more.add("trappedVolume2", gSumProd(poreVolume_, trapped()));
    }
    addToHistory(past_.time, fluxes_.boundaryPressures(), 0, more);
    Info << ", " << newton_.nIterations << " Newton and " << newton_.nLinearIterations
         << " linear iterations" << endl;
    newton_.nIterations = newton_.nLinearIterations = 0;
}

scalarField twoPressureFlow::trapped() const
{
    scalarField result(poreVolume_.size());
    forAll(result, cell)
    {
        result[cell] = rock_.curves(cell).trapped((*S_)[cell], fluxes_.least[cell]);
    }
    return result;
}

void twoPressureFlow::writeOwn(const fileName& folder) const
{
    const auto writeCells = [&](const word& name, const dimensionSet& dimensions,
                                const UList<scalar>& values)
    {
        autoPtr<volScalarField> field(newField<scalar>(name, mesh_, dimensions));
        std::copy_n(values.begin(), mesh_.nCells(), field->primitiveFieldRef().begin());
        field->correctBoundaryConditions();
        writeObject(*field, folder / name);
    };
    writeCells("pc", dimPressure, fluxes_.capillaryPressure());
    writeCells("ddtS", dimless / dimTime, past_.change);
    if (rock_.hasHysteresis())
    {
        writeCells("minS", dimless, fluxes_.least);
        writeCells("trappedS2", dimless, trapped());
    }

    std::string text = foamHeader("dictionary", "darcySteps") + "lastStep "
        + asText(past_.lastStep, 17) + ";\nnextStep "
        + asText(min(past_.nextStep, 1e30), 17) + ";\nmoved " + asText(past_.moved, 17)
        + ";\nexchange (";
    for (const scalar rate : past_.rates)
    {
        text += ' ' + asText(rate, 17);
    }
    writeText(folder / "uniform" / "darcySteps", text + ");\n");
}

} // namespace twoScale
} // namespace Foam
