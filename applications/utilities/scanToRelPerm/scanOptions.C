// SPDX-License-Identifier: GPL-3.0-or-later

#include "scanOptions.H"
#include "directions.H"
#include "displacementModel.H"
#include "input.H"
#include "voxelClusters.H"

namespace Foam
{
namespace twoScale
{

void scanOptions::declare()
{
    argList::addOption(
        "directions", "axes",
        "Solve along these, and flood along the first (default: x, or a plug's axis)");
    argList::addOption(
        "inlet", "side",
        "none for bulk states (default in 3-D), or xMin to zMax, where oil enters");
    argList::addOption(
        "displacement", "model", "phaseField (default), or network for a quick answer");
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
        "The flood's angle on the minerals with these labels");
    argList::addOption(
        "mineralDrainageAngles", "(label degrees ...)", "The same in drainage");
    argList::addOption(
        "initialSaturation", "fraction",
        "The water that drainage leaves, and the flood starts from (default: 0.15)");
    argList::addOption(
        "states", "n", "The number of points on each branch (default: 12)");
    argList::addOption(
        "tolerance", "value",
        "The relative error of each permeability (default: 5e-4)");
    argList::addBoolOption("drainageOnly", "Compute drainage alone");
    argList::addBoolOption("writeFields", "Write each state's fields as a .vti file");
    argList::addOption("compare", "file", "Show a laboratory's table in the report");
    argList::addOption("np", "n", "The number of ranks (default: all cores)");
}

namespace
{

//- The dictionary entry for a flag that gives one angle, or pairs of labels and angles
std::string angleEntry(
    const argList& args, const word& option, const std::string& keyword,
    DynamicList<label>* labels = nullptr)
{
    const List<scalar> numbers(numbersOf(
        args, option, false, labels == nullptr ? labelList(1, 1) : labelList()));
    const bool drainage = option == "mineralDrainageAngles";
    std::string text;
    forAll(numbers, i)
    {
        const bool isLabel = labels != nullptr && i % 2 == 0;
        if (isLabel ? i + 1 == numbers.size() || numbers[i] != std::floor(numbers[i])
                    || numbers[i] > 65535
                : drainage ? numbers[i] >= 90
                           : numbers[i] > 180)
        {
            refuse(
                scanNamedIn(args),
                '-' + option + " cannot be '" + args[option] + "'. Give "
                    + (labels == nullptr ? "" : "each label, and then its ")
                    + "degrees through the water, from 0 to "
                    + (drainage ? "less than 90." : "180."));
        }
        if (isLabel)
        {
            labels->append(label(numbers[i]));
        }
        text += labels == nullptr ? shown(numbers[i], 12)
            : isLabel             ? '(' + shown(numbers[i]) + ' '
                                  : shown(numbers[i], 12) + ')';
    }
    return text.empty()
        ? ""
        : keyword + (labels == nullptr ? ' ' + text : " (" + text + ')') + "; ";
}

} // namespace

void scanOptions::readAngles(const argList& args)
{
    curve.drainageEntries =
        angleEntry(args, "mineralDrainageAngles", "angles", &minerals_);
    curve.floodEntries =
        (args.found("floodAngle") ? angleEntry(args, "floodAngle", "contactAngle")
                                  : "contactAngle 55; ")
        + angleEntry(args, "agedAngle", "agedAngle");
    curve.floodEntries += angleEntry(args, "mineralAngles", "angles", &minerals_);
    for (const char* option : {"floodAngle", "agedAngle", "mineralAngles"})
    {
        if (args.found("drainageOnly") && args.found(option))
        {
            warn(std::string("-") + option + " has no effect with -drainageOnly.");
        }
    }
    curve.floodEntries = args.found("drainageOnly") ? "" : curve.floodEntries;
}

scanOptions::scanOptions(const argList& args)
    : givesSaturation_(args.found("initialSaturation")),
      givesDirections_(args.found("directions"))
{
    const fileName file(scanNamedIn(args));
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
        " permeable needs a mesh.");
    choose("displacement", displacementModel::names(), curve.model, "");
    choose(
        "inlet", {"none", "xMin", "xMax", "yMin", "yMax", "zMin", "zMax"}, curve.inlet,
        "");
    if (!curve.inlet.empty() && curve.inlet != "none")
    {
        curve.axis = direction(curve.inlet[0] - 'x');
        curve.directions =
            givesDirections_ ? curve.directions : curve.inlet.substr(0, 1);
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
    for (const char letter : curve.directions + vector::componentNames[curve.axis])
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

void scanOptions::checkLabels(const poreImage& image) const
{
    for (const label value : minerals_)
    {
        image.labels.require(
            value, image.file, "-mineralAngles or -mineralDrainageAngles");
    }
}

void scanOptions::limitDrainage(const poreImage& image, const imageOptions& options)
{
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
    const double volume = image.sampleVolume()
        * (image.porosity() + options.unresolvedPorosity * image.unresolvedShare());

    // Oil can fill only the pores that are joined to the inlet. The saturation that
    // this leaves is rounded up to four decimals, so that the user can type it back.
    const scalar lowest = std::ceil(1e4 * (1 - reach / volume) - 1e-6) / 1e4;
    if (curve.lastSaturation >= lowest)
    {
        return;
    }
    const std::string reason = "reaches only a saturation of " + shown(lowest)
        + ", as the other pores are unresolved or have no open path to the inlet. ";
    if (givesSaturation_ || reach == 0)
    {
        refuse(
            image.file,
            "cannot be drained to -initialSaturation " + shown(curve.lastSaturation)
                + ". Drainage " + reason + "Give that or more, or other -directions.");
    }
    warn("drainage " + reason + "It stops there.");
    curve.lastSaturation = lowest;
}

void scanOptions::suit(const preparedImage& scan, const imageOptions& options)
{
    if (scan.plugAxis >= 0 && !givesDirections_
        && (curve.inlet.empty() || curve.inlet == "none"))
    {
        curve.axis = direction(scan.plugAxis);
        curve.directions = vector::componentNames[curve.axis];
    }
    checkDirections(scan);
    checkLabels(scan.image);
    limitDrainage(scan.image, options);
}

} // namespace twoScale
} // namespace Foam
