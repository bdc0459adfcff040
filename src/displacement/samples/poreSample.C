// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageCase.H"
#include "meshVoxels.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

vector poreSample::passages() const
{
    voxelMask ghosted(*pores);
    ghosted.fillGhosts();
    vector begun(Zero);
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (pores->slab().extendsAlong(axis))
        {
            begun[axis] = nPores - sumOverRanks(pores->above(ghosted, axis).count());
        }
    }
    return begun;
}

poreSample sampleOf(const imageCase& image)
{
    wordList names;
    for (const label value : image.labels)
    {
        names.append(word(std::to_string(value)));
    }
    return {
        &image.pores,
        &image.unresolved,
        image.voxelSize,
        image.nPores,
        image.poreVolume,
        names,
        [&image](const label place) { return image.readLabel(place); },
        image.sampleShare,
        image.floorAndLid.depth,
        nullptr};
}

poreSample sampleOf(const periodicCell& cell, const scalar width)
{
    const auto mesh = std::make_shared<const meshVoxels>(cell, width);
    poreSample sample(mesh->sample());
    sample.mesh = mesh;
    return sample;
}

} // namespace twoScale
} // namespace Foam
