// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweep.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
#include "fields.H"
#include "phaseFieldContactAngle.H"
#include "stateFolder.H"
#include "tensorReport.H"
#include "clockTime.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Where a sweep with hysteresis keeps the state that it carries
const char* const carriedFolder = "sweepRestart";

} // namespace

sweep::sweep(Time& runTime, const periodicCell& cell, const bool afresh)
    : time_(runTime),
      source_(runTime.timePath()),
      plan_(runTime),
      width_(plan_.pair(0).width),
      flow_(cell),
      alpha_(
          plan_.hasDistribution() ? readOrCreateAlpha(cell.mesh(), width_)
                                  : readAlpha(cell.mesh(), width_)),
      initialAlpha_(alpha_->primitiveField()),
      distribution_(cell, width_),
      phase_(flow_, *alpha_, plan_.phaseProblemDict(), plan_.properties()),
      keepStates_(plan_.dict().getOrDefault("keepStates", false)),
      table_(runTime, settings(), plan_.size(), afresh)
{
    flow_.controls().verbose = false;
    phase_.findThroughFlow = plan_.dict().getOrDefault("throughFlow", true);

    if (plan_.hasDistribution())
    {
        for (const label state : plan_.extremes())
        {
            setInitialAlpha(state);
        }
    }
    checkResolution(*alpha_, width_);
    for (label state = 0; keepStates_ && state < plan_.size(); ++state)
    {
        time_.setTime(state + 1, state + 1);
        claimStateFolder(time_);
    }
}

settingsRecord sweep::settings() const
{
    settingsRecord record;
    dictionary dict(plan_.dict());
    dict.remove("keepStates");
    record.add("relPermSweepDict", dict);
    record.add("transportProperties", plan_.properties());
    record.add("distribution", plan_.distribution(0));
    record.add(
        "fvSolution/tolerance",
        shown(stokesControls(alpha_->mesh().solutionDict()).tolerance));
    record.add("mesh", flow_.cell(), scalarField(initialAlpha_.size(), 1));
    if (!plan_.hasDistribution())
    {
        record.add("alpha", flow_.cell(), initialAlpha_);
    }
    std::string angles, slip;
    for (const label patchi : flow_.cell().graph().wallPatches())
    {
        const auto* wall = dynamic_cast<const phaseFieldContactAngle*>(
            &alpha_->boundaryField()[patchi]);
        angles += shown(wall != nullptr ? wall->angle() : 90) + ' ';
        slip += shown(flow_.slip().length(1, patchi)) + ' '
            + shown(flow_.slip().length(2, patchi)) + ' ';
    }
    record.add("alpha/theta0", angles);
    record.add("U/slipLength", slip);
    return record;
}

word sweep::carriedName(const label state) const
{
    return "alpha" + std::to_string(state + 1);
}

void sweep::setInitialAlpha(const label state)
{
    if (plan_.hysteresis && state > 0)
    {
        const IOobject stored(
            carriedName(state - 1), carriedFolder, alpha_->mesh(), IOobject::MUST_READ,
            IOobject::NO_WRITE, false);
        if (onAnyRank(!isFile(stored.objectPath())))
        {
            refuse(
                stored.objectPath(),
                "is missing, so the sweep cannot resume. Run on as many ranks as "
                "before, or use -restart.");
        }
        alpha_->primitiveFieldRef() =
            volScalarField(stored, alpha_->mesh()).primitiveField();
    }
    else
    {
        alpha_->primitiveFieldRef() = plan_.hasDistribution()
            ? distribution_.alpha(plan_.distribution(state))
            : initialAlpha_;
    }
}

void sweep::solve(const label state)
{
    setInitialAlpha(state);
    const scalar wanted =
        plan_.saturation(state) >= 0 ? plan_.saturation(state) : phase_.saturation;
    const phaseProblem::outcome result =
        phase_.solve(plan_.pair(state), wanted, phase_.pressureGradient);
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
        time_.setTime(state + 1, state + 1);
        writeStateFolder(*alpha_, flow_, source_, result.tensors.converged);
    }
    if (plan_.hysteresis)
    {
        writeObject(*alpha_, time_.path() / carriedFolder / carriedName(state));
    }
    onAnyRank(true);
    tableRow row(plan_.describe(state));
    if (phase_.mode() == phaseProblem::modeType::coupled)
    {
        row.add("steady", result.steady ? 1 : 0);
    }
    addColumns(row, result.tensors, flow_.cell());
    if (distribution_.invades() && phase_.mode() == phaseProblem::modeType::none)
    {
        row.add(
            "entryPressure", plan_.pair(state).sigma * distribution_.entryCurvature);
    }
    table_.set(state, row, result.tensors.converged);
    onAnyRank(true);
    rm(time_.path() / carriedFolder / carriedName(state - 1));
}

label sweep::run()
{
    // Failed states get another try, unless later ones have built on them.
    DynamicList<label> pending;
    for (label state = 0; state < plan_.size(); ++state)
    {
        if (plan_.hysteresis ? !table_.has(state) : !table_.converged(state))
        {
            pending.append(state);
        }
    }
    if (pending.size() < plan_.size())
    {
        Info << "Resuming: " << plan_.size() - pending.size() << " of " << plan_.size()
             << " states are done" << endl;
    }

    const clockTime clock;
    forAll(pending, i)
    {
        solve(pending[i]);
        const scalar left = clock.elapsedTime() * (pending.size() - i - 1) / (i + 1);
        Info << "State " << pending[i] + 1 << " of " << plan_.size() << ", "
             << plan_.title(pending[i]).c_str() << ": " << flow_.iterations()
             << " iterations, " << label(std::ceil(left)) << " s left" << endl;
    }

    table_.print();
    Info << explanation_.c_str() << (explanation_.empty() ? "" : "\n")
         << "Results: " << table_.file().c_str() << nl << endl;
    label failed = 0;
    for (label state = 0; state < plan_.size(); ++state)
    {
        failed += table_.converged(state) ? 0 : 1;
    }
    return failed;
}

} // namespace twoScale
} // namespace Foam
