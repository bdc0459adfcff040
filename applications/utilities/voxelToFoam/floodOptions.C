// SPDX-License-Identifier: GPL-3.0-or-later

#include "floodOptions.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

const struct
{
    const char *name, *value, *meaning;
} flags[] = {
    {"direction", "axis", "x, y or z (default: the first that percolates)"},
    {"inject", "oil|water", "What enters (default: oil; with -fluid1Value, water)"},
    {"capillaryNumber", "value",
     "mu u/sigma of that fluid at the inlet (default: 1e-6)"},
    {"rate", "m^3/s", "In its place. A picture is one voxel deep."},
    {"poreVolumes", "n|breakthrough", "When to stop (default: 1)"},
    {"viscosities", "(water oil)", "In Pa s (default: 1e-3 and 2e-3)"},
    {"sigma", "N/m", "The surface tension (default: 0.03)"},
    {"contactAngle", "degrees", "Through the water (default: 45)"},
    {"mineralAngles", "(label degrees ...)", "For the minerals with these labels"}};

} // namespace

void floodOptions::declare()
{
    for (const auto& flag : flags)
    {
        argList::addOption(
            flag.name, flag.value,
            std::string("With -boundary inletOutlet. ") + flag.meaning);
    }
}

floodOptions::floodOptions(const argList& args, const imageOptions& options)
{
    if (!options.flooded)
    {
        for (const auto& flag : flags)
        {
            if (args.found(flag.name))
            {
                warn(
                    std::string("-") + flag.name
                    + " has no effect without -boundary inletOutlet.");
            }
        }
        return;
    }

    const auto require =
        [&](const bool valid, const word& option, const std::string& cure)
    {
        if (!valid)
        {
            refuse(
                options.request.file,
                '-' + option + " cannot be '" + args[option] + "'. " + cure);
        }
    };
    const auto text = [&](const word& option)
    { return args.found(option) ? lowerCase(args[option]) : ""; };
    const auto positive = [&](const word& option, const scalar fallback)
    {
        const scalar value = args.found(option)
            ? numbersOf(args, option, false, labelList(1, 1))[0]
            : fallback;
        require(value > 0 || !args.found(option), option, "Give a positive number.");
        return value;
    };
    const std::string angles = "degrees through the water, above 0 and below 180.";
    if (args.found("noMesh") || (args.found("rate") && args.found("capillaryNumber")))
    {
        refuse(
            options.request.file,
            args.found("noMesh")
                ? "-boundary inletOutlet needs a mesh. Leave out -noMesh."
                : "takes -rate or -capillaryNumber, but not both.");
    }

    axis = wordList({"x", "y", "z"}).find(word(text("direction"), false));
    require(axis >= 0 || !args.found("direction"), "direction", "Give x, y or z.");
    injectsWater = args.found("inject") ? text("inject") == "water"
                                        : !options.rule.fluid1Values.empty();
    require(
        injectsWater || !args.found("inject") || text("inject") == "oil", "inject",
        "Give oil or water.");

    rate = positive("rate", 0);
    capillaryNumber = rate > 0 ? 0 : positive("capillaryNumber", capillaryNumber);
    require(
        capillaryNumber < 1, "capillaryNumber",
        "Give less than 1; a reservoir has about 1e-6.");

    // Breakthrough comes within one pore volume, so this end time leaves a margin.
    const scalar breakthroughPoreVolumes = 1.5;
    toBreakthrough = text("poreVolumes") == "breakthrough";
    poreVolumes =
        toBreakthrough ? breakthroughPoreVolumes : positive("poreVolumes", poreVolumes);
    sigma = positive("sigma", sigma);
    if (args.found("viscosities"))
    {
        const List<scalar> both(numbersOf(args, "viscosities", false, labelList(1, 2)));
        mu1 = both[0];
        mu2 = both[1];
        require(mu1 > 0 && mu2 > 0, "viscosities", "Give positive numbers.");
    }

    angle = args.found("contactAngle")
        ? numbersOf(args, "contactAngle", false, labelList(1, 1))[0]
        : angle;
    require(angle > 0 && angle < 180, "contactAngle", "Give " + angles);
    const List<scalar> pairs(numbersOf(args, "mineralAngles", false));
    for (label i = 0; i < pairs.size(); i += 2)
    {
        require(
            i + 1 < pairs.size() && pairs[i] == std::floor(pairs[i]) && pairs[i] < 65536
                && pairs[i + 1] > 0 && pairs[i + 1] < 180,
            "mineralAngles", "Give each label, and then its " + angles);
        mineralAngles[label(pairs[i])] = pairs[i + 1];
    }
}

} // namespace twoScale
} // namespace Foam
