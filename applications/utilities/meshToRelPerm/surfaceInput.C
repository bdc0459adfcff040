// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceInput.H"
#include "atomicFile.H"
#include "curveRun.H"
#include "imageOptions.H"
#include "input.H"
#include "lengths.H"
#include "surfaceBodies.H"
#include "untrapped.H"

#include <fstream>

namespace Foam
{
namespace twoScale
{

namespace
{

std::string bytesOf(const fileName& file)
{
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

//- Whether the text is two corners, of which the second is the higher one
bool readBox(std::string text, boundBox& box)
{
    const untrapped quiet;
    std::replace_if(
        text.begin(), text.end(),
        [](const char c) { return c == '(' || c == ')' || c == ','; }, ' ');
    std::istringstream stream(text);
    for (direction i = 0; i < 6; ++i)
    {
        stream >> (i < 3 ? box.min() : box.max())[i % 3];
    }
    return !stream.fail() && !(stream >> text) && cmptMin(box.span()) > 0;
}

} // namespace

void surfaceInput::declare()
{
    argList::noMandatoryArgs();
    argList::addArgument("surface", "An STL or OBJ file; none if the case has a mesh");
    argList::addOption(
        "scale", "length", "The file's unit of length, such as 1e-6 or 1um");
    argList::addOption(
        "box", "((x y z) (x y z))",
        "The cell, in the file's units (default: the surface's bounds)");
    argList::addOption("cells", "n", "Along the box's longest side (default: 48)");
    argList::addOption(
        "boundary", "kind",
        "periodic (default), or mirror for a piece of a larger sample");
    argList::addOption(
        "inside", "what", "What the surface encloses: solid (default) or pore");
    argList::addOption(
        "refinement", "n",
        "How often the cells at the surface are halved (default: 0)");
}

void surfaceInput::nameUnused(const argList& args)
{
    for (const char* option :
         {"scale", "box", "cells", "boundary", "inside", "refinement"})
    {
        if (args.found(option))
        {
            warn(
                std::string("-") + option
                + " has no effect without a surface. The case's mesh is taken as it "
                  "is, in metres.");
        }
    }
}

surfaceInput::surfaceInput(const argList& args) : file_(inputNamedIn(args))
{
    if (args.size() > 2)
    {
        refuse(args[2], "is a second surface. Join them in one file, with surfaceAdd.");
    }
    if (!isFile(file_, false)
        || (copyName() != "surface.stl" && copyName() != "surface.obj"))
    {
        refuse(
            file_,
            isFile(file_, false) ? "is not named .stl or .obj. Convert it with "
                                   "surfaceConvert, or give a scan to scanToRelPerm."
                                 : "is missing. Name an STL or OBJ file.");
    }
    const auto require =
        [&](const bool valid, const word& option, const std::string& cure)
    {
        if (!valid)
        {
            refuse(
                file_,
                '-' + option
                    + (args.found(option) ? " cannot be '" + args[option] + "'. "
                                          : std::string(" is missing. "))
                    + cure);
        }
    };
    const auto choice =
        [&](const word& option, const std::string& usual, const std::string& other)
    {
        std::string value = args.found(option) ? lowerCase(args[option]) : usual;
        require(
            value == usual || value == other, option,
            "Give " + usual + " or " + other + '.');
        return value;
    };
    const auto count = [&](const word& option, const scalar fallback)
    {
        return args.found(option) ? numbersOf(args, option, true, labelList(1, 1))[0]
                                  : fallback;
    };

    const std::vector<scalar> scale(
        parseLengths(args.found("scale") ? args["scale"] : ""));
    require(
        scale.size() == 1 && scale[0] > 0, "scale",
        "A surface has no unit, so give the metres in one of its own, such as 1e-6.");
    require(count("cells", 48) >= 4, "cells", "Give 4 or more.");
    require(count("refinement", 0) <= 4, "refinement", "Give from 0 to 4.");
    boundBox box;
    if (args.found("box"))
    {
        require(
            readBox(args["box"], box), "box",
            "Give its lowest and highest corners, such as '((0 0 0) (400 400 400))'.");
    }
    else
    {
        box = surfaceBodies::boundsOf(file_);
        Info << "The box is the surface's bounds, " << box
             << ". If grains reach out of the cell, give -box." << endl;
    }
    settings_ = "file        \"" + copyName() + "\";  // in constant/triSurface\n"
        + "scale       " + shown(scale[0], 12)
        + ";  // metres in one unit of the file\n" + "min         "
        + vectorText(box.min()) + ";  // the box, in the file's units\n"
        + "max         " + vectorText(box.max()) + ";\n" + "cells       "
        + shown(count("cells", 48), 12) + ";  // along the longest side\n"
        + "boundary    " + choice("boundary", "periodic", "mirror") + ";\n"
        + "inside      " + choice("inside", "solid", "pore") + ";\n" + "refinement  "
        + shown(count("refinement", 0)) + ";\n";
}

word surfaceInput::copyName() const
{
    return {"surface." + lowerCase(file_.substr(file_.rfind('.') + 1)), false};
}

dictionary surfaceInput::digests() const
{
    dictionary record;
    record.add("surface", digestOf(bytesOf(file_)));
    record.add("surfaceCellDict", digestOf(settings_));
    return record;
}

void surfaceInput::write(
    const fileName& folder, const bool isNew, const bool overwrite) const
{
    const fileName copy(folder / "constant/triSurface" / copyName());
    if (isNew || !isFile(copy))
    {
        writeText(copy, bytesOf(file_));
    }
    const caseDictionaries texts{{"system/surfaceCellDict", settings_}};
    writeDictionaries(folder, isNew ? texts : missingFrom(folder, texts));
    const fileName mesher("system/snappyHexMeshDict");
    if (overwrite || !isFile(folder / mesher))
    {
        writeText(
            folder / mesher,
            readText(
                getEnv("TWOSCALE_DIR") / "tutorials/snappyHexMesh/template" / mesher));
    }
}

} // namespace twoScale
} // namespace Foam
