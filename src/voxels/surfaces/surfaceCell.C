// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceCell.H"
#include "input.H"
#include "surfaceFile.H"
#include "dimensionSets.H"
#include "OSspecific.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

// The sides of a periodic cell differ by less than this share of what unrelated ones
// do. Marching cubes leaves a voxel between them.
const scalar mostMismatch = 0.25;

// Below this share they are the same but for rounding.
const scalar exactMatch = 0.02;

fileName findSurface(const dictionary& dict, const fileName& folder)
{
    if (dict.found("file"))
    {
        fileName file(readPath(dict, "file", folder));
        if (!isFile(file))
        {
            refuse(
                dict, "file",
                "names " + file + ", which is missing. Put the surface there.");
        }
        return file;
    }
    fileNameList found;
    for (const fileName& name : readDir(folder))
    {
        const std::string extension = lowerCase(name.ext());
        if ((extension == "stl" || extension == "obj") && name != "periodicSurface.obj")
        {
            found.append(folder / name);
        }
    }
    if (found.size() != 1)
    {
        refuse(
            folder,
            "holds " + std::to_string(found.size())
                + " STL or OBJ files. Put one there, or name it with 'file' in "
                  "system/surfaceCellDict.");
    }
    return found[0];
}

std::string flagOrKeyword(const std::string& name, const std::string& value)
{
    return '-' + name + " '" + value + "' (in system/surfaceCellDict, '" + name + ' '
        + value + ";')";
}

std::string jsonList(const vector& v)
{
    return '[' + asText(v.x(), 12) + ", " + asText(v.y(), 12) + ", " + asText(v.z(), 12)
        + ']';
}

} // namespace

surfaceCell::surfaceCell(const fileName& folder)
    : dict(readDictionary(folder / "system/surfaceCellDict", "the scale")),
      scale(readPositive(dict, "scale", dimLength)),
      file(findSurface(dict, folder / "constant/triSurface")),
      solidInside(readChoice(dict, "inside", {"solid", "pore"}, "solid") == "solid"),
      kinds(word("periodic"))
{
    checkKeywords(
        dict,
        {"file", "scale", "min", "max", "cells", "boundary", "inside", "refinement",
         "check", "depth"});
    const triSurface surface(readSurface(file));
    const bool hasBox = dict.found("min") || dict.found("max");
    const boundBox given = hasBox
        ? boundBox(
            readVector(dict, "min", dimLength), readVector(dict, "max", dimLength))
        : boundBox(surface.localPoints(), false);
    if (cmptMin(given.span()) <= 0)
    {
        refuse(dict, "max", "must exceed 'min' along every axis.");
    }
    readKinds();
    bodies_.reset(new surfaceBodies(file, surface, given));
    survey_.reset(new surfaceSurvey(*bodies_, solidInside));
    if (survey_->porosity == 1 && !kinds.found("wall") && !dict.found("depth"))
    {
        refuse(
            dict, "min' and 'max",
            "give a box that holds no solid of " + file.name()
                + ". Give the box in the file's units. If its sides are the walls, "
                  "give "
                + flagOrKeyword("boundary", "(periodic wall wall)") + " or the like.");
    }
    if (!hasBox && solidInside && !kinds.found("wall"))
    {
        checkBounds();
    }
    if (!dict.found("boundary"))
    {
        checkForLid();
        findPeriods();
        return;
    }
    repeat();
    for (direction axis = 0; axis < 3; ++axis)
    {
        // The user's word counts until the sides are more unlike than alike.
        if (kinds[axis] == "periodic" && survey_->mismatch[axis] > 2 * mostMismatch)
        {
            refuse(
                file,
                std::string("is not periodic: its opposite faces along ")
                    + vector::componentNames[axis] + " do not match. Give "
                    + flagOrKeyword("boundary", "mirror") + '.');
        }
    }
}

void surfaceCell::readKinds()
{
    if (!dict.found("boundary"))
    {
        return;
    }
    ITstream& given = dict.lookup("boundary");
    const wordList choices({"periodic", "mirror", "wall", "inletOutlet"});
    for (direction axis = 0; axis < 3; ++axis)
    {
        const bool isList = given.size() == 5;
        if (given.size() != (isList ? 5 : 1) || !given[isList ? axis + 1 : 0].isWord()
            || !choices.found(given[isList ? axis + 1 : 0].wordToken()))
        {
            refuse(
                dict, "boundary",
                "must be one of " + listed(choices) + ", or a list of three.");
        }
        kinds[axis] = given[isList ? axis + 1 : 0].wordToken();
        kinds[axis] = kinds[axis] == "inletOutlet" && !isList && axis > 0 ? "mirror"
                                                                          : kinds[axis];
    }
}

void surfaceCell::checkBounds() const
{
    // A side that only touches a round grain has less than the first share of the mean
    // solid. Among many grains, one with a flat face can give it up to the second.
    const scalar least =
        (bodies_->all().size() < 8 ? 0.01 : 0.2) * (1 - survey_->porosity);
    for (label side = 0; side < 6; ++side)
    {
        if (survey_->solidOnSide[side] < least)
        {
            refuse(
                file,
                "has bounds whose side " + std::string(vector::componentNames[side / 2])
                    + (side % 2 == 0 ? "Min" : "Max")
                    + " cuts no solid. So its grains probably reach out of the cell, "
                      "whose "
                      "size the file does not tell. Give the cell with -box, or with "
                      "'min' and "
                      "'max' in system/surfaceCellDict. The bounds are '("
                    + vectorText(box().min()) + ' ' + vectorText(box().max()) + ")'.");
        }
    }
}

void surfaceCell::checkForLid() const
{
    const vector span = box().span();
    const auto axis =
        direction(std::min_element(span.begin(), span.end()) - span.begin());
    scalar caps[2] = {0, 0};
    for (const surfaceBodies::body& one : bodies_->all())
    {
        for (label i = 0; i < one.corners.size(); i += 3)
        {
            const label side =
                bodies_->sideOf(boundBox(SubList<point>(one.corners, 3, i), false));
            caps[side & 1] += side >= 0 && side / 2 == axis
                ? triPointRef(one.corners[i], one.corners[i + 1], one.corners[i + 2])
                      .mag()
                : 0;
        }
    }

    // A chip is flat, and most lines that leave its floor reach its lid.
    const scalar mostDepthShare = 0.75;
    if (!solidInside && !dict.found("depth")
        && span[axis] < mostDepthShare * cmptMax(span)
        && survey_->walls[axis] < min(caps[0], caps[1]))
    {
        FixedList<word, 3> suggested(word("mirror"));
        for (direction other = 0; other < 3; ++other)
        {
            suggested[other] = other == axis              ? "wall"
                : survey_->mismatch[other] < mostMismatch ? "periodic"
                                                          : "mirror";
        }
        refuse(
            file,
            std::string("has flat faces in both sides of the box along ")
                + vector::componentNames[axis]
                + ". If they are a floor and a lid, give "
                + flagOrKeyword(
                    "boundary",
                    '(' + suggested[0] + ' ' + suggested[1] + ' ' + suggested[2] + ')')
                + ", or -depth. If the pores go on beyond them, give -boundary "
                  "periodic or mirror.");
    }
}

void surfaceCell::repeat()
{
    surfaceBodies repeated(*bodies_);
    repeated.addImages(
        {kinds[0] == "periodic", kinds[1] == "periodic", kinds[2] == "periodic"});
    if (!kinds.found("periodic") || repeated.all().size() == bodies_->all().size())
    {
        return;
    }
    const surfaceSurvey then(repeated, solidInside);

    // A body that is periodic by itself, and somewhat larger than the box, is its own
    // image.
    const scalar leastChange = 1e-3;
    if (solidInside || cmptMax(survey_->mismatch) > exactMatch
        || mag(then.porosity - survey_->porosity) < leastChange)
    {
        bodies_.reset(new surfaceBodies(repeated));
        survey_.reset(new surfaceSurvey(then));
    }
}

void surfaceCell::findPeriods()
{
    const surfaceBodies own(*bodies_);
    const surfaceSurvey asGiven(*survey_);
    bool isPiece = cmptMax(asGiven.mismatch) > exactMatch && own.holdsOuterGrains();
    for (bool settled = false; !settled;)
    {
        if (!isPiece)
        {
            repeat();

            // The images of many grains that keep clear of each other do so too, in a
            // periodic pack.
            const scalar manyGrains = 20, mostGrowth = 5, leastOverlap = 2e-3;
            isPiece = own.all().size() >= manyGrains
                && survey_->overlap > mostGrowth * asGiven.overlap + leastOverlap;
        }
        settled = true;
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (kinds[axis] == "periodic"
                && (isPiece || survey_->mismatch[axis] > mostMismatch))
            {
                kinds[axis] = "mirror";
                settled = false;
            }
        }
        if (!settled)
        {
            bodies_.reset(new surfaceBodies(own));
            survey_.reset(new surfaceSurvey(asGiven));
        }
    }

    // Along an extrusion the two kinds are the same, and one kind for all axes is
    // cheaper.
    for (direction axis = 0; kinds.found("mirror") && axis < 3; ++axis)
    {
        kinds[axis] = asGiven.isExtruded(axis) ? "mirror" : kinds[axis];
    }
}

voxelGrid<std::uint8_t> surfaceCell::sample(const labelVector& dims) const
{
    voxelGrid<std::uint8_t> image(bodies_->sample(dims, solidInside));
    std::replace(image.values.begin(), image.values.end(), 2, 1);
    return image;
}

std::string surfaceCell::facts() const
{
    // The walls that lie across an axis: their area, by the axis and their place along
    // it
    const scalar stepsAlongSide = 1e6;
    std::map<std::pair<direction, long>, scalar> planes;
    scalar area = 0;
    for (const surfaceBodies::body& one : bodies_->all())
    {
        for (label i = 0; i < one.corners.size(); i += 3)
        {
            const boundBox bounds(SubList<point>(one.corners, 3, i), false);
            if (!bounds.overlaps(box()) || bodies_->sideOf(bounds) >= 0)
            {
                continue;
            }
            const scalar size =
                triPointRef(one.corners[i], one.corners[i + 1], one.corners[i + 2])
                    .mag();
            const vector low =
                stepsAlongSide * cmptDivide(bounds.min() - box().min(), box().span());
            const vector extent =
                stepsAlongSide * cmptDivide(bounds.span(), box().span());
            area += size;
            for (direction axis = 0; axis < 3; ++axis)
            {
                if (extent[axis] < 1)
                {
                    planes[{axis, std::lround(low[axis])}] += size;
                }
            }
        }
    }
    std::string text;
    for (const auto& plane : planes)
    {
        text += (text.empty() ? "" : ", ")
            + jsonList(vector(
                plane.first.first, scalar(plane.first.second) / stepsAlongSide,
                plane.second / area));
    }
    return R"({"kinds": [")" + kinds[0] + R"(", ")" + kinds[1] + R"(", ")" + kinds[2]
        + R"("], "span": )" + jsonList(scale * box().span())
        + ", \"porosity\": " + asText(survey_->porosity)
        + ", \"walls\": " + jsonList(sqr(scale) * survey_->walls) + ", \"thickness\": "
        + asText(scale * survey_->thickness) + ", \"planes\": [" + text + "]}";
}

} // namespace twoScale
} // namespace Foam
