// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshSolver.H"
#include "atomicFile.H"
#include "cellFluids.H"
#include "diffuseInterface.H"
#include "directions.H"
#include "fields.H"
#include "ownFiles.H"
#include "phaseFieldContactAngle.H"
#include "storedSolutions.H"
#include "settingsRecord.H"
#include "tensorReport.H"
#include "addToRunTimeSelectionTable.H"
#include "parallel.H"
#include "fluidDisplacement.H"
#include "imagedFluids.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(meshSolver, 0);
addToRunTimeSelectionTable(cellSolver, meshSolver, dictionary);

meshSolver::meshSolver(openCase& theCase, const cellOptions& options)
    : time_(theCase.time()),
      graph_(theCase.mesh(), patchRoles::ofCell(theCase.mesh())),
      cell_(graph_),
      flow_(cell_),
      diffusion_(cell_, flow_.space()),
      source_(time_.timePath())
{
    if (!options.directions.empty())
    {
        flow_.directions() =
            readDirections(dictionary(), cell_.axes(), options.directions);
    }
}

void meshSolver::readFluids()
{
    if (fieldExists("alpha", mesh()))
    {
        properties_ = properties();
        alpha_.reset(readAlpha(mesh(), readInterfaceWidth(properties_)));
        checkPlaced();
    }
}

effectiveTensors meshSolver::solveCase()
{
    readFluids();
    if (!alpha_)
    {
        return flow_.solveOneFluid();
    }
    const fluids pair(properties_);
    nameUnusedSettings(*alpha_, "none");
    return flow_.solveTwoFluids(*alpha_, pair, readVolumeCorrection(properties_));
}

effectiveTensors meshSolver::diffuseCase()
{
    readFluids();
    effectiveTensors result(cell_, flow_.space(), true);
    result.twoFluids = bool(alpha_);
    result.saturation = alpha_ ? poreMean(mesh(), *alpha_) : 0;
    addDiffusivity(result);
    return result;
}

std::string meshSolver::writeCase()
{
    // The other solver's fields stay if they are of this very state.
    const bool diffuses = diffusion_.isSolved();
    bool isCurrent = false;
    if (time_.value() == 0)
    {
        time_.setTime(time_.deltaTValue(), 0);
        isCurrent = isSolvedState(
            diffuses ? "cellProblems" : diffusionProblems::recordName, cell_,
            alpha_.get());
        time_.setTime(0, 0);
    }
    leaveTimeZero(
        time_, wordList({"alpha", "U"}),
        [&](const word& name)
        { return isCurrent && diffusionProblems::writes(name) != diffuses; });
    replaced = discardResult(time_);
    diffuses ? diffusion_.write(time_.timePath()) : flow_.write(time_.timePath());
    executeFunctions(time_);
    return fieldsFolder(time_);
}

std::string meshSolver::digest() const
{
    return digestOfState(cell_, alpha_.get());
}

autoPtr<sampleResolution> meshSolver::resolution() const
{
    return displacement() == nullptr
        ? nullptr
        : autoPtr<sampleResolution>::New(
            displacement()->sample(), flow_.directions()[0], displacement());
}

dictionary meshSolver::properties()
{
    return readCellFluids(time_);
}

void meshSolver::beginStates(
    const dictionary& phaseProblem, const dictionary& distribution,
    const bool throughFlow)
{
    properties_ = properties();
    const scalar width = readInterfaceWidth(properties_);
    ownFluids_ = distribution.empty();
    imageDigest_ = distribution.isDict("image")
        ? digestOfImage(cell_, distribution.subDict("image"))
        : "";
    alpha_.reset(
        ownFluids_ ? readAlpha(mesh(), width) : readOrCreateAlpha(mesh(), width));
    initialAlpha_ = alpha_->primitiveField();
    distribution_.reset(new fluidDistribution(
        cell_, width, readInterfaceModel(properties_) != interfaceModel::permeable));
    phase_.reset(new twoScale::phaseProblem(flow_, *alpha_, phaseProblem, properties_));
    phase_->findThroughFlow = throughFlow;
    flow_.controls().verbose = false;

    nameUnusedSettings(*alpha_, phase_->modeName());
    if (distribution.found("flood") && phase_->mode() != phaseProblem::modeType::none
        && readVolumeCorrection(properties_) != volumeCorrection::cluster)
    {
        warn("the trapped drops will ripen as the phase field relaxes. To keep them, "
             "write "
             "'volumeCorrection cluster;' in constant/transportProperties.");
    }
    if (distribution.found("drainage")
        && readInterfaceModel(properties_) == interfaceModel::permeable)
    {
        warn("with interfaceModel permeable the fluids pass through their menisci, so "
             "this drainage curve is not one that a laboratory would measure. For "
             "that, write 'interfaceModel pinned;' in constant/transportProperties.");
    }
}

bool meshSolver::hasHistory() const
{
    return phase_->mode() == phaseProblem::modeType::equilibrium || feelsGradient();
}

bool meshSolver::feelsGradient() const
{
    return phase_->mode() == phaseProblem::modeType::coupled;
}

void meshSolver::place(const dictionary& distribution, const sweepContext* sweep)
{
    restore(
        distribution.empty() ? initialAlpha_
                             : distribution_->alpha(distribution, sweep));
}

void meshSolver::checkPlaced() const
{
    checkResolution(
        *alpha_, readInterfaceWidth(properties_),
        phase_ && phase_->mode() != phaseProblem::modeType::none);
}

stateResult
meshSolver::solve(const fluids& pair, const scalar saturation, const vector* gradient)
{
    const phaseProblem::outcome outcome = phase_->solve(
        pair, saturation >= 0 ? saturation : phase_->saturation,
        gradient != nullptr ? *gradient : phase_->pressureGradient);
    stateResult result;
    result.tensors = outcome.tensors;
    result.failure = outcome.failure;
    result.iterations = flow_.iterations();
    result.hasEntryPressure =
        distribution_->invades() && phase_->mode() == phaseProblem::modeType::none;
    result.entryPressure = pair.sigma * distribution_->entryCurvature;

    // The mean curvature of a displaced interface says little until the phase field has
    // relaxed it, and on a flood the trapped drops each have their own. In both cases
    // the displacement's pressure is reported instead.
    const bool imbibes =
        displacement() != nullptr && displacement()->state().branch == 2;
    if (distribution_->invades() && (!hasHistory() || imbibes))
    {
        result.tensors.capillaryPressure = result.entryPressure;
    }
    if (displacement() != nullptr && displacement()->plan().inletLayer > 0
        && result.hasEntryPressure && pair.model != interfaceModel::permeable)
    {
        if (!inner_)
        {
            inner_.reset(new innerPart(
                *displacement(), {}, 0, flow_.directions(), flow_.controls()));
        }
        inner_->solve(pair, result);
    }
    if (displacement() != nullptr)
    {
        result.addCornerFlow(*displacement(), pair);
    }
    return result;
}

void meshSolver::addDiffusivity(effectiveTensors& result)
{
    diffusion_.solve(alpha_.get(), flow_.directions(), flow_.controls(), result);
    if (inner_)
    {
        inner_->diffuse(result);
    }
    addCornerDiffusion(result);
}

void meshSolver::saveHistory(const word& folder, const word& name) const
{
    writeObject(*alpha_, time_.path() / folder / name);
}

void meshSolver::loadHistory(const word& folder, const word& name)
{
    const IOobject stored(
        name, folder, mesh(), IOobject::MUST_READ, IOobject::NO_WRITE, false);
    if (onAnyRank(!isFile(stored.objectPath())))
    {
        refuse(
            stored.objectPath(),
            "is missing, so the sweep cannot resume. Run on as many ranks as before, "
            "or use -restart.");
    }
    restore(volScalarField(stored, mesh()).primitiveField());
}

void meshSolver::record(settingsRecord& settings) const
{
    const stokesControls controls(mesh().solutionDict());
    settings.add("fvSolution/tolerance", asText(controls.tolerance));
    if (controls.krTolerance > 0)
    {
        settings.addUnlessOlder("fvSolution/krTolerance", asText(controls.krTolerance));
    }
    if (flow_.directions().size() < cell_.axes().size())
    {
        settings.add("directions", directionsText(flow_.directions()));
    }
    settings.add("mesh", cell_, scalarField(mesh().nCells(), 1));
    if (ownFluids_)
    {
        settings.add("alpha", cell_, initialAlpha_);
    }
    if (!imageDigest_.empty())
    {
        settings.addUnlessOlder("distribution/image/values", imageDigest_);
    }
    std::string angles, slip;
    for (const label patchi : graph_.wallPatches())
    {
        const auto* wall = dynamic_cast<const phaseFieldContactAngle*>(
            &alpha_->boundaryField()[patchi]);
        angles += asText(wall != nullptr ? wall->angle() : 90) + ' ';
        slip += asText(flow_.slip().length(1, patchi)) + ' '
            + asText(flow_.slip().length(2, patchi)) + ' ';
    }
    settings.add("alpha/theta0", angles);
    settings.add("U/slipLength", slip);
}

void meshSolver::discardStates()
{
    // A sweep that starts from a kept state still needs it.
    if (!isFile(source_ / "trapped"))
    {
        removeFiles(keptStates(time_.path()), time_.path());
    }
}

void meshSolver::claimState(const label number)
{
    time_.setTime(number, number);
    claimStateFolder(time_);
}

bool meshSolver::hasKept(const label number) const
{
    // The ranks' states may have been joined in the case's own folder.
    const word name(Time::timeName(number));
    return isDir(time_.path() / name) || isDir(time_.globalPath() / name);
}

void meshSolver::keepState(const label number, const bool converged)
{
    time_.setTime(number, number);
    autoPtr<volScalarField> trapped;
    if (displacement() != nullptr)
    {
        trapped.reset(newField<scalar>("trapped", mesh(), dimless));
        const List<bool>& cells = displacement()->state().trappedCells;
        std::copy(cells.begin(), cells.end(), trapped->begin());
        trapped->correctBoundaryConditions();
        trapped->writeOpt() = IOobject::AUTO_WRITE;
    }
    writeStateFolder(*alpha_, flow_, source_, converged, &diffusion_);
}

void meshSolver::exportState(
    const fluids& pair, const fileName& folder, const scalar time)
{
    alpha_->correctBoundaryConditions();
    flow_.solveTwoFluids(*alpha_, pair, readVolumeCorrection(properties_));

    const fileName timeFolder(folder / Time::timeName(time));
    writeObject(*alpha_, timeFolder / "alpha");
    flow_.write(timeFolder);
    markForParaView(folder);
}

} // namespace twoScale
} // namespace Foam
