// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSolver.H"
#include "directions.H"
#include "input.H"
#include "parallel.H"
#include "tensorReport.H"
#include "addToRunTimeSelectionTable.H"
#include "transform.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(imageSolver, 0);
addToRunTimeSelectionTable(cellSolver, imageSolver, dictionary);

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
        result.saturation = distribution_.result().saturation;
        state.describe(distribution_, pair);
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
    place(dictionary());
    return solve(pair, -1, nullptr).tensors;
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

void imageSolver::place(const dictionary& distribution)
{
    // With noSlip this is the largest solve, so it comes before the displacement takes
    // its memory.
    if (!ownFluids_ && model_ == interfaceModel::noSlip)
    {
        solveOneFluid();
    }
    fluid1_ = ownFluids_ ? image_.readFluid1() : distribution_.place(distribution);
}

} // namespace twoScale
} // namespace Foam
