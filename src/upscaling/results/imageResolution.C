// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageResolution.H"
#include "atomicFile.H"
#include "input.H"
#include "parallel.H"
#include "tensorReport.H"

namespace Foam
{
namespace twoScale
{

namespace
{

// The narrowest critical throat [voxels] and the smallest image [pore lengths] that are
// trusted. docs/validation.md has the errors from which these limits were set.
const scalar leastThroatWidth = 4.5;
const scalar leastSizeInPores = 20;

} // namespace

bool imageResolution::isResolved() const
{
    return throatWidth >= leastThroatWidth;
}

bool imageResolution::isLargeEnough() const
{
    return lattice || sizeInPores >= leastSizeInPores;
}

std::vector<std::string> imageResolution::warnings() const
{
    std::vector<std::string> texts;
    if (!isResolved() && mesh)
    {
        texts.push_back(
            "the resolution is too coarse. A critical throat of less than "
            + shown(leastThroatWidth)
            + " cells is hardly wider than the interface, and the water loses its "
              "corners early. Use a finer mesh, such as by more -cells.");
    }
    else if (!isResolved())
    {
        texts.push_back(
            "the resolution is too coarse. Below a critical throat of "
            + shown(leastThroatWidth)
            + " voxels the permeability can be off by 5 % and more, and the water "
              "loses "
              "its corners early. Use a finer scan, or less -coarsen; -refine does not "
              "help.");
    }
    if (!isLargeEnough())
    {
        texts.push_back(
            std::string("the ") + (mesh ? "mesh" : "image")
            + " is too small to stand for a rock. Below " + shown(leastSizeInPores)
            + " pores across, another piece of the same rock can differ by 30 % and "
              "more in permeability. Use a larger "
            + (mesh ? "piece" : "scan")
            + ", or compare several pieces and directions.");
    }
    return texts;
}

void imageResolution::print() const
{
    const char* const unit = mesh ? " cells" : " voxels";
    Info << "The critical throat along " << vector::componentNames[axis] << " is "
         << shown(throatWidth, 3).c_str() << unit << " wide ("
         << shown(1e6 * throatWidth * voxelSize, 3).c_str() << " um)." << nl
         << (lattice    ? "The periodic cell is "
                 : mesh ? "The mesh is "
                        : "The image is ")
         << shown(sizeInPores, 3).c_str() << " pores across, at a mean pore length of "
         << shown(poreLength, 3).c_str() << unit << '.' << endl;
    for (const std::string& text : warnings())
    {
        warn(text);
    }
    Info
        << (!warnings().empty() ? ""
                : lattice ? "The resolution is sufficient. The curve is that of the "
                            "cell's endless lattice.\n"
                          : "The resolution and the size are sufficient.\n")
        << endl;
}

void imageResolution::write(const fileName& file) const
{
    if (myRank() != 0)
    {
        return;
    }
    const auto truth = [](const bool value) { return value ? "true" : "false"; };
    writeText(
        file,
        std::string("{\n  \"direction\": \"") + vector::componentNames[axis]
            + "\",\n  \"voxelSize\": " + jsonNumber(voxelSize)
            + ",\n  \"throatWidth\": " + jsonNumber(throatWidth)
            + ",\n  \"poreLength\": " + jsonNumber(poreLength)
            + ",\n  \"sizeInPores\": " + jsonNumber(sizeInPores) + ",\n  \"resolved\": "
            + truth(isResolved()) + ",\n  \"largeEnough\": " + truth(isLargeEnough())
            + ",\n  \"displacement\": \"" + model + "\",\n  \"doubt\": \"" + doubt
            + "\",\n  \"bulk\": " + truth(bulk) + ",\n  \"mesh\": " + truth(mesh)
            + ",\n  \"lattice\": " + truth(lattice)
            + ",\n  \"residualRange\": " + jsonNumber(residualRange)
            + ",\n  \"wallsPerLength\": [" + jsonNumber(wallsPerLength.x()) + ", "
            + jsonNumber(wallsPerLength.y()) + ", " + jsonNumber(wallsPerLength.z())
            + "],\n  \"breakthroughSaturation\": " + jsonNumber(breakthroughSaturation)
            + ",\n  \"breakthroughPressure\": " + jsonNumber(breakthroughPressure)
            + "\n}\n");
}

} // namespace twoScale
} // namespace Foam
