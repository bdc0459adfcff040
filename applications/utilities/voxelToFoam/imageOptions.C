// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageOptions.H"
#include "input.H"

#include <algorithm>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- An option's numbers, with or without brackets and commas
List<scalar> numbersOf(
    const argList& args, const word& option, const bool whole,
    const labelList& counts = labelList())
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

labelList wholeNumbersOf(
    const argList& args, const word& option, const labelList& counts = labelList())
{
    const List<scalar> numbers(numbersOf(args, option, true, counts));
    labelList whole(numbers.size());
    std::copy(numbers.begin(), numbers.end(), whole.begin());
    return whole;
}

} // namespace

void imageOptions::declare()
{
    argList::addArgument(
        "image", "A raw, raw.gz, mhd, mha, TIFF, PNG, PBM or PGM file");
    argList::addOption("voxelSize", "metres", "The side of a voxel, such as 5.3e-6");
    argList::addOption(
        "poreValue", "values", "The pore space's value, or several: '(0 2)'");
    argList::addOption("threshold", "value", "Values below this are pore space");
    argList::addBoolOption(
        "poreAbove", "With -threshold: values from it upwards are pore space");
    argList::addOption(
        "fluid1Value", "values", "Pore space that fluid 1 fills; writes 0/alpha");
    argList::addOption("dims", "(nx ny nz)", "A raw file's size; x runs fastest");
    argList::addBoolOption("bigEndian", "A 16-bit raw file has its high bytes first");
    argList::addOption(
        "boundary", "periodic|mirror",
        "mirror for images that are not periodic (default: periodic)");
    argList::addOption(
        "crop", "(x0 y0 z0 nx ny nz)", "Keep this box; four numbers for a picture");
    argList::addOption("coarsen", "n", "Merge n voxels along each axis");
    argList::addOption("refine", "n", "Split each voxel n times along each axis");
    argList::addBoolOption("flipY", "Reverse the order of the rows");
    argList::addBoolOption(
        "overwrite", "Replace an existing case, with its fields and results");
}

imageOptions::imageOptions(const argList& args)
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
            refuse(
                request.file,
                "needs a positive -" + option
                    + (option == "voxelSize" ? ": the side of a voxel in metres, such "
                                               "as -voxelSize 5.3e-6."
                                             : "."));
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
    voxelSize = positive("voxelSize", false, 0) * coarsen / refine;

    const std::string boundary =
        lowerCase(args.found("boundary") ? args["boundary"] : "periodic");
    periodic = boundary == "periodic";
    if (!periodic && boundary != "mirror")
    {
        refuse(
            request.file,
            "-boundary cannot be '" + boundary + "'. Give periodic or mirror.");
    }
}

} // namespace twoScale
} // namespace Foam
