// SPDX-License-Identifier: GPL-3.0-or-later

#include "scanOptions.H"
#include "imageCase.H"
#include "input.H"
#include "voxelClusters.H"
#include "voxelFlood.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Refuse a saturation that drainage cannot reach, or raise the default one
void limitDrainage(
    curveOptions& flags, const poreImage& image, const imageOptions& options)
{
    curveSettings& curve = flags.curve;
    const imageSlab slab(image.voxels.dims, options.periodic);
    const voxelMask pores(image.poreMask(slab));
    Vector<bool> along(false, false, false);
    along[curve.axis] = true;
    double reach = 0;
    if (curve.inlet == "none")
    {
        reach = voxelClusters(pores).spanning(along).count();
    }
    if (curve.inlet == "none" && reach == 0)
    {
        curve.inlet = word(vector::componentNames[curve.axis]) + "Min";
        warn(
            "only unresolved pores join the open ones, so there are no bulk states. "
            "Oil enters at "
            + curve.inlet + '.');
    }
    if (curve.inlet != "none")
    {
        const int end = int(curve.inlet.find("Max") == 1);
        reach = joinedTo(pores, 2 * slab.storageAxis(curve.axis) + end).count();
    }
    const scalar seen = shownPorosity(image, options);
    const scalar porosity = max(seen, options.measuredPorosity);
    const double volume = image.sampleVolume() * porosity;
    if (!flags.givesSaturation && porosity > seen)
    {
        // The default is that of the pores that the scan shows.
        curve.lastSaturation =
            std::ceil(1e4 * (1 - (1 - curve.lastSaturation) * seen / porosity)) / 1e4;
    }

    // Oil can fill only the pores that are joined to the inlet. The saturation that
    // this leaves is rounded up to four decimals, so that the user can type it back.
    const scalar lowest = std::ceil(1e4 * (1 - reach / volume) - 1e-6) / 1e4;
    if (curve.lastSaturation >= lowest)
    {
        return;
    }
    const std::string reason = "reaches only a saturation of " + shown(lowest)
        + ", as the other pores are unresolved or have no open path to the inlet. ";
    if (flags.givesSaturation || reach == 0)
    {
        refuse(
            image.file,
            "cannot be drained to -initialSaturation " + shown(curve.lastSaturation)
                + ". Drainage " + reason + "Give that or more, or other -directions.");
    }
    warn("drainage " + reason + "It stops there.");
    curve.lastSaturation = lowest;
}

} // namespace

void suitScan(
    curveOptions& flags, const preparedImage& scan, const imageOptions& options)
{
    if (scan.plugAxis >= 0)
    {
        flags.preferAxis(direction(scan.plugAxis));
    }
    flags.chooseDirections(scan.image.file, scan.found.percolates);
    for (const word& name : flags.minerals)
    {
        const char* const given = "-mineralAngles or -mineralDrainageAngles";
        label value = 0;
        if (!read(name, value))
        {
            refuse(
                scan.image.file,
                "has no label '" + name + "'. Give " + given
                    + " each label as a whole number, and then its degrees.");
        }
        scan.image.labels.require(value, scan.image.file, given);
    }
    limitDrainage(flags, scan.image, options);
}

} // namespace twoScale
} // namespace Foam
