// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellSolver.H"
#include "directions.H"
#include "imageDistribution.H"
#include "imageFields.H"
#include "input.H"
#include "parallel.H"
#include "sweepTable.H"
#include "tensorReport.H"
#include "addToRunTimeSelectionTable.H"
#include "transform.H"

namespace Foam
{
namespace twoScale
{

/*
The cell problems on the voxels of an image case, with a sharp interface that is held in
its place. For a force on fluid l, in each fluid k's own voxels,

    -mu_k laplacian(w_j) + grad(q_j) = e_j if k is l, else 0,    div(w_j) = 0.

In constant/transportProperties:

    fluid1 { mu 1e-3; }             // Pa s
    fluid2 { mu 2e-3; }
    sigma           0.03;           // N/m
    interfaceModel  pinned;         // optional; or noSlip

w is in m^2/(Pa s), and q in m. This solver is the default for an image case; in
system/fvSolution:

    cellStokes { solver image; tolerance 1e-4; }
*/
class imageSolver : public cellSolver
{
    Time& time_;
    const imageCase image_;
    const dictionary fvSolution_;
    stokesControls controls_;
    List<direction> axes_, directions_;
    const bool writeFields_;

    voxelFlow alone_;

    //- The flows of the two fluids with noSlip, and their joint flow with pinned
    FixedList<voxelFlow, 2> flows_;
    pinnedFlow pinned_;
    interfaceModel model_ = interfaceModel::pinned;

    //- Whether the next state is the first of a series. With noSlip, the more abundant
    //  fluid then starts from the one-fluid solution; with pinned, that is freed.
    bool reusesOneFluidFlow_ = false;

    //- The result for one fluid alone, once it is solved, and its kappa = mu K
    autoPtr<effectiveTensors> oneFluid_;
    symmTensor kappa_ = Zero;

    imageDistribution distribution_;
    autoPtr<imageResolution> resolution_;
    bool ownFluids_ = false;
    //- The voxels of fluid 1, without the unresolved pores
    voxelMask fluid1_;
    FixedList<scalar, 2> viscosities_ = FixedList<scalar, 2>(scalar(1));

    void checkMemory(bool series) const;

    brinkmanZone unresolved() const
    {
        return {
            image_.unresolved, image_.unresolvedPermeability / sqr(image_.voxelSize)};
    }

    bool hasWalls() const { return image_.nPores < image_.slab().nVoxels(); }

    //- The factor that turns a sum over voxels, in voxel units, into a pore-space mean
    //  in SI units
    scalar toMean() const { return sqr(image_.voxelSize) / image_.poreVolume; }

    void announce(const char* title) const;
    void report(bool converged, label iterations) const;
    voxelFlow::outcome
    solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title);
    pinnedFlow::outcome solveNoSlip();
    pinnedFlow::outcome solvePinned();
    void writeFields(const fileName& file, bool withAlone) const;

    const imageDistribution* displacement() const override
    {
        return ownFluids_ ? nullptr : &distribution_;
    }

public:
    TypeName("image");

    imageSolver(openCase& theCase, const cellOptions& options);

    effectiveTensors solveCase() override;
    std::string writeCase() override;
    const imageResolution* resolution() override;

    dictionary properties() override;
    void beginStates(
        const dictionary& phaseProblem, const dictionary& distribution,
        bool throughFlow) override;
    void place(const dictionary& distribution) override;
    stateResult
    solve(const fluids& pair, scalar saturation, const vector* gradient) override;
    effectiveTensors solveOneFluid() override;
    void forget() override
    {
        for (voxelFlow& flow : flows_)
        {
            flow = voxelFlow();
        }
        reusesOneFluidFlow_ = false;
    }

    void record(settingsRecord& settings) const override;
    void discardStates() override;
    void keepState(label number, bool converged) override;
    void exportState(const fluids& pair, const fileName& folder, scalar time) override;
};

defineTypeNameAndDebug(imageSolver, 0);
addToRunTimeSelectionTable(cellSolver, imageSolver, dictionary);

imageSolver::imageSolver(openCase& theCase, const cellOptions& options)
    : time_(theCase.time()),
      image_(time_.globalPath()),
      fvSolution_(readDictionary(
          caseFile(time_, "system/fvSolution"), "the solver's settings")),
      controls_(fvSolution_),
      writeFields_(options.writeFields),
      distribution_(image_)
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
    if (controls_.tolerance < voxelFlow::precision())
    {
        warn(
            "'tolerance' has no effect below " + shown(voxelFlow::precision())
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
    // A periodic image's off-diagonal entries need all solutions at once.
    const int nDirections = int(directions_.size());
    const int held =
        series || writeFields_ || image_.slab().periodic ? nDirections - 1 : 0;
    const int dimension = image_.slab().dimension();
    const bool shown = writeFields_ && !series;
    if (model_ == interfaceModel::pinned && (series || image_.holdsFluids()))
    {
        // Each direction has a problem for each fluid, and none starts from the last.
        const bool together = writeFields_ || image_.slab().periodic;
        image_.checkMemoryFor(pinnedFlow::bytesPerVoxel(
            dimension,
            (together ? 2 * nDirections - 1 : 1) + (shown ? nDirections : 0)));
        return;
    }
    image_.checkMemoryFor(voxelFlow::bytesPerVoxel(
        dimension, held + (shown && image_.holdsFluids() ? nDirections : 0)));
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
            "or noSlip, or run "
            "voxelToFoam without -noMesh.");
    }
    if (!dict.found("interfaceModel"))
    {
        dict.add("interfaceModel", word("pinned"));
    }
    model_ = readInterfaceModel(dict);

    wordList unused;
    for (const char* keyword :
         {"interfaceWidth", "mobility", "volumeCorrection", "continuity",
          "pressureGradient", "frozenAlpha"})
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

void imageSolver::announce(const char* title) const
{
    if (controls_.verbose)
    {
        Info << "Solving along " << shownDirections(directions_).c_str() << " for "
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
    if (reusesOneFluidFlow_)
    {
        reusesOneFluidFlow_ = false;
        const bool mostlyFirst = sumOverRanks(fluid[0].count()) >= image_.nPores / 2;
        std::swap(alone_, flows_[mostlyFirst ? 0 : 1]);
    }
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
    if (reusesOneFluidFlow_)
    {
        reusesOneFluidFlow_ = false;
        alone_ = voxelFlow();
    }
    announce("two fluids");
    pinnedFlow::outcome result = pinned_.solve(
        image_.withUnresolved(image_.pores), image_.withUnresolved(fluid1_),
        viscosities_, directions_, controls_);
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
    voxelFlow::outcome flow;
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
    pinnedFlow::outcome flow =
        model_ == interfaceModel::pinned ? solvePinned() : solveNoSlip();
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
        state.describe(distribution_, pair);
    }
    state.failure = result.converged
        ? ""
        : "the flow has not converged: raise 'maxIter' in system/fvSolution";
    return state;
}

effectiveTensors imageSolver::solveCase()
{
    alone_.keepsSolutions = flows_[0].keepsSolutions = flows_[1].keepsSolutions =
        pinned_.keepsSolutions = writeFields_;
    if (!image_.holdsFluids())
    {
        checkMemory(false);
        return solveOneFluid();
    }
    const fluids pair(properties());
    checkMemory(false);
    ownFluids_ = true;
    place(dictionary());
    return solve(pair, -1, nullptr).tensors;
}

std::string imageSolver::writeCase()
{
    // The results take the time that a mesh case's would.
    time_.setTime(time_.deltaTValue(), 0);
    discardResult(time_);
    std::string file(imageFields::ofCell(time_.globalPath()));
    if (writeFields_)
    {
        writeFields(file, true);
        return file;
    }
    return isFile(file) ? "not written; " + file + " is an earlier run's"
                        : "not written; use -writeFields";
}

const imageResolution* imageSolver::resolution()
{
    if (!resolution_)
    {
        resolution_.reset(
            new imageResolution(distribution_.resolution(directions_[0])));
    }
    return resolution_.get();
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
            "or "
            "run voxelToFoam without -noMesh.");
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
    reusesOneFluidFlow_ = true;
}

void imageSolver::place(const dictionary& distribution)
{
    fluid1_ = ownFluids_ ? image_.readFluid1() : distribution_.place(distribution);
}

void imageSolver::record(settingsRecord& settings) const
{
    const imageSlab& slab = image_.slab();
    settings.add("fvSolution/tolerance", shown(controls_.tolerance));
    settings.add("directions", shownDirections(directions_));
    settings.add(
        "image",
        shownDims(slab.dims) + shown(image_.voxelSize, 15)
            + (slab.periodic ? " periodic " : " mirror ")
            + std::to_string(image_.pores.checksum()));
    for (label place = 0; image_.labels.size() > 1 && place < image_.labels.size();
         ++place)
    {
        settings.add(
            "image/label" + std::to_string(image_.labels[place]),
            std::to_string(image_.readLabel(place).checksum()));
    }
    if (!image_.unresolved.words.empty())
    {
        settings.add(
            "image/unresolved",
            shown(image_.poreVolume, 15) + ' '
                + shown(image_.unresolvedPermeability, 15));
    }
    if (image_.sampleShare != 1)
    {
        settings.add("image/sampleShare", shown(image_.sampleShare, 12));
    }
    if (ownFluids_)
    {
        settings.add("image/fluid1", std::to_string(image_.readFluid1().checksum()));
    }
}

void imageSolver::writeFields(const fileName& file, const bool withAlone) const
{
    imageFields fields(image_, directions_);
    if (withAlone)
    {
        fields.addAlone(alone_);
    }
    if (!fluid1_.words.empty() && model_ == interfaceModel::pinned)
    {
        fields.addFluids(fluid1_, pinned_);
    }
    else if (!fluid1_.words.empty())
    {
        fields.addFluids(fluid1_, flows_, viscosities_);
    }
    if (!ownFluids_ && !fluid1_.words.empty())
    {
        fields.addTrapped(distribution_.trappedVoxels());
    }
    fields.write(file);
}

void imageSolver::discardStates()
{
    for (label number = 1;
         myRank() == 0 && isFile(imageFields::ofState(time_.globalPath(), number));
         ++number)
    {
        rm(imageFields::ofState(time_.globalPath(), number));
    }
}

void imageSolver::keepState(const label number, bool)
{
    writeFields(imageFields::ofState(time_.globalPath(), number), false);
}

void imageSolver::exportState(const fluids&, const fileName& folder, scalar)
{
    writeFields(imageFields::ofCell(folder), false);
}

} // namespace twoScale
} // namespace Foam
