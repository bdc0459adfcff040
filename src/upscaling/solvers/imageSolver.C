// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSolver.H"
#include "directions.H"
#include "fluidDistribution.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "settingsRecord.H"
#include "storedSolutions.H"
#include "tensorReport.H"
#include "voxelInterface.H"
#include "addToRunTimeSelectionTable.H"
#include "transform.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(imageSolver, 0);
addToRunTimeSelectionTable(cellSolver, imageSolver, dictionary);

namespace
{

List<direction> axesOf(const imageSlab& slab)
{
    List<direction> axes;
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (slab.dims[axis] > 1)
        {
            axes.append(axis);
        }
    }
    return axes;
}

//- The area between fluid 1 and the other pore voxels, over the pore volume [1/m]
scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1)
{
    const voxelMask fluid2(image.pores.without(fluid1));
    voxelMask first(fluid1), second(fluid2);
    first.fillGhosts();
    second.fillGhosts();
    double faces = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        faces += fluid1.above(second, axis).count() + fluid2.above(first, axis).count();
    }
    // Faces overstate an interface that favours no direction by 3/2, and in 2-D by
    // 4/pi.
    return sumOverRanks(faces) * (image.slab().isFlat() ? M_PI / 4 : 2.0 / 3)
        / (image.poreVolume * image.voxelSize);
}

} // namespace

imageSolver::imageSolver(openCase& theCase, const cellOptions& options)
    : time_(theCase.time()),
      image_(time_.globalPath()),
      fvSolution_(readDictionary(
          caseFile(time_, "system/fvSolution"), "the solver's settings")),
      axes_(axesOf(image_.slab())),
      directions_(readDirections(
          fvSolution_.subOrEmptyDict("cellStokes"), axes_, options.directions)),
      writeFields_(options.writeFields),
      problems_(
          image_.pores, unresolved(), image_.unresolvedPorosity, directions_,
          stokesControls(fvSolution_))
{
    if (problems_.controls.tolerance < saddleKrylov::precision)
    {
        warn(
            "'tolerance' has no effect below " + asText(saddleKrylov::precision)
            + ", as an image is solved in single precision.");
    }
    if (!time_.controlDict().subOrEmptyDict("functions").empty())
    {
        warn("the function objects in controlDict have no effect on an image case.");
    }
    for (const char* name : {"0/alpha", "0/U", "constant/polyMesh"})
    {
        if (exists(caseFile(time_, name)))
        {
            warn(caseFile(time_, name) + " has no effect on an image case.");
        }
    }
}

void imageSolver::checkMemory(const bool series) const
{
    // Solutions are stored to be written. Several on one grid are also stored for their
    // cross terms, unless those need only the accuracy of kr.
    const int nDirections = int(directions_.size());
    const int onOneGrid = image_.slab().periodic ? nDirections : 1;
    const int nFluids = series || image_.holdsFluids() ? 2 : 1;
    const int written = nDirections * (nFluids + int(!series && nFluids == 2));
    const int dimension = image_.slab().dimension();
    if (model_ == interfaceModel::pinned && nFluids == 2)
    {
        checkCount(
            image_.folder(), "pinned voxels",
            image_.withUnresolved(image_.pores).count(), voxelInterface::mostNodes);
        image_.checkMemoryFor(pinnedFlow::bytesPerVoxel(
            dimension,
            writeFields_                             ? written
                : problems_.controls.krTolerance > 0 ? onOneGrid - 1
                                                     : 2 * onOneGrid));
        return;
    }

    // With noSlip, the two fluids' solutions together cover the pores once.
    image_.checkMemoryFor(voxelFlow::bytesPerVoxel(
        dimension,
        writeFields_        ? written - (nFluids - 1) * nDirections
            : onOneGrid > 1 ? onOneGrid
                            : 0));
}

dictionary imageSolver::properties()
{
    dictionary dict(readTransportProperties(time_));
    if (dict.found("interfaceModel")
        && readInterfaceModel(dict) == interfaceModel::permeable)
    {
        refuse(
            dict, "interfaceModel",
            "is permeable, which needs the diffuse interface of a mesh. Write pinned "
            "or noSlip, or run voxelToFoam without -noMesh.");
    }
    if (!dict.found("interfaceModel"))
    {
        dict.add("interfaceModel", word("pinned"));
    }
    model_ = readInterfaceModel(dict);

    wordList unused;
    for (const char* keyword :
         {"interfaceWidth", "mobility", "volumeCorrection", "continuity",
          "pressureGradient", "frozenAlpha", "depthAngle"})
    {
        if (dict.remove(keyword))
        {
            unused.append(keyword);
        }
    }
    setExactly(dict, "interfaceWidth", image_.voxelSize);
    for (const char* name : {"fluid1", "fluid2"})
    {
        readBlock(dict, name, "mu 1e-3;");
        if (dict.subDict(name).found("rho") && !unused.found("rho"))
        {
            unused.append("rho");
        }
        setExactly(dict.subDict(name), "rho", 1);
    }
    if (!unused.empty())
    {
        warn(
            dict.name() + ": these have no effect on an image case: " + listed(unused)
            + '.');
    }
    return dict;
}

void imageSolver::beginStates(
    const dictionary& phaseProblem, const dictionary& distribution, bool)
{
    if (readChoice(
            phaseProblem, "mode", {"none", "relaxation", "equilibrium", "coupled"})
        != "none")
    {
        refuse(
            phaseProblem, "mode",
            "must be none, as an image case has no phase field. Remove 'phaseProblem', "
            "or run voxelToFoam without -noMesh.");
    }
    ownFluids_ = distribution.empty();
    checkImageDistribution(distribution);
    if (ownFluids_ && !image_.holdsFluids())
    {
        refuse(
            image_.folder() / "fluid1.raw",
            "is missing, so the image holds no fluids. Give 'drainage' in "
            "system/setPhaseFieldDict, or run voxelToFoam with -fluid1Value.");
    }
    if (!hasWalls())
    {
        refuse(
            image_.folder() / "solid.raw",
            "has no solid, and so no kr. Use cellStokesFoam.");
    }
    checkMemory(true);
    problems_.controls.verbose = false;
    problems_.keepSolutions(writeFields_);
    problems_.alone.keepsSolutions = false;
}

effectiveTensors imageSolver::describe(const subspace& open) const
{
    effectiveTensors result;
    result.converged = true;
    result.hasWalls = hasWalls();
    result.axes = axes_;
    result.setSolved(directions_);
    result.percolating = open.projector();
    result.porosity =
        image_.poreVolume / (image_.sampleShare * image_.slab().nVoxels());
    return result;
}

scalar imageSolver::saturationOfVoxels() const
{
    return (sumOverRanks(fluid1_.count()) + (image_.poreVolume - image_.nPores))
        / image_.poreVolume;
}

effectiveTensors imageSolver::solveOneFluid()
{
    if (!hasWalls() && !image_.holdsFluids())
    {
        refuse(image_.folder() / "solid.raw", "has no solid. Run voxelToFoam again.");
    }
    if (!hasWalls())
    {
        return describe(voxelClusters(image_.pores).open());
    }
    const voxelFlow::outcome& flow = problems_.oneFluid();
    effectiveTensors result(describe(flow.open));
    result.converged = flow.converged;

    // Directions that the pores do not span carry nothing, exactly.
    result.permeability = result.porosity * toMean()
        * transform(tensor(result.openAndSolved()), flow.integral);
    return result;
}

stateResult
imageSolver::solve(const fluids& pair, const scalar saturation, const vector*)
{
    if (ownFluids_ && saturation >= 0)
    {
        refuse(
            image_.folder() / "fluid1.raw",
            "has a saturation of its own, which cannot be changed. Give 'drainage' or "
            "'opening' in system/setPhaseFieldDict.");
    }
    stateResult state;
    effectiveTensors& result = state.tensors = solveOneFluid();
    result.saturation = saturationOfVoxels();
    pair_.reset(new fluids(pair));
    if (!hasWalls())
    {
        checkHeldWithoutWalls(
            FixedList<subspace, 2>(
                {voxelClusters(fluid1_).open(),
                 voxelClusters(image_.pores.without(fluid1_)).open()}),
            result.saturation, image_.folder() / "solid.raw");
    }
    lacksSolutions_ =
        inner_ || result.saturation == 1 || !problems_.pinned.keepsSolutions;
    if (inner_)
    {
        inner_->solve(pair, state);
    }
    else
    {
        pinnedFlow::outcome flow = problems_.twoFluids(fluid1_, pair);
        for (label kl = 0; kl < 4; ++kl)
        {
            flow.integral[kl / 2][kl % 2] *= toMean();
        }
        result.setCoupling(
            flow.integral, flow.open, pair,
            FixedList<tensor, 2>(tensor(result.permeability / result.porosity)));
        result.converged = result.converged && flow.converged;
        state.iterations = flow.iterations;
    }
    result.interfacialArea = interfaceFromVoxels(image_, fluid1_);
    result.hasCapillaryPressure = !ownFluids_;
    if (!ownFluids_)
    {
        result.saturation = displacement_->state().saturation;
        result.capillaryPressure = pair.sigma * displacement_->state().curvature;
        state.addCornerFlow(*displacement_, pair);
    }
    state.failure = result.converged
        ? ""
        : "the flow has not converged: raise 'maxIter' in system/fvSolution";
    return state;
}

void imageSolver::addDiffusivity(effectiveTensors& result)
{
    result.converged =
        problems_.diffuse(inner_ ? voxelMask() : fluid1_) && result.converged;
    const scalar volume = image_.sampleShare * image_.slab().nVoxels();
    for (label region = 0; region < 3; ++region)
    {
        const voxelDiffusion& solution = problems_.diffusion[region];
        result.setDiffusivity(region, solution.integral / volume, solution.open);
    }
    if (inner_)
    {
        inner_->diffuse(result);
    }
    addCornerDiffusion(result);

    // Pores that only the measured porosity tells of conduct beside the others.
    for (const label region : {0, 1})
    {
        result.diffusivity[region] +=
            diffusivityOfUnresolved(image_.unseenVolume / volume)
            * result.openAndSolved();
    }
}

effectiveTensors imageSolver::solveCase()
{
    problems_.keepSolutions(writeFields_);
    problems_.alone.keepsSolutions = writeFields_;
    if (!image_.holdsFluids())
    {
        checkMemory(false);
        return solveOneFluid();
    }
    const fluids pair(properties());
    checkMemory(false);
    ownFluids_ = true;
    fluid1_ = image_.readFluid1();
    return solve(pair, -1, nullptr).tensors;
}

effectiveTensors imageSolver::diffuseCase()
{
    image_.checkMemoryFor(voxelDiffusion::bytesPerVoxel);
    problems_.keepSolutions(writeFields_);
    flowless_ = true;
    if (image_.holdsFluids())
    {
        fluid1_ = image_.readFluid1();
    }
    problems_.diffuse(voxelMask());
    effectiveTensors result(describe(problems_.diffusion[0].open));
    result.hasFlow = result.hasWalls = false;
    result.twoFluids = image_.holdsFluids();
    result.saturation = result.twoFluids ? saturationOfVoxels() : 0;
    addDiffusivity(result);
    return result;
}

std::string imageSolver::digest() const
{
    return std::to_string(image_.pores.checksum()) + ' ' + asText(image_.poreVolume, 15)
        + ' ' + (fluid1_.words.empty() ? "0" : std::to_string(fluid1_.checksum()));
}

autoPtr<sampleResolution> imageSolver::resolution() const
{
    return autoPtr<sampleResolution>::New(
        sampleOf(image_), directions_[0], displacement());
}

void imageSolver::place(const dictionary& distribution, const sweepContext* sweep)
{
    if (!ownFluids_ && !displacement_)
    {
        // With noSlip this is the largest solve, so it comes before the displacement
        // takes its memory.
        if (model_ == interfaceModel::noSlip)
        {
            solveOneFluid();
        }
        displacement_.reset(
            new fluidDisplacement(sampleOf(image_), distribution, true, sweep));
        if (displacement_->plan().inletLayer > 0)
        {
            inner_.reset(new innerPart(
                *displacement_, unresolved(), image_.unresolvedPorosity, directions_,
                problems_.controls));
        }
    }
    fluid1_ = ownFluids_
        ? image_.readFluid1()
        : displacement_->moveTo(stateRequest(distribution, sweep)).fluid1;
}

void imageSolver::record(settingsRecord& settings) const
{
    const imageSlab& slab = image_.slab();
    settings.add("fvSolution/tolerance", asText(problems_.controls.tolerance));
    if (problems_.controls.krTolerance > 0)
    {
        settings.add("fvSolution/krTolerance", asText(problems_.controls.krTolerance));
    }
    settings.add("directions", directionsText(directions_));
    settings.add(
        "image",
        dimsText(slab.dims) + asText(image_.voxelSize, 15)
            + (slab.periodic ? " periodic " : " mirror ")
            + std::to_string(image_.pores.checksum()));
    for (label place = 0; image_.labels.size() > 1 && place < image_.labels.size();
         ++place)
    {
        settings.add(
            "image/label" + std::to_string(image_.labels[place]),
            std::to_string(image_.readLabel(place).checksum()));
    }
    if (!image_.unresolved.words.empty() || image_.poreVolume > image_.nPores)
    {
        settings.add(
            "image/unresolved",
            asText(image_.poreVolume, 15) + ' '
                + asText(image_.unresolvedPermeability, 15));
    }
    if (image_.sampleShare != 1)
    {
        settings.add("image/sampleShare", asText(image_.sampleShare, 12));
    }
    if (ownFluids_)
    {
        settings.add("image/fluid1", std::to_string(image_.readFluid1().checksum()));
    }
}

} // namespace twoScale
} // namespace Foam
