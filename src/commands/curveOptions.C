// SPDX-License-Identifier: GPL-3.0-or-later

#include "curveOptions.H"
#include "directions.H"
#include "displacementModel.H"
#include "imageOptions.H"
#include "input.H"
#include "untrapped.H"

#include <iterator>

namespace Foam
{
namespace twoScale
{

void curveOptions::declare()
{
    argList::addOption(
        "directions", "axes",
        "Solve along these, and flood along the first (default: all that percolate)");
    argList::addOption(
        "inlet", "side",
        "none for bulk states (default in 3-D), or xMin to zMax, where oil enters");
    argList::addOption("displacement", "model", "phaseField (default) or network");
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
        "floodAngle", "degrees",
        "The same in the waterflood, from 0 to 180 (default: 55)");
    argList::addOption(
        "agedAngle", "degrees",
        "For mixed wettability: the flood's angle on the walls that oil has touched");
    argList::addOption(
        "mineralAngles", "(label degrees ...)",
        "The flood's angle on a scan's minerals with these labels, or a mesh's "
        "patches");
    argList::addOption(
        "mineralDrainageAngles", "(label degrees ...)", "The same in drainage");
    argList::addOption(
        "initialSaturation", "fraction",
        "The water that drainage leaves, and the flood starts from (default: 0.15)");
    argList::addOption(
        "states", "n", "The number of points on each branch (default: 12)");
    argList::addOption(
        "tolerance", "value",
        "The relative error of each permeability (default: 5e-4, and 1 % for a scan's "
        "kr)");
    argList::addBoolOption("drainageOnly", "Compute drainage alone");
    argList::addBoolOption("writeFields", "Write each state's fields for ParaView");
    argList::addBoolOption("noRender", "Leave ParaView's pictures out of the report");
    argList::addOption("compare", "file", "Show a laboratory's table in the report");
    argList::addOption("np", "n", "The number of ranks (default: all cores)");
    argList::addOption(
        "launcher", "command",
        "What starts the ranks, such as 'srun --mpi=pmix' (default: mpirun)");
}

namespace
{

//- The dictionary entry for a flag that gives one angle, or pairs of walls and angles
std::string angleEntry(
    const argList& args, const word& option, const std::string& keyword,
    DynamicList<word>* walls = nullptr)
{
    if (!args.found(option))
    {
        return "";
    }
    std::string given = args[option];
    std::replace_if(
        given.begin(), given.end(), [](const char c) { return c == '(' || c == ')'; },
        ' ');
    std::istringstream stream(given);
    const std::vector<std::string> items{
        std::istream_iterator<std::string>(stream), {}};

    const bool drainage = option == "mineralDrainageAngles";
    const std::size_t step = walls == nullptr ? 1 : 2;
    bool valid =
        walls == nullptr ? items.size() == 1 : !items.empty() && items.size() % 2 == 0;
    std::string text;
    for (std::size_t i = 0; valid && i < items.size(); i += step)
    {
        const untrapped quiet;
        scalar angle = -1, number = 0;
        valid = readScalar(items[i + step - 1], angle) && angle >= 0
            && (drainage ? angle < 90 : angle <= 180);
        if (walls == nullptr)
        {
            text = shown(angle, 12);
            continue;
        }
        walls->append(
            word::validate(readScalar(items[i], number) ? shown(number) : items[i]));
        text += '(' + walls->last() + ' ' + shown(angle, 12) + ')';
    }
    if (!valid)
    {
        refuse(
            inputNamedIn(args),
            '-' + option + " cannot be '" + args[option] + "'. Give "
                + (walls == nullptr ? "" : "each label or patch, and then its ")
                + "degrees through the water, from 0 to "
                + (drainage ? "less than 90." : "180."));
    }
    return keyword + (walls == nullptr ? ' ' + text : " (" + text + ')') + "; ";
}

} // namespace

void curveOptions::readAngles(const argList& args)
{
    curve.drainageEntries =
        angleEntry(args, "mineralDrainageAngles", "angles", &minerals);
    curve.floodEntries =
        (args.found("floodAngle") ? angleEntry(args, "floodAngle", "contactAngle")
                                  : "contactAngle 55; ")
        + angleEntry(args, "agedAngle", "agedAngle");
    curve.floodEntries += angleEntry(args, "mineralAngles", "angles", &minerals);
    for (const char* option : {"floodAngle", "agedAngle", "mineralAngles"})
    {
        if (args.found("drainageOnly") && args.found(option))
        {
            warn(std::string("-") + option + " has no effect with -drainageOnly.");
        }
    }
    curve.floodEntries = args.found("drainageOnly") ? "" : curve.floodEntries;
}

curveOptions::curveOptions(const argList& args)
    : givesSaturation(args.found("initialSaturation"))
{
    const fileName file(inputNamedIn(args));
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

    if (args.found("directions"))
    {
        const List<direction> axes(parseDirections(
            args["directions"],
            List<direction>({direction(0), direction(1), direction(2)}), file,
            "-directions"));
        curve.directions = shownDirections(axes);
        curve.axis = axes[0];
    }

    const auto choose = [&](const word& option, const wordList& names, word& value,
                            const std::string& note)
    {
        if (args.found(option))
        {
            const auto name = std::find_if(
                names.begin(), names.end(),
                [&](const word& one)
                { return lowerCase(one) == lowerCase(args[option]); });
            require(
                name != names.end(), option,
                "Choose from " + listed(names) + '.' + note);
            value = *name;
        }
    };
    choose(
        "interfaceModel", {"pinned", "noSlip"}, curve.interfaceModel,
        " permeable is for relPermSweep on a mesh.");
    choose("displacement", displacementModel::names(), curve.model, "");
    choose(
        "inlet", {"none", "xMin", "xMax", "yMin", "yMax", "zMin", "zMax"}, curve.inlet,
        "");
    if (!curve.inlet.empty() && curve.inlet != "none")
    {
        curve.axis = direction(curve.inlet[0] - 'x');
        curve.directions =
            curve.directions.empty() ? curve.inlet.substr(0, 1) : curve.directions;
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

    readAngles(args);
}

void curveOptions::chooseDirections(
    const fileName& file, const Vector<bool>& percolates)
{
    DynamicList<direction> open;
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (percolates[axis])
        {
            open.append(axis);
        }
    }
    if (curve.directions.empty() && !open.empty())
    {
        curve.directions = shownDirections(open);
        curve.axis = open[0];
    }
    for (const char letter : curve.directions + vector::componentNames[curve.axis])
    {
        if (!percolates[direction(letter - 'x')])
        {
            refuse(
                file,
                std::string("has no path along ") + letter
                    + ": its pore space does not percolate there. Choose -directions "
                      "from "
                    + shownDirections(open) + '.');
        }
    }
}

void curveOptions::preferAxis(const direction axis)
{
    if (curve.directions.empty())
    {
        curve.axis = axis;
        curve.directions = vector::componentNames[axis];
    }
}

} // namespace twoScale
} // namespace Foam
