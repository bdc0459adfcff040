// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageSolver.H that writes its record and its fields

#include "imageSolver.H"
#include "directions.H"
#include "imageFields.H"
#include "input.H"
#include "parallel.H"
#include "sweepTable.H"
#include "tensorReport.H"

namespace Foam
{
namespace twoScale
{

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

void imageSolver::record(settingsRecord& settings) const
{
    const imageSlab& slab = image_.slab();
    settings.add("fvSolution/tolerance", shown(controls_.tolerance));
    if (controls_.krTolerance > 0)
    {
        settings.add("fvSolution/krTolerance", shown(controls_.krTolerance));
    }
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
    if (!image_.unresolved.words.empty() || image_.poreVolume > image_.nPores)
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

void imageSolver::writeFields(const fileName& file, const bool withAlone)
{
    if (tookOneFluid_ || !pinned_.keepsSolutions)
    {
        keepSolutions(true);
        solveFluids();
    }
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

bool imageSolver::hasKept(const label number) const
{
    return isFile(imageFields::ofState(time_.globalPath(), number));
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
