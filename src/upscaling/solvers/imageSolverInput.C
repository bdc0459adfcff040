// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageSolver.H that reads and checks a case

#include "imageSolver.H"
#include "directions.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "voxelInterface.H"

namespace Foam
{
namespace twoScale
{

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
    distribution_.countsCorners = true;
    controls_.verbose = false;
    keepSolutions(writeFields_);
    alone_.keepsSolutions = false;
}

} // namespace twoScale
} // namespace Foam
