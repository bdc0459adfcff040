// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageOptions.H"
#include "caseFiles.H"
#include "input.H"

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

//- In metres. A number without a unit is in metres too.
scalar readVoxelSize(const argList& args)
{
    const std::vector<std::pair<std::string, scalar>> units{
        {"", 1},           {"m", 1},          {"cm", 1e-2},      {"mm", 1e-3},
        {"um", 1e-6},      {"\u00B5m", 1e-6}, {"\u03BCm", 1e-6}, {"micron", 1e-6},
        {"microns", 1e-6}, {"nm", 1e-9}};
    const std::string text = args.found("voxelSize") ? args["voxelSize"] : "";
    char* rest = nullptr;
    const double number = std::strtod(text.c_str(), &rest);
    for (const auto& unit : units)
    {
        if (std::isfinite(number) && number > 0
            && lowerCase(trimmed(rest)) == unit.first)
        {
            return number * unit.second;
        }
    }
    refuse(
        fileName(args[1], false),
        "needs a positive -voxelSize" + (text.empty() ? "" : ", and not '" + text + "'")
            + ": the side of a voxel, with a decimal point, such as 5.3e-6 or 5.3um. "
              "The "
              "units are m, cm, mm, um and nm.");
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
        rule.threshold < 0 && !rule.poreValues.found(rule.unresolvedValue)
            && !rule.fluid1Values.found(rule.unresolvedValue),
        "Give a label of its own, in a scan that -poreValue segments.");
    require(given[1] > 0 && given[1] <= 1, "Give a porosity above 0 and up to 1.");
    require(
        given[2] > 0 && given[2] < 1e4 * sqr(options.voxelSize),
        "Give a positive permeability in m^2, such as 1e-15 for 1 mD.");
    options.unresolvedPorosity = given[1];
    options.unresolvedPermeability = given[2];
}

} // namespace

List<scalar> numbersOf(
    const argList& args, const word& option, const bool whole, const labelList& counts)
{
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
            fileName(args[1], false),
            "-" + option + " cannot be '" + args[option] + "'. It takes "
                + (whole ? "whole numbers" : "a number with a decimal point")
                + ", not negative: see -help.");
    }
    return numbers;
}

void imageOptions::declare(const std::string& boundary)
{
    argList::addArgument(
        "image", "A raw, raw.gz, mhd, mha, TIFF, PNG, PBM or PGM file");
    argList::addOption(
        "voxelSize", "length", "The side of a voxel, such as 5.3e-6 or 5.3um");
    argList::addOption(
        "poreValue", "values", "The pore space's value, or several: '(0 2)'");
    argList::addOption("threshold", "value", "Values below this are pore space");
    argList::addBoolOption(
        "poreAbove", "With -threshold: values from it upwards are pore space");
    argList::addOption("fluid1Value", "values", "Pore space that fluid 1 fills");
    argList::addOption(
        "unresolved", "(label porosity permeability)",
        "A label with pores too fine to be seen; its permeability in m^2");
    argList::addOption("dims", "(nx ny nz)", "A raw file's size; x runs fastest");
    argList::addBoolOption("bigEndian", "A 16-bit raw file has its high bytes first");
    argList::addOption(
        "boundary", "periodic|mirror",
        "mirror for images that are not periodic (default: " + boundary + ")");
    argList::addOption(
        "crop", "(x0 y0 z0 nx ny nz)", "Keep this box; four numbers for a picture");
    argList::addOption("coarsen", "n", "Merge n voxels along each axis");
    argList::addOption("refine", "n", "Split each voxel n times along each axis");
    argList::addBoolOption("flipY", "Reverse the order of the rows");
    argList::addBoolOption(
        "overwrite", "Replace an existing case, with its fields and results");
}

imageOptions::imageOptions(const argList& args, const std::string& boundary)
{
    request.file = fileName(args[1], false);
    request.bigEndian = args.found("bigEndian");
    request.flipY = args.found("flipY");
    const labelList dims(wholeNumbersOf(args, "dims", {2, 3}));
    if (!dims.empty())
    {
        request.dims = labelVector(dims[0], dims[1], dims.size() == 3 ? dims[2] : 1);
    }
    const labelList crop(wholeNumbersOf(args, "crop", {4, 6}));
    if (!crop.empty())
    {
        const bool solid = crop.size() == 6;
        request.cropStart = labelVector(crop[0], crop[1], solid ? crop[2] : 0);
        request.cropSize = solid ? labelVector(crop[3], crop[4], crop[5])
                                 : labelVector(crop[2], crop[3], 1);
    }

    rule.poreValues = wholeNumbersOf(args, "poreValue");
    rule.fluid1Values = wholeNumbersOf(args, "fluid1Value");
    rule.poreAbove = args.found("poreAbove");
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
    rule.threshold = positive("threshold", false, -1);
    if (rule.threshold > 0 && !rule.poreValues.empty())
    {
        refuse(request.file, "takes -poreValue or -threshold, but not both.");
    }
    coarsen = label(positive("coarsen", true, 1));
    refine = label(positive("refine", true, 1));
    voxelSize = readVoxelSize(args) * coarsen / refine;

    const std::string sides =
        lowerCase(args.found("boundary") ? args["boundary"] : boundary);
    periodic = sides == "periodic";
    if (!periodic && sides != "mirror")
    {
        refuse(
            request.file,
            "-boundary cannot be '" + sides + "'. Give periodic or mirror.");
    }
    if (args.found("unresolved"))
    {
        readUnresolved(args, *this);
    }
    if (rule.poreAbove && rule.threshold < 0)
    {
        warn("-poreAbove has no effect without -threshold.");
    }
}

preparedImage::preparedImage(const imageOptions& options)
    : image(options.request, options.rule, options.coarsen),
      totalPorosity(
          image.porosity() + options.unresolvedPorosity * image.unresolvedShare())
{
    if (options.periodic)
    {
        image.checkPeriodic("Use -boundary mirror.");
    }
    found = image.keepSpanningPores(options.periodic);
    if (options.refine > 1)
    {
        image.refine(options.refine);
    }
    Info << "Image of " << image.voxels.dims << " voxels of " << options.voxelSize
         << " m" << nl << describeConnectivity(totalPorosity, image, found).c_str()
         << flush;
    if (image.unresolved != 0)
    {
        Info << "Unresolved pores add "
             << options.unresolvedPorosity * image.unresolvedShare()
             << " to the connected porosity" << endl;
    }
}

} // namespace twoScale
} // namespace Foam
