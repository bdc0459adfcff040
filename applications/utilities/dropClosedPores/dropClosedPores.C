// SPDX-License-Identifier: GPL-3.0-or-later

// Makes the closed pores of an image case solid, and says in a line of JSON what is
// left. voxelToFoam and scanToRelPerm call it.

#include "application.H"
#include "imageCase.H"
#include "input.H"
#include "percolation.H"
#include "runRecord.H"
#include "voxelClusters.H"
#include "voxelFlood.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

Vector<bool> only(const direction axis)
{
    return {axis == 0, axis == 1, axis == 2};
}

//- The pore voxels that oil can reach: in bulk states along each axis, or from a side
std::string reachOf(const voxelMask& pores, const word& inlet)
{
    if (!inlet.empty())
    {
        const int side =
            2 * pores.slab().storageAxis(inlet[0] - 'x') + int(inlet.ends_with("Max"));
        return '"' + inlet + "\": " + asText(joinedTo(pores, side).count(), 15);
    }
    const voxelClusters clusters(pores);
    std::string text;
    for (direction axis = 0; axis < 3; ++axis)
    {
        text += (axis == 0 ? "\"" : ", \"") + std::string(vector::componentNames[axis])
            + "\": " + asText(clusters.spanning(only(axis)).count(), 15);
    }
    return text;
}

int run(const argList& args)
{
    const auto axisOf = [&](const word& option)
    { return direction(args[option][0] - 'x'); };
    lockCase(args.path());
    imageCase image(args.path());
    const imageSlab& slab = image.slab();
    if (args.found("sampled") && voxelClusters(image.pores).nSpanning() == 0)
    {
        return 0;
    }
    if (slab.periodic && !args.found("sampled"))
    {
        checkPeriodic(image.folder(), image.pores, "Use -boundary mirror.");
    }
    const percolation found(image.folder(), image.withUnresolved(image.pores));
    image.makeSolid(
        args.found("along") ? image.pores.without(
            voxelClusters(image.pores).spanning(only(axisOf("along"))))
                            : found.closed);

    double throat = 0;
    if (args.found("throat"))
    {
        const voxelNumbering pores(voxelNumbering::withGhosts(image.pores));
        throat =
            2
            * criticalRadius(
                pores, inscribedSpheres(pores), 2 * slab.storageAxis(axisOf("throat")));
    }
    const std::string facts = R"({"percolates": ")" + found.letters()
        + R"(", "closed": )" + asText(found.nClosed, 15)
        + ", \"regions\": " + asText(found.nSpanning, 15)
        + ", \"pores\": " + asText(image.pores.count(), 15)
        + ", \"throat\": " + asText(throat) + ", \"reach\": {"
        + reachOf(image.pores, args.getOrDefault<word>("inlet", "")) + "}}";
    Info << facts.c_str() << endl;
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Make the closed pores of an image case solid.");
    argList::noParallel();
    argList::addBoolOption(
        "sampled",
        "The image is that of a surface: trust its sides, and say nothing if it does "
        "not percolate");
    argList::addOption("along", "axis", "Keep only the pores that span this axis");
    argList::addOption(
        "throat", "axis", "Measure the critical throat along it, in voxels");
    argList::addOption(
        "inlet", "side", "Count the pore voxels that oil can reach from it");
    return runApplication(argc, argv, run);
}
