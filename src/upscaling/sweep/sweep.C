// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweep.H"
#include "fluidDisplacement.H"
#include "input.H"
#include "parallel.H"
#include "python.H"
#include "storedSolutions.H"
#include "sweepRates.H"
#include "tensorReport.H"
#include "clockTime.H"
#include "atomicFile.H"
#include "labelPair.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Where a sweep keeps the state that it carries
const char* const carriedFolder = "sweepRestart";

//- Beside the table lie the whole curve of a displacement's capillary pressure and the
//  verdict on the sample. Until the table is finished, the displacement's orders do
//  too.
const char* const pressureFile = "capillaryPressure.csv";
const char* const resolutionFile = "resolution.json";
const char* const ordersFile = "fillingOrders.bin";

//- The file of a state's view, such as slices/slice001.pgm
fileName viewFile(const fileName& table, const label state, const bool middle = false)
{
    const std::string number = paddedNumber(state + 1);
    return table.path() / "slices"
        / (middle ? "middle" + number + ".vti" : "slice" + number + ".pgm");
}

//- A duration as text, such as "45 s" or "3 min"
std::string shownDuration(const scalar seconds)
{
    return seconds < 120 ? asText(std::ceil(seconds)) + " s"
                         : asText(std::ceil(seconds / 60)) + " min";
}

cellSolver* newSolver(openCase& theCase, const cellOptions& options, const bool afresh)
{
    sweepTable::adoptDefaults(theCase.time(), afresh);
    return cellSolver::New(theCase, options).ptr();
}

} // namespace

sweep::sweep(openCase& theCase, const cellOptions& options, const bool afresh)
    : time_(theCase.time()),
      solver_(newSolver(theCase, options, afresh)),
      plan_(time_, solver_->properties()),
      keepStates_(
          options.writeFields || plan_.dict().getOrDefault("keepStates", false)),
      afresh_(afresh),
      table_(time_, prepare(), plan_.size(), afresh)
{
    if (plan_.dict().found("throughFlow")
        && plan_.pair(0).model != interfaceModel::permeable)
    {
        warn("'throughFlow' has no effect, as no fluid passes through these "
             "interfaces.");
    }
}

//- Set the solver up, and return all that the results depend on
settingsRecord sweep::prepare()
{
    solver_->beginStates(
        plan_.phaseProblemDict(), plan_.distribution(0),
        plan_.dict().getOrDefault("throughFlow", true));

    settingsRecord record;
    dictionary dict(plan_.dict());
    dict.remove("keepStates");
    record.add("relPermSweepDict", dict);
    record.add("transportProperties", plan_.properties());

    // Stored tables record a flood's number of states, and a swept saturation, as
    // entries of the distribution.
    dictionary first(plan_.distribution(0));
    if (plan_.nImbibitionSteps() > 0)
    {
        first.set("floodState", labelPair(0, plan_.nImbibitionSteps()));
    }
    if (first.empty() && plan_.saturation(0) >= 0)
    {
        setExactly(first, "saturation", plan_.saturation(0));
    }
    record.add("distribution", first);
    if (first.found("drainage"))
    {
        record.add(sweepTable::modelSetting, "2");
    }
    solver_->record(record);
    return record;
}

word sweep::carriedName(const label state) const
{
    return "alpha" + std::to_string(state + 1);
}

labelList sweep::pendingStates() const
{
    // A state that has failed, or lacks the fields that are now asked for, is solved
    // again, unless later ones have built on it.
    DynamicList<label> pending;
    for (label state = 0; state < plan_.size(); ++state)
    {
        const bool lacksFields = keepStates_ && onAnyRank(!solver_->hasKept(state + 1));
        if (plan_.carries() && lacksFields && table_.has(state))
        {
            warn("earlier states were not kept. -restart writes their fields too.");
        }
        if (plan_.carries() ? !table_.has(state)
                            : !table_.converged(state) || lacksFields)
        {
            pending.append(state);
        }
    }
    return labelList(std::move(pending));
}

void sweep::discardEarlierRun()
{
    solver_->discardStates();
    if (myRank() == 0)
    {
        rm(table_.file().path() / pressureFile);
        if (isFile(table_.file().path() / "report.html")
            || isDir(table_.file().path().path() / "render"))
        {
            askPython("report.earlier", time_.globalPath());
        }
        for (label state = 0; isFile(viewFile(table_.file(), state)); ++state)
        {
            rm(viewFile(table_.file(), state, true));
            rm(viewFile(table_.file(), state));
        }
    }
}

void sweep::begin()
{
    const fileName orders(table_.file().path() / ordersFile);
    if (afresh_ && myRank() == 0)
    {
        rm(orders);
    }
    if (!plan_.distribution(0).empty() && !isFile(orders))
    {
        Info << "Placing the fluids" << endl;
    }

    // Place the extreme states first, so that one out of reach is refused at once.
    for (const label state : plan_.extremes())
    {
        place(state);
    }
    solver_->checkPlaced();
    if (afresh_)
    {
        discardEarlierRun();
    }
    for (label state = 0; keepStates_ && state < plan_.size(); ++state)
    {
        solver_->claimState(state + 1);
    }
    if (solver_->displacement() != nullptr)
    {
        solver_->displacement()->store();
        table_.wettingFluid = solver_->displacement()->plan().firstWets ? 1 : 2;
    }
    const autoPtr<sampleResolution> resolution(solver_->resolution());
    if (resolution)
    {
        resolution->print();
        describeSample(*resolution);
        table_.limits = resolution->warnings();
        if (!resolution->doubt.empty())
        {
            table_.limits.push_back(
                "the displacement model " + resolution->model + ' ' + resolution->doubt
                + '.');
        }
        if (plan_.pair(0).model == interfaceModel::permeable)
        {
            table_.limits.emplace_back(
                "with interfaceModel permeable the fluids pass through their menisci, "
                "so no laboratory would measure this curve.");
        }
    }
}

void sweep::place(const label state)
{
    if (plan_.carries() && state > 0)
    {
        solver_->loadHistory(carriedFolder, carriedName(state - 1));
    }
    else
    {
        const sweepContext context{
            plan_.imbibitionStep(state),
            plan_.nImbibitionSteps(),
            {table_.file().path() / ordersFile, table_.settings()},
            plan_.sweepsRate()};
        solver_->place(plan_.distribution(state), &context);
    }
}

stateResult sweep::solve(const label state)
{
    const fluids pair(plan_.pair(state));
    place(state);
    const vector gradient(
        plan_.sweepsRate() ? gradientOf(*solver_, plan_, state) : vector::zero);
    stateResult result = solver_->solve(
        pair, plan_.saturation(state), plan_.sweepsRate() ? &gradient : nullptr);
    if (!result.tensors.hasWalls)
    {
        refuse(
            time_.globalPath(),
            "has no walls with friction, and so no kr. Use cellStokesFoam.");
    }
    if (plan_.dict().getOrDefault("diffusivity", false) && result.failure.empty())
    {
        solver_->addDiffusivity(result.tensors);
        result.failure = result.tensors.converged
            ? ""
            : "the diffusion problem has not converged: raise 'maxIter' in "
              "system/fvSolution";
    }
    if (!result.failure.empty())
    {
        Info << "State " << state + 1 << " FAILED: " << result.failure.c_str() << endl;
    }

    for (const tensor& kr : result.tensors.whole.kr)
    {
        const scalar excess = max(cmptMax(kr.diag()) - 1, -cmptMin(kr.diag()));
        if (result.tensors.converged && excess > excess_)
        {
            excess_ = excess;
            explanation_ = explainKr(result.tensors);
        }
    }

    // The row comes last: a state that has one is complete.
    if (keepStates_)
    {
        solver_->keepState(state + 1, result.tensors.converged);
    }
    if (plan_.carries())
    {
        solver_->saveHistory(carriedFolder, carriedName(state));
    }

    // This reduction is a barrier: every rank has written its files before the row is.
    waitForAllRanks();
    tableRow row(plan_.describe(state));
    const fluidDisplacement* displacement =
        plan_.carries() ? nullptr : solver_->displacement();
    const bool onBranch = displacement != nullptr && displacement->state().branch > 0;
    if (onBranch)
    {
        row.add("branch", displacement->state().branch);
    }
    addColumns(row, result.tensors);
    if (plan_.sweepsRate())
    {
        row.add(
            "mobilisingCa",
            mobilisingRate(
                *solver_, plan_, table_, state, result.tensors, [&] { place(state); }));
        row.add("sigma", pair.sigma);
        row.add("mu1", pair.mu1);
        row.add("mu2", pair.mu2);
    }
    if (result.hasEntryPressure)
    {
        row.add("entryPressure", result.entryPressure);
    }
    if (onBranch)
    {
        const displacedState& displaced = displacement->state();
        row.add("trappedSaturation", displaced.trappedSaturation);
        row.add("cornerKr", result.cornerKr);
        row.add("cornerSaturation", displaced.cornerSaturation);
        if (displaced.tellsJumps)
        {
            row.add("equilibrium", displaced.inJump ? 0 : 1);
        }
        if (myRank() == 0)
        {
            writeText(viewFile(table_.file(), state), displaced.slice);
        }
        if (myRank() == 0 && !displaced.middle.empty())
        {
            displaced.middle.write(viewFile(table_.file(), state, true));
        }
    }
    if (result.innerSaturation >= 0)
    {
        row.add("innerSaturation", result.innerSaturation);
    }
    table_.set(state, row, result.tensors.converged);
    waitForAllRanks();
    if (plan_.carries())
    {
        rm(time_.path() / carriedFolder / carriedName(state - 1));
    }
    return result;
}

void sweep::describeSample(sampleResolution resolution) const
{
    const fluidDisplacement* displacement = solver_->displacement();
    const scalar sigma = plan_.pair(0).sigma;
    if (displacement != nullptr && displacement->state().branch > 0)
    {
        std::string text = "branch,saturation,capillaryPressure\n";
        for (const curvePoint& point : displacement->pressureCurve())
        {
            text += std::to_string(point.branch) + ',' + asText(point.saturation, 8)
                + ',' + asText(sigma * point.curvature, 8) + '\n';
        }
        if (myRank() == 0)
        {
            writeText(table_.file().path() / pressureFile, text);
        }
        const curvePoint across(displacement->breakthrough());
        if (across.branch > 0)
        {
            resolution.breakthroughSaturation = across.saturation;
            resolution.breakthroughPressure = sigma * across.curvature;
            Info << "Breakthrough along " << vector::componentNames[resolution.axis]
                 << " comes at a capillary pressure p2 - p1 of "
                 << asText(resolution.breakthroughPressure, 4).c_str()
                 << " Pa, and a saturation of " << asText(across.saturation, 3).c_str()
                 << '.' << endl;
        }
    }
    resolution.write(table_.file().path() / resolutionFile);
}

label sweep::run()
{
    if (table_.isOfEarlierModel())
    {
        Info << "Resuming: " << plan_.size() << " of " << plan_.size()
             << " states are done. An earlier release has placed their fluids by other "
                "rules; -restart computes them afresh."
             << endl;
        table_.print();
        return 0;
    }

    const labelList pending(pendingStates());
    if (pending.size() < plan_.size())
    {
        Info << "Resuming: " << plan_.size() - pending.size() << " of " << plan_.size()
             << " states are done" << endl;
    }

    // A finished sweep needs no fluids, unless a file that describes them is missing.
    // Where orders are left, those files may be an interrupted restart's.
    const fileName folder(table_.file().path());
    const bool described = isFile(folder / resolutionFile)
        && !isFile(folder / ordersFile)
        && (isFile(folder / pressureFile) || !plan_.distribution(0).found("drainage"));
    if (!pending.empty() || onAnyRank(!described))
    {
        begin();
    }

    // The first state may be one fluid alone, or bear the set-up. So it is not timed.
    const clockTime clock;
    scalar afterFirst = 0;
    forAll(pending, i)
    {
        const label iterations = solve(pending[i]).iterations;
        const label nLeft = pending.size() - i - 1;
        afterFirst = i == 0 ? clock.elapsedTime() : afterFirst;
        const std::string left = i == 0
            ? std::to_string(nLeft) + " states"
            : shownDuration((clock.elapsedTime() - afterFirst) * nLeft / i);
        Info << "State " << pending[i] + 1 << " of " << plan_.size() << ", "
             << plan_.title(pending[i]).c_str() << ": " << iterations << " iterations, "
             << left.c_str() << " left" << endl;
    }

    table_.print();

    Info << explanation_.c_str() << (explanation_.empty() ? "" : "\n")
         << "Results: " << table_.file().c_str() << nl << endl;
    label failed = 0;
    for (label state = 0; state < plan_.size(); ++state)
    {
        failed += table_.converged(state) ? 0 : 1;
    }
    if (myRank() == 0 && (failed == 0 || plan_.carries()))
    {
        rm(folder / ordersFile);
    }
    return failed;
}

} // namespace twoScale
} // namespace Foam
