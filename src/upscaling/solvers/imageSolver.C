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
#include "vtiFile.H"
#include "addToRunTimeSelectionTable.H"
#include "transform.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(imageSolver, 0);
addToRunTimeSelectionTable(cellSolver, imageSolver, dictionary);

namespace
{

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

//- Where a case keeps its own fields, and those of a sweep's state
fileName fieldsOfCell(const fileName& folder)
{
    return folder / "postProcessing/fields/cell.vti";
}

fileName fieldsOfState(const Time& runTime, const label number)
{
    return runTime.globalPath() / "postProcessing/fields"
        / ("state" + paddedNumber(number) + ".vti");
}

//- One part of a flow: its solution along each axis, and its unit of viscosity
struct flowPart
{
    const std::array<voxelSolution, 3>* solutions;
    scalar viscosity;
};

//- Add the sum of some parts to a file, in SI units and under the names that a mesh's
//  fields have
void addFlow(
    vtiFile& file, const imageCase& image, const UList<direction>& directions,
    const std::string& suffix, const std::vector<flowPart>& parts)
{
    const scalar h = image.voxelSize;
    const voxelMask pores(image.withUnresolved(image.pores));
    for (const direction axis : directions)
    {
        const auto valueAt = [&](const voxelAddress at)
        {
            quad sum{};
            for (const flowPart& flow : parts)
            {
                const auto speed = float(h * h / flow.viscosity);
                sum += (*flow.solutions)[axis].at(at)
                    * quad{speed, speed, speed, float(h)};
            }
            return sum;
        };
        file.add(
            alongAxis("w" + suffix, axis), 3, pores,
            [&](const voxelAddress at, float* w)
            {
                const quad value = valueAt(at);
                std::memcpy(w, &value, 3 * sizeof(float));
            });
        file.add(
            alongAxis("q" + suffix, axis), 1, pores,
            [&](const voxelAddress at, float* q) { *q = valueAt(at)[pressureLane]; });
    }
}

} // namespace

imageSolver::imageSolver(openCase& theCase, const cellOptions& options)
    : time_(theCase.time()),
      image_(time_.globalPath()),
      fvSolution_(readDictionary(
          caseFile(time_, "system/fvSolution"), "the solver's settings")),
      controls_(fvSolution_),
      writeFields_(options.writeFields)
{
    pinned_.unresolved = unresolved();
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (image_.slab().dims[axis] > 1)
        {
            axes_.append(axis);
        }
    }
    directions_ = readDirections(
        fvSolution_.subOrEmptyDict("cellStokes"), axes_, options.directions);
    if (controls_.tolerance < saddleKrylov::precision)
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
            writeFields_                    ? written
                : controls_.krTolerance > 0 ? onOneGrid - 1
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
    controls_.verbose = false;
    keepSolutions(writeFields_);
    alone_.keepsSolutions = false;
}

void imageSolver::announce(const char* title) const
{
    if (controls_.verbose)
    {
        Info << "Solving along " << directionsText(directions_).c_str() << " for "
             << title << endl;
    }
}

void imageSolver::report(const bool converged, const label iterations) const
{
    if (controls_.verbose && iterations == 0)
    {
        Info << "  nothing flows, as no cluster spans the image" << nl << endl;
    }
    else if (controls_.verbose)
    {
        Info << (converged ? "  converged in " : "  NOT converged after ") << iterations
             << " iterations" << nl << endl;
    }
}

voxelFlow::outcome
imageSolver::solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title)
{
    announce(title);
    voxelFlow::outcome result = flow.solve(fluid, directions_, controls_, unresolved());
    report(result.converged, result.iterations);
    return result;
}

pinnedFlow::outcome imageSolver::solveNoSlip()
{
    const FixedList<voxelMask, 2> fluid(
        {image_.withUnresolved(fluid1_), image_.pores.without(fluid1_)});
    pinnedFlow::outcome result;
    for (label k = 0; k < 2; ++k)
    {
        const voxelFlow::outcome flow =
            solveFluid(flows_[k], fluid[k], k == 0 ? "fluid 1" : "fluid 2");
        result.integral[k][k] = tensor(flow.integral) / viscosities_[k];
        result.open[k] = flow.open;
        result.converged = result.converged && flow.converged;
        result.iterations = max(result.iterations, flow.iterations);
    }
    return result;
}

pinnedFlow::outcome imageSolver::solvePinned()
{
    announce("two fluids");
    const auto solveOn = [&](const voxelMask& pores, const voxelMask& fluid1)
    { return pinned_.solve(pores, fluid1, viscosities_, directions_, controls_); };
    pinnedFlow::outcome result = image_.unresolved.words.empty()
        ? solveOn(image_.pores, fluid1_)
        : solveOn(image_.withUnresolved(image_.pores), image_.withUnresolved(fluid1_));
    report(result.converged, result.iterations);
    return result;
}

effectiveTensors imageSolver::solveOneFluid()
{
    if (oneFluid_)
    {
        return *oneFluid_;
    }
    if (!hasWalls() && !image_.holdsFluids())
    {
        refuse(image_.folder() / "solid.raw", "has no solid. Run voxelToFoam again.");
    }
    voxelFlow::outcome& flow = oneFluidFlow_;
    if (hasWalls())
    {
        flow =
            solveFluid(alone_, image_.withUnresolved(image_.pores), "one fluid alone");
    }
    else
    {
        flow.open = voxelClusters(image_.pores).open();
    }
    oneFluid_.reset(new effectiveTensors);
    effectiveTensors& result = *oneFluid_;
    result.converged = flow.converged;
    result.hasWalls = hasWalls();
    result.axes = axes_;
    for (direction axis = 0; directions_.size() < axes_.size() && axis < 3; ++axis)
    {
        result.solved[axis] = directions_.found(axis);
    }
    result.percolating = flow.open.projector();
    result.porosity =
        image_.poreVolume / (image_.sampleShare * image_.slab().nVoxels());

    // Directions that the pores do not span carry nothing, exactly.
    kappa_ = toMean() * transform(tensor(result.openAndSolved()), flow.integral);
    result.permeability = result.porosity * kappa_;
    controls_.oneFluidIntegral = tensor(flow.integral).diag();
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
    result.saturation =
        (sumOverRanks(fluid1_.count()) + (image_.poreVolume - image_.nPores))
        / image_.poreVolume;
    viscosities_ = FixedList<scalar, 2>({pair.mu1, pair.mu2});
    model_ = pair.model;
    if (!hasWalls())
    {
        checkHeldWithoutWalls(
            FixedList<subspace, 2>(
                {voxelClusters(fluid1_).open(),
                 voxelClusters(image_.pores.without(fluid1_)).open()}),
            result.saturation, image_.folder() / "solid.raw");
    }
    tookOneFluid_ = hasWalls() && sumOverRanks(fluid1_.count()) == image_.nPores;
    pinnedFlow::outcome flow = tookOneFluid_ ? pinnedFlow::outcome() : solveFluids();
    if (tookOneFluid_)
    {
        flow.integral[0][0] = tensor(oneFluidFlow_.integral) / pair.mu1;
        flow.open[0] = oneFluidFlow_.open;
        flow.iterations = oneFluidFlow_.iterations;
    }
    for (label kl = 0; kl < 4; ++kl)
    {
        flow.integral[kl / 2][kl % 2] *= toMean();
    }
    result.setCoupling(
        flow.integral, flow.open, pair, FixedList<tensor, 2>(tensor(kappa_)));
    result.converged = result.converged && flow.converged;
    state.iterations = flow.iterations;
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

effectiveTensors imageSolver::solveCase()
{
    keepSolutions(writeFields_);
    alone_.keepsSolutions = writeFields_;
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
    }
    fluid1_ = ownFluids_
        ? image_.readFluid1()
        : displacement_->moveTo(stateRequest(distribution, sweep)).fluid1;
}

std::string imageSolver::writeCase()
{
    // The results take the time that a mesh case's would.
    time_.setTime(time_.deltaTValue(), 0);
    discardResult(time_);
    std::string file(fieldsOfCell(time_.globalPath()));
    if (writeFields_)
    {
        writeFields(file, true);
        return file;
    }
    return isFile(file) ? "not written; " + file + " is an earlier run's"
                        : "not written; use -writeFields";
}

void imageSolver::record(settingsRecord& settings) const
{
    const imageSlab& slab = image_.slab();
    settings.add("fvSolution/tolerance", asText(controls_.tolerance));
    if (controls_.krTolerance > 0)
    {
        settings.add("fvSolution/krTolerance", asText(controls_.krTolerance));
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

void imageSolver::writeFields(const fileName& file, const bool withAlone)
{
    if (tookOneFluid_ || !pinned_.keepsSolutions)
    {
        keepSolutions(true);
        solveFluids();
    }
    vtiFile fields(image_.slab(), image_.voxelSize);
    fields.add("pore", image_.pores);
    if (!image_.unresolved.words.empty())
    {
        fields.add("unresolved", image_.unresolved);
    }
    const auto add = [&](const std::string& suffix, const std::vector<flowPart>& parts)
    { addFlow(fields, image_, directions_, suffix, parts); };
    if (withAlone)
    {
        add(aloneSuffix(1), {{&alone_.solutions(), 1}});
    }
    if (!fluid1_.words.empty())
    {
        // With noSlip the flows for a force on each fluid do not overlap, so their sum
        // is enough.
        fields.add("alpha", image_.withUnresolved(fluid1_));
        const bool pinned = model_ == interfaceModel::pinned;
        std::vector<flowPart> parts;
        for (int l = 0; l < 2; ++l)
        {
            parts.push_back(
                pinned ? flowPart{&pinned_.solutions(l), pinned_.unitViscosity()}
                       : flowPart{&flows_[l].solutions(), viscosities_[l]});
            if (pinned)
            {
                add(std::to_string(l + 1), {parts.back()});
            }
        }
        add("", parts);
    }
    if (displacement_)
    {
        fields.add("trapped", displacement_->state().trapped);
    }
    fields.write(file);
}

void imageSolver::discardStates()
{
    for (label number = 1; myRank() == 0 && isFile(fieldsOfState(time_, number));
         ++number)
    {
        rm(fieldsOfState(time_, number));
    }
}

bool imageSolver::hasKept(const label number) const
{
    return isFile(fieldsOfState(time_, number));
}

void imageSolver::keepState(const label number, bool)
{
    writeFields(fieldsOfState(time_, number), false);
}

void imageSolver::exportState(const fluids&, const fileName& folder, scalar)
{
    writeFields(fieldsOfCell(folder), false);
}

} // namespace twoScale
} // namespace Foam
