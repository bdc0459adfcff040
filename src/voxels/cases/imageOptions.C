// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageOptions.H"

#include "input.H"
#include "lengths.H"
#include "sampleFormat.H"
#include "untrapped.H"

#include <algorithm>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

labelList wholeNumbersOf(
    const argList& args, const word& option, const labelList& counts = labelList())
{
    const List<scalar> numbers(numbersOf(args, option, true, counts));
    labelList whole(numbers.size());
    std::copy(numbers.begin(), numbers.end(), whole.begin());
    return whole;
}

//- Values of voxels: whole numbers of either sign, or colours such as #440154
labelList valuesOf(const argList& args, const word& option)
{
    std::string text = args.found(option) ? args[option] : "";
    std::replace_if(
        text.begin(), text.end(),
        [](const char c) { return c == '(' || c == ')' || c == ','; }, ' ');
    std::istringstream stream(text);
    labelList values;
    for (std::string item; stream >> item;)
    {
        char* rest = nullptr;
        const double value = item[0] == '#' && item.size() == 7
            ? double(firstColour + std::strtol(&item[1], &rest, 16))
            : std::strtod(item.c_str(), &rest);
        if (*rest != 0 || !(mag(value) <= labelMax) || value != std::floor(value))
        {
            refuse(
                scanNamedIn(args),
                '-' + option + " cannot be '" + args[option]
                    + "'. It takes whole numbers, or colours such as '#440154'. For "
                      "other values, give -threshold.");
        }
        values.append(label(value));
    }
    return values;
}

std::vector<scalar> readVoxelSides(const argList& args)
{
    if (!args.found("voxelSize"))
    {
        return {};
    }
    const std::string text = trimmed(args["voxelSize"]);
    std::vector<scalar> sides = parseLengths(text);
    if (sides.size() != 1 && sides.size() != 3)
    {
        refuse(
            scanNamedIn(args),
            "needs a positive -voxelSize, and not '" + text
                + "': the side of a voxel, with a decimal point, such as 5.3e-6 or "
                  "5.3um; or its three sides, such as '(5 5 10 um)'. The units are m, "
                  "cm, mm, um and nm.");
    }

    // A bare number of a millimetre or more was probably meant in another unit, and so
    // was a side below the size of an atom. Every unit's name has an m or an i.
    const scalar largestLikelySide = 1e-3, smallestLikelySide = 1e-10;
    if ((sides[0] >= largestLikelySide
         && text.find_first_of("mMiI") == std::string::npos)
        || sides[0] < smallestLikelySide)
    {
        warn(
            "-voxelSize " + text + " is " + shown(sides[0])
            + " metres, which no scan of pores has. A bare number is in metres; for "
              "micrometres write, for instance, 5um.");
    }
    return sides;
}

//- Read -channel or -frame: a number from 1, or 0 if it is absent, or -1 for "all"
label readChannelOrFrame(const argList& args, const word& option)
{
    if (!args.found(option) || lowerCase(args[option]) == "all")
    {
        return args.found(option) ? -1 : 0;
    }
    const label number = wholeNumbersOf(args, option, labelList(1, 1))[0];
    if (number == 0)
    {
        refuse(scanNamedIn(args), '-' + option + " counts from 1.");
    }
    return number;
}

imageRequest readRequest(const argList& args)
{
    const untrapped quiet;
    imageRequest request;
    request.file.std::string::assign(scanNamedIn(args));
    request.moreFiles.resize(args.size() - 2);
    forAll(request.moreFiles, i)
    {
        request.moreFiles[i].std::string::assign(args[i + 2]);
    }
    request.bigEndian = args.found("bigEndian");
    request.flipY = args.found("flipY");
    request.channel = readChannelOrFrame(args, "channel");
    request.frame = readChannelOrFrame(args, "frame");
    request.dataset = args.found("dataset") ? args["dataset"] : "";
    request.dataType = lowerCase(args.found("dataType") ? args["dataType"] : "");
    if (args.found("dataType")
        && !sampleFormat::named(request.dataType, false).isValid())
    {
        refuse(
            request.file,
            "-dataType cannot be '" + args["dataType"]
                + "'. Give uint8, uint16, uint32, int8, int16, int32, float32 or "
                  "float64.");
    }
    request.voxelSides = readVoxelSides(args);
    request.needsVoxelSize = true;

    const labelList dims(wholeNumbersOf(args, "dims", {2, 3}));
    if (!dims.empty())
    {
        request.dims = labelVector(dims[0], dims[1], dims.size() == 3 ? dims[2] : 1);
    }
    const labelList crop(wholeNumbersOf(args, "crop", {4, 6}));
    if (!crop.empty())
    {
        const bool isVolume = crop.size() == 6;
        request.cropStart = labelVector(crop[0], crop[1], isVolume ? crop[2] : 0);
        request.cropSize = isVolume ? labelVector(crop[3], crop[4], crop[5])
                                    : labelVector(crop[2], crop[3], 1);
    }
    return request;
}

void readRule(const argList& args, imageOptions& options)
{
    const untrapped quiet;
    segmentation& rule = options.rule;
    rule.poreValues = valuesOf(args, "poreValue");
    rule.fluid1Values = valuesOf(args, "fluid1Value");
    rule.poreAbove = args.found("poreAbove");
    for (const label value : valuesOf(args, "outsideValue"))
    {
        if (rule.poreValues.found(value) || rule.fluid1Values.found(value))
        {
            refuse(
                options.request.file,
                "-outsideValue cannot be a value of the pores. For a plug in air, give "
                "-plug and its axis.");
        }
        rule.outsideValues.push_back(value);
    }
    rule.signedThreshold = args.found("threshold");
    options.otsu = rule.signedThreshold && lowerCase(args["threshold"]) == "otsu";
    if (rule.signedThreshold && !options.otsu
        && !(
            readScalar(args["threshold"], rule.threshold)
            && std::isfinite(rule.threshold)))
    {
        refuse(
            options.request.file,
            "-threshold cannot be '" + args["threshold"]
                + "'. Give a number with a decimal point, or otsu.");
    }
    if (rule.thresholds() && !rule.poreValues.empty())
    {
        refuse(options.request.file, "takes -poreValue or -threshold, but not both.");
    }
    if (rule.poreAbove && !rule.thresholds())
    {
        warn("-poreAbove has no effect without -threshold.");
    }
}

void readUnresolved(const argList& args, imageOptions& options)
{
    const List<scalar> given(numbersOf(args, "unresolved", false, labelList(1, 3)));
    const auto require = [&](const bool valid, const std::string& cure)
    {
        if (!valid)
        {
            refuse(
                options.request.file,
                "-unresolved cannot be '" + args["unresolved"] + "'. " + cure);
        }
    };
    segmentation& rule = options.rule;
    require(
        given[0] == std::floor(given[0]) && given[0] < 65536,
        "Give the label, and then its porosity and its permeability.");
    rule.unresolvedValue = label(given[0]);
    require(
        !rule.thresholds() && !rule.poreValues.found(rule.unresolvedValue)
            && !rule.fluid1Values.found(rule.unresolvedValue),
        "Give a label of its own, in a scan that -poreValue segments.");
    require(given[1] > 0 && given[1] <= 1, "Give a porosity above 0 and up to 1.");
    require(
        given[2] > 0, "Give a positive permeability in m^2, such as 1e-15 for 1 mD.");
    options.unresolvedPorosity = given[1];
    options.unresolvedPermeability = given[2];
}

} // namespace

fileName scanNamedIn(const argList& args)
{
    if (args.size() < 2)
    {
        refuse(
            args.executable(),
            "needs a scan: a file, or a folder of slices. See -help.");
    }
    return {args[1], false};
}

fileName inputNamedIn(const argList& args)
{
    return args.size() < 2 ? args.path() : scanNamedIn(args);
}

List<scalar> numbersOf(
    const argList& args, const word& option, const bool whole, const labelList& counts)
{
    const untrapped quiet;
    List<scalar> numbers;
    if (!args.found(option))
    {
        return numbers;
    }
    std::string text = args[option];
    std::replace_if(
        text.begin(), text.end(),
        [&](const char c) { return c == '(' || c == ')' || (c == ',' && whole); }, ' ');
    std::istringstream stream(text);
    bool valid = true;
    for (scalar value = 0; stream >> value;)
    {
        valid = valid && value >= 0
            && (!whole || (value == std::floor(value) && value <= labelMax));
        numbers.append(value);
    }
    if (!valid || !stream.eof() || numbers.empty()
        || (!counts.empty() && !counts.found(numbers.size())))
    {
        refuse(
            inputNamedIn(args),
            "-" + option + " cannot be '" + args[option] + "'. It takes "
                + (whole ? "whole numbers" : "a number with a decimal point")
                + ", not negative: see -help.");
    }
    return numbers;
}

void imageOptions::declare(const std::string& boundary)
{
    argList::noMandatoryArgs();
    argList::addArgument(
        "image",
        "A scan in any format of docs/scans.md, or its slices, or their folder");
    argList::addOption(
        "voxelSize", "length",
        "The side of a voxel, such as 5.3um, or its three sides (default: the file's)");
    argList::addOption("channel", "n|all", "Which of the file's channels, from 1");
    argList::addOption("frame", "n|all", "Which of its frames");
    argList::addOption("dataset", "name", "Which of its arrays");
    argList::addOption(
        "dataType", "name", "A raw file's samples, such as int16 or float32");
    argList::addOption("outsideValue", "values", "What lies outside the sample");
    argList::addOption("plug", "axis", "The sample is a cylinder along x, y or z");
    argList::addOption(
        "plugDiameter", "voxels",
        "Its diameter, about the middle (default: found from the image)");
    argList::addOption(
        "poreValue", "values", "The pore space's value, or several: '(0 2)'");
    argList::addOption("threshold", "value|otsu", "Values below this are pore space");
    argList::addBoolOption(
        "poreAbove", "With -threshold: values from it upwards are pore space");
    argList::addOption("fluid1Value", "values", "Pore space that fluid 1 fills");
    argList::addOption(
        "unresolved", "(label porosity permeability)",
        "A label with pores too fine to be seen; its permeability in m^2");
    argList::addOption(
        "porosity", "fraction",
        "The measured porosity. What the scan lacks of it counts as water");
    argList::addOption("dims", "(nx ny nz)", "A raw file's size; x runs fastest");
    argList::addBoolOption("bigEndian", "A raw file has its high bytes first");
    argList::addOption(
        "boundary", "name",
        "periodic, or mirror for images that are not (default: " + boundary + ")");
    argList::addOption(
        "crop", "(x0 y0 z0 nx ny nz)", "Keep this box; four numbers for a picture");
    argList::addOption(
        "depth", "length", "A picture's etch depth, such as 40um (default: endless)");
    argList::addBoolOption("clean", "Remove speckle, and say how much");
    argList::addOption("coarsen", "n", "Merge n voxels along each axis");
    argList::addOption("refine", "n", "Split each voxel n times along each axis");
    argList::addBoolOption("flipY", "Reverse the order of the rows");
    argList::addBoolOption(
        "overwrite", "Replace an existing case, with its fields and results");
}

imageOptions::imageOptions(const argList& args, const std::string& boundary)
    : request(readRequest(args))
{
    readRule(args, *this);
    const labelList one(1, 1);
    const auto positive =
        [&](const word& option, const bool whole, const scalar fallback)
    {
        const scalar value =
            args.found(option) ? numbersOf(args, option, whole, one)[0] : fallback;
        if (value == 0)
        {
            refuse(request.file, "needs a positive -" + option + '.');
        }
        return value;
    };
    clean = args.found("clean");
    if (args.found("depth"))
    {
        const std::vector<scalar> lengths = parseLengths(trimmed(args["depth"]));
        if (lengths.size() != 1)
        {
            refuse(
                request.file,
                "-depth cannot be '" + args["depth"]
                    + "'. Give one positive length, such as 40um or 4e-5.");
        }
        depth = lengths[0];
    }
    coarsen = label(positive("coarsen", true, 1));
    refine = label(positive("refine", true, 1));
    plugDiameter = positive("plugDiameter", false, -1);
    plugAxis = args.found("plug")
        ? wordList({"x", "y", "z"}).find(word(lowerCase(args["plug"]), false))
        : -1;
    if (plugAxis < 0 && (args.found("plug") || plugDiameter > 0))
    {
        refuse(request.file, "needs the plug's axis: give -plug x, y or z.");
    }

    const std::string sides =
        lowerCase(args.found("boundary") ? args["boundary"] : boundary);
    periodic = sides == "periodic";
    flooded = sides == "inletoutlet";
    if (!periodic && !flooded && sides != "mirror")
    {
        refuse(
            request.file,
            "-boundary cannot be '" + sides
                + "'. Give periodic or mirror; or inletOutlet, for a flood in "
                  "allenCahnFoam.");
    }
    if (args.found("unresolved"))
    {
        readUnresolved(args, *this);
    }
    if (args.found("porosity"))
    {
        measuredPorosity = numbersOf(args, "porosity", false, labelList(1, 1))[0];
        if (measuredPorosity <= 0 || measuredPorosity >= 1)
        {
            refuse(
                request.file,
                "-porosity cannot be '" + args["porosity"]
                    + "'. Give a fraction between 0 and 1, not per cent.");
        }
    }
}

} // namespace twoScale
} // namespace Foam
