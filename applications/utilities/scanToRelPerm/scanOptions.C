// SPDX-License-Identifier: GPL-3.0-or-later

#include "scanOptions.H"
#include "directions.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

void scanOptions::declare()
{
    argList::addOption(
        "directions", "axes",
        "Solve along these, and drain along the first (default: x)");
    argList::addOption(
        "interfaceModel", "name",
        "pinned (default), where the fluids drag each other along, or noSlip");
    argList::addOption(
        "viscosities", "(water oil)", "In Pa s (default: 1e-3 and 2e-3)");
    argList::addOption("sigma", "N/m", "The surface tension (default: 0.03)");
    argList::addOption(
        "drainageAngle", "degrees",
        "The contact angle in drainage, through the water (default: 0)");
    argList::addOption(
        "floodAngle", "degrees", "Has no effect, as only drainage is computed");
    argList::addOption(
        "initialSaturation", "fraction",
        "The water that drainage leaves (default: 0.15)");
    argList::addOption(
        "states", "n", "The number of points on the curve (default: 12)");
    argList::addOption(
        "tolerance", "value",
        "The relative error of each permeability (default: 5e-4)");
    argList::addBoolOption("drainageOnly", "Compute drainage alone");
    argList::addBoolOption("writeFields", "Write each state's fields as a .vti file");
    argList::addOption("np", "n", "The number of ranks (default: all cores)");
}

scanOptions::scanOptions(const argList& args)
{
    const fileName file(args[1], false);
    const auto require =
        [&](const bool valid, const word& option, const std::string& cure)
    {
        if (!valid)
        {
            refuse(file, '-' + option + " cannot be '" + args[option] + "'. " + cure);
        }
    };
    const auto number = [&](const word& option, const scalar fallback, const bool whole)
    {
        return args.found(option) ? numbersOf(args, option, whole, labelList(1, 1))[0]
                                  : fallback;
    };

    const List<direction> axes(parseDirections(
        args.found("directions") ? args["directions"] : "x",
        List<direction>({direction(0), direction(1), direction(2)}), file,
        "-directions"));
    curve.directions = shownDirections(axes);
    curve.axis = axes[0];

    if (args.found("interfaceModel"))
    {
        const std::string name(lowerCase(args["interfaceModel"]));
        require(
            name == "pinned" || name == "noslip", "interfaceModel",
            "An image takes pinned or noSlip; permeable needs a mesh.");
        curve.interfaceModel = name == "pinned" ? "pinned" : "noSlip";
    }
    if (args.found("viscosities"))
    {
        const List<scalar> mu(numbersOf(args, "viscosities", false, labelList(1, 2)));
        require(
            mu[0] > 0 && mu[1] > 0, "viscosities", "Give two positive values in Pa s.");
        curve.mu1 = mu[0];
        curve.mu2 = mu[1];
    }
    curve.sigma = number("sigma", curve.sigma, false);
    require(curve.sigma > 0, "sigma", "Give a positive value in N/m.");
    curve.contactAngle = number("drainageAngle", 0, false);
    require(
        curve.contactAngle < 90, "drainageAngle",
        "Give degrees through the water, from 0 to less than 90.");
    curve.lastSaturation = number("initialSaturation", 0.15, false);
    require(
        curve.lastSaturation < 1, "initialSaturation",
        "Give a fraction below 1, not per cent.");
    curve.states = label(number("states", 12, true));
    require(
        curve.states >= 2 && curve.states <= 1000, "states", "Give from 2 to 1000.");
    curve.tolerance = number("tolerance", 5e-4, false);
    require(
        curve.tolerance > 0 && curve.tolerance < 0.1, "tolerance",
        "Give a positive value below 0.1.");
    ranks = label(number("np", 0, true));
    require(ranks > 0 || !args.found("np"), "np", "Give 1 or more.");

    if (args.found("floodAngle"))
    {
        warn("-floodAngle has no effect, as only drainage is computed.");
    }
    if (args.found("fluid1Value"))
    {
        warn("-fluid1Value only adds to the pore space, as drainage places the fluids. "
             "cellStokesFoam solves them as they were scanned.");
    }
}

void scanOptions::checkDirections(const preparedImage& scan) const
{
    DynamicList<direction> open;
    for (direction axis = 0; axis < 3; ++axis)
    {
        open.append(List<direction>(scan.found.percolates[axis] ? 1 : 0, axis));
    }
    for (const char letter : curve.directions)
    {
        if (!open.found(direction(letter - 'x')))
        {
            refuse(
                scan.image.file,
                std::string("has no path along ") + letter
                    + ": its pore space does not percolate there. Choose -directions "
                      "from "
                    + shownDirections(open) + '.');
        }
    }
}

} // namespace twoScale
} // namespace Foam
