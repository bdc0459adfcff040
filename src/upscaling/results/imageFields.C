// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageFields.H"
#include "fieldNames.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

imageFields::imageFields(const imageCase& image, const UList<direction>& directions)
    : image_(image),
      directions_(directions),
      file_(image.slab(), image.voxelSize)
{
    file_.add("pore", image.pores);
    if (!image.unresolved.words.empty())
    {
        file_.add("unresolved", image.unresolved);
    }
}

imageFields::part imageFields::partOf(const voxelFlow& flow, const scalar viscosity)
{
    return {
        [&](const direction axis) -> const voxelSolution& { return flow.along(axis); },
        viscosity};
}

void imageFields::addFlow(const std::string& suffix, const std::vector<part>& parts)
{
    const scalar h = image_.voxelSize;
    const voxelMask pores(image_.withUnresolved(image_.pores));
    for (const direction axis : directions_)
    {
        const auto valueAt = [&](const voxelAddress at)
        {
            quad sum{};
            for (const part& flow : parts)
            {
                const auto speed = float(h * h / flow.viscosity);
                sum += flow.along(axis).at(at) * quad{speed, speed, speed, float(h)};
            }
            return sum;
        };
        file_.add(
            alongAxis("w" + suffix, axis), 3, pores,
            [&](const voxelAddress at, float* w)
            {
                const quad value = valueAt(at);
                std::memcpy(w, &value, 3 * sizeof(float));
            });
        file_.add(
            alongAxis("q" + suffix, axis), 1, pores,
            [&](const voxelAddress at, float* q) { *q = valueAt(at)[pressureLane]; });
    }
}

void imageFields::addAlone(const voxelFlow& flow)
{
    addFlow(aloneSuffix(1), {partOf(flow, 1)});
}

void imageFields::addFluids(
    const voxelMask& fluid1, const FixedList<voxelFlow, 2>& flows,
    const FixedList<scalar, 2>& viscosities)
{
    file_.add("alpha", image_.withUnresolved(fluid1));
    addFlow("", {partOf(flows[0], viscosities[0]), partOf(flows[1], viscosities[1])});
}

void imageFields::addFluids(const voxelMask& fluid1, const pinnedFlow& flow)
{
    file_.add("alpha", image_.withUnresolved(fluid1));
    std::vector<part> parts;
    for (int l = 0; l < 2; ++l)
    {
        parts.push_back(
            {[&flow, l](const direction axis) -> const voxelSolution&
             { return flow.along(l, axis); },
             flow.unitViscosity()});
        addFlow(std::to_string(l + 1), {parts.back()});
    }
    addFlow("", parts);
}

fileName imageFields::ofCell(const fileName& folder)
{
    return folder / "postProcessing/fields/cell.vti";
}

fileName imageFields::ofState(const fileName& folder, const label number)
{
    const char* const zeros = number < 10 ? "00" : number < 100 ? "0" : "";
    return folder / "postProcessing/fields"
        / ("state" + (zeros + std::to_string(number)) + ".vti");
}

} // namespace twoScale
} // namespace Foam
