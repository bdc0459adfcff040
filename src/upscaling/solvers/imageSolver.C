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
The cell problems on the voxels of an image case, with a sharp interface on which
neither fluid slips. For each fluid k, in its own voxels,

    -mu_k laplacian(w_j) + grad(q_j) = e_j,    div(w_j) = 0.

In constant/transportProperties:

    fluid1 { mu 1e-3; }             // Pa s
    fluid2 { mu 2e-3; }
    sigma           0.03;           // N/m
    interfaceModel  noSlip;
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
    FixedList<voxelFlow, 2> flows_;

    //- Whether the fluid that fills the most is still to start from that flow
    bool handsOnFlow_ = false;

    //- The result for one fluid alone, once it is solved, and its kappa = mu K
    autoPtr<effectiveTensors> oneFluid_;
    symmTensor kappa_ = Zero;

    imageDistribution distribution_;
    autoPtr<imageResolution> resolution_;
    bool ownFluids_ = false;
    imageDistribution::state placed_{};
    FixedList<scalar, 2> viscosities_ = FixedList<scalar, 2>(scalar(1));

    void checkMemory(bool series) const;
    symmTensor kappaOf(const voxelFlow::outcome& flow) const;
    voxelFlow::outcome
    solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title);
    void writeFields(const fileName& file, bool withAlone) const;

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
        handsOnFlow_ = false;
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
    for (direction axis = 0; axis < 3; ++axis)
    {
        axes_.append(List<direction>(image_.slab().dims[axis] > 1 ? 1 : 0, axis));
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
    image_.checkMemoryFor(voxelFlow::bytesPerVoxel(
        image_.slab().dimension(),
        held + (!series && writeFields_ && image_.holdsFluids() ? nDirections : 0)));
}

dictionary imageSolver::properties()
{
    dictionary dict(readTransportProperties(time_));
    if (dict.found("interfaceModel")
        && readInterfaceModel(dict) == interfaceModel::permeable)
    {
        refuse(
            dict, "interfaceModel",
            "is permeable, which needs the diffuse interface of a mesh. Write noSlip, "
            "or run "
            "voxelToFoam without -noMesh.");
    }
    dict.set("interfaceModel", word("noSlip"));

    wordList unused;
    for (const char* keyword :
         {"interfaceWidth", "mobility", "volumeCorrection", "continuity",
          "pressureGradient", "frozenAlpha"})
    {
        unused.append(wordList(dict.remove(keyword) ? 1 : 0, keyword));
    }
    setExactly(dict, "interfaceWidth", image_.voxelSize);
    for (const char* name : {"fluid1", "fluid2"})
    {
        readBlock(dict, name, "mu 1e-3;");
        unused.append(wordList(
            dict.subDict(name).found("rho") && !unused.found("rho") ? 1 : 0, "rho"));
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

voxelFlow::outcome
imageSolver::solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title)
{
    if (controls_.verbose)
    {
        Info << "Solving along " << shownDirections(directions_).c_str() << " for "
             << title << endl;
    }
    voxelFlow::outcome result = flow.solve(fluid, directions_, controls_);
    if (controls_.verbose && result.iterations == 0)
    {
        Info << "  it does not span the image, and so does not flow" << nl << endl;
    }
    else if (controls_.verbose)
    {
        Info << (result.converged ? "  converged in " : "  NOT converged after ")
             << result.iterations << " iterations" << nl << endl;
    }
    return result;
}

//- The viscosity times the mobility. Directions that the fluid does not span
//  carry nothing, exactly.
symmTensor imageSolver::kappaOf(const voxelFlow::outcome& flow) const
{
    effectiveTensors spanned(*oneFluid_);
    spanned.percolating = flow.open.projector();
    const symmTensor open = spanned.openAndSolved();
    return transform(tensor(open), flow.integral)
        * (sqr(image_.voxelSize) / image_.nPores);
}

effectiveTensors imageSolver::solveOneFluid()
{
    if (oneFluid_)
    {
        return *oneFluid_;
    }
    const voxelFlow::outcome flow = solveFluid(alone_, image_.pores, "one fluid alone");
    oneFluid_.reset(new effectiveTensors);
    effectiveTensors& result = *oneFluid_;
    result.converged = flow.converged;
    result.axes = axes_;
    for (direction axis = 0; directions_.size() < axes_.size() && axis < 3; ++axis)
    {
        result.solved[axis] = directions_.found(axis);
    }
    result.percolating = flow.open.projector();
    result.porosity = image_.nPores / image_.slab().nVoxels();
    kappa_ = kappaOf(flow);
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
    const FixedList<voxelMask, 2> fluid(
        {placed_.fluid1, image_.pores.without(placed_.fluid1)});
    result.saturation = sumOverRanks(fluid[0].count()) / image_.nPores;
    if (handsOnFlow_)
    {
        handsOnFlow_ = false;
        std::swap(alone_, flows_[result.saturation >= 0.5 ? 0 : 1]);
    }

    viscosities_ = FixedList<scalar, 2>({pair.mu1, pair.mu2});
    for (label k = 0; k < 2; ++k)
    {
        const voxelFlow::outcome flow =
            solveFluid(flows_[k], fluid[k], k == 0 ? "fluid 1" : "fluid 2");
        result.converged = result.converged && flow.converged;
        state.iterations = max(state.iterations, flow.iterations);
        result.coupling[k].K[k] = result.whole.K[k] =
            tensor(kappaOf(flow)) / viscosities_[k];
        result.coupling[k].kr[k] = result.whole.kr[k] =
            result.whole.K[k] & result.toRelative(viscosities_[k], kappa_);
    }
    result.twoFluids = true;
    result.model = pair.model;
    result.viscosityRatio = pair.mu1 / pair.mu2;
    result.interfacialArea = interfaceFromVoxels(image_, fluid[0]);
    result.hasCapillaryPressure = !ownFluids_;
    result.capillaryPressure = pair.sigma * placed_.curvature;
    state.branch = distribution_.drains() ? 1 : 0;
    state.failure = result.converged
        ? ""
        : "the flow has not converged: raise 'maxIter' in system/fvSolution";
    return state;
}

effectiveTensors imageSolver::solveCase()
{
    checkMemory(false);
    alone_.keepsSolutions = flows_[0].keepsSolutions = flows_[1].keepsSolutions =
        writeFields_;
    if (!image_.holdsFluids())
    {
        return solveOneFluid();
    }
    const fluids pair(properties());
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
    if (ownFluids_ && !image_.holdsFluids())
    {
        refuse(
            image_.folder() / "fluid1.raw",
            "is missing, so the image holds no fluids. Give 'drainage' in "
            "system/setPhaseFieldDict, or run voxelToFoam with -fluid1Value.");
    }
    checkMemory(true);
    controls_.verbose = false;
    handsOnFlow_ = true;
}

void imageSolver::place(const dictionary& distribution)
{
    placed_ = ownFluids_ ? imageDistribution::state{image_.readFluid1(), 0}
                         : distribution_.place(distribution);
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
    if (!placed_.fluid1.words.empty())
    {
        fields.addFluids(placed_.fluid1, flows_, viscosities_);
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
