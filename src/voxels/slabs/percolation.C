// SPDX-License-Identifier: GPL-3.0-or-later

#include "percolation.H"

#include "input.H"
#include "voxelClusters.H"

namespace Foam
{
namespace twoScale
{

percolation::percolation(const fileName& file, const voxelMask& pores)
{
    const voxelClusters clusters(pores);
    if (clusters.nSpanning() == 0)
    {
        refuse(
            file,
            "has a pore space that does not percolate in any direction: no path leads "
            "through it, so its permeability is zero. Check what is pore and what is "
            "solid, and the resolution.");
    }
    for (direction axis = 0; axis < 3; ++axis)
    {
        axes[axis] = clusters.open().reaches(axis);
    }
    closed = pores.without(clusters.spanning(axes));
    nClosed = clusters.nClosed();
    nSpanning = clusters.nSpanning();
}

std::string percolation::letters() const
{
    return std::string(axes.x() ? "x" : "") + (axes.y() ? "y" : "")
        + (axes.z() ? "z" : "");
}

void checkPeriodic(const fileName& file, voxelMask pores, const std::string& cure)
{
    // In a periodic image, opposite faces differ about as much as neighbouring slices
    // do. They may differ by this factor times the worst inner pair, plus this share of
    // their area. Larger allowances would refuse fewer periodic images by chance, but
    // pass more that are not periodic.
    const double mismatchFactor = 1.5, mismatchShare = 0.03;

    const imageSlab& slab = pores.slab();
    voxelMask all(slab);
    std::fill(all.words.begin(), all.words.end(), ~std::uint64_t(0));
    pores.fillGhosts();
    for (int axis = 0; axis < 3; ++axis)
    {
        // The share of each slice that differs from the one below it
        std::vector<double> differing(slab.size[axis]);
        const double share = slab.size[axis] / slab.nVoxels();
        pores.without(pores.above(pores, axis))
            .with(all.without(pores).above(pores, axis))
            .forEach([&](const voxelPlace& at, voxelAddress)
                     { differing[at[axis]] += share; });

        if (slab.extendsAlong(axis)
            && differing[0] > mismatchShare
                    + mismatchFactor
                        * *std::max_element(differing.begin() + 1, differing.end()))
        {
            refuse(
                file,
                std::string("is not periodic: its opposite faces along ")
                    + vector::componentNames[slab.caseAxis(axis)] + " do not match in "
                    + asText(100 * differing[0], 2) + " % of their area. " + cure);
        }
    }
}

} // namespace twoScale
} // namespace Foam
