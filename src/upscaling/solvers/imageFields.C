// SPDX-License-Identifier: GPL-3.0-or-later

// How imageSolver writes its fields

#include "imageSolver.H"
#include "input.H"
#include "parallel.H"
#include "resultFile.H"
#include "storedSolutions.H"
#include "vtiFile.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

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

std::string imageSolver::writeCase()
{
    // The results take the time that a mesh case's would.
    time_.setTime(time_.deltaTValue(), 0);
    replaced = discardResult(time_);
    std::string file(fieldsOfCell(time_.globalPath()));
    file = flowless_ ? fileName(file).path() / "diffusion.vti" : fileName(file);
    if (writeFields_)
    {
        writeFields(file, true);
        return file;
    }
    return isFile(file) ? "not written; " + file + " is an earlier run's"
                        : "not written; use -writeFields";
}

void imageSolver::addFlowFields(vtiFile& file, const bool withAlone)
{
    const auto add = [&](const std::string& suffix, const std::vector<flowPart>& parts)
    { addFlow(file, image_, directions_, suffix, parts); };
    if (withAlone)
    {
        add(aloneSuffix(1), {{&problems_.alone.solutions(), 1}});
    }
    if (!pair_)
    {
        return;
    }
    if (lacksSolutions_)
    {
        problems_.keepSolutions(true);
        problems_.twoFluids(fluid1_, *pair_, true);
    }

    // With noSlip the flows for a force on each fluid do not overlap, so their sum is
    // enough.
    const bool pinned = pair_->model == interfaceModel::pinned;
    std::vector<flowPart> parts;
    for (int l = 0; l < 2; ++l)
    {
        parts.push_back(
            pinned
                ? flowPart{&problems_.pinned.solutions(l), problems_.pinned.unitViscosity()}
                : flowPart{
                    &problems_.flows[l].solutions(), l == 0 ? pair_->mu1 : pair_->mu2});
        if (pinned)
        {
            add(std::to_string(l + 1), {parts.back()});
        }
    }
    add("", parts);
}

void imageSolver::writeFields(const fileName& file, const bool withAlone)
{
    vtiFile fields(image_.slab(), image_.voxelSize);
    fields.add("pore", image_.pores);
    if (!image_.unresolved.words.empty())
    {
        fields.add("unresolved", image_.unresolved);
    }
    if (!fluid1_.words.empty())
    {
        fields.add("alpha", image_.withUnresolved(fluid1_));
    }
    if (!flowless_)
    {
        addFlowFields(fields, withAlone);
    }
    for (label region = 0; region < 3; ++region)
    {
        const voxelDiffusion& solution = problems_.diffusion[region];
        for (label j = 0; !solution.chi.empty() && j < directions_.size(); ++j)
        {
            const int lane = image_.slab().storageAxis(directions_[j]);
            fields.add(
                alongAxis(
                    "chi" + (region > 0 ? std::to_string(region) : ""), directions_[j]),
                1, solution.nodes.mask(),
                [&](const voxelAddress at, float* chi) {
                    *chi = float(image_.voxelSize)
                        * solution.chi[solution.nodes[at]][lane];
                });
        }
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
