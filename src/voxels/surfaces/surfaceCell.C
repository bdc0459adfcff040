// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceCell.H"
#include "atomicFile.H"
#include "caseFiles.H"
#include "input.H"
#include "dimensionSets.H"
#include "OSspecific.H"

#include <algorithm>
#include <array>
#include <deque>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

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

//- In each pore, the voxel that lies deepest in the fluid and in the box
List<labelVector> deepestVoxels(const poreImage::connectivity& found)
{
    const labelVector& dims = found.pore.dims;
    const auto forEachNeighbour =
        [&](const labelVector& at,
            const std::function<void(const labelVector&, bool)>& visit)
    {
        for (label side = 0; side < 6; ++side)
        {
            labelVector to = at;
            to[side / 2] += side % 2 == 0 ? -1 : 1;
            visit(
                to,
                to[side / 2] >= 0 && to[side / 2] < dims[side / 2]
                    && found.pore(to) > 0);
        }
    };

    // Peel the pores from the outside; what is reached last is deepest.
    voxelGrid<char> reached(dims, 0);
    std::deque<labelVector> pending;
    const auto reach = [&](const labelVector& at)
    {
        if (found.pore(at) > 0 && reached(at) == 0)
        {
            reached(at) = 1;
            pending.push_back(at);
        }
    };
    forEachVoxel(
        dims,
        [&](const labelVector& at)
        {
            forEachNeighbour(
                at,
                [&](const labelVector&, const bool fluid)
                { fluid ? void() : reach(at); });
        });
    List<labelVector> deepest(found.nKept);
    for (; !pending.empty(); pending.pop_front())
    {
        const labelVector at = pending.front();
        deepest[found.pore(at) - 1] = at;
        forEachNeighbour(
            at,
            [&](const labelVector& to, const bool fluid)
            { fluid ? reach(to) : void(); });
    }
    return deepest;
}

//- Off the middle, so that no ray meets an edge of a regular triangulation
const vector samplePlace(0.5013, 0.4971, 0.5037);

} // namespace

surfaceCell::surfaceCell(const fileName& folder)
    : folder_(folder),
      dict_(readDictionary(
          folder / "system/surfaceCellDict", "scale, min, max and cells")),
      periodic_(
          readChoice(dict_, "boundary", {"periodic", "mirror"}, "periodic")
          == "periodic"),
      scale_(readPositive(dict_, "scale", dimLength)),
      box_(readVector(dict_, "min", dimLength), readVector(dict_, "max", dimLength))
{
    checkKeywords(
        dict_,
        {"file", "scale", "min", "max", "cells", "boundary", "inside", "refinement"});
    if (cmptMin(box_.span()) <= 0)
    {
        refuse(dict_, "max", "must exceed 'min' along every axis.");
    }
    const scalar spacing = cmptMax(box_.span()) / readPositive(dict_, "cells", dimless);
    checkCapacity(
        dict_.name(), "this many 'cells'", 20 * box_.volume() / pow3(spacing),
        1500 * box_.volume() / pow3(spacing));
    for (direction i = 0; i < 3; ++i)
    {
        cells_[i] = max(label(std::lround(box_.span()[i] / spacing)), label(2));
    }
    file_ = findSurface(dict_, folder / "constant/triSurface");
    readBodies();
    if (periodic_)
    {
        addImages();
    }
}

void surfaceCell::readBodies()
{
    triSurface surface(file_, word(lowerCase(file_.ext())));
    if (surface.empty())
    {
        refuse(file_, "holds no triangles, or is truncated. Export it again.");
    }
    const labelListList& edgeFaces = surface.edgeFaces();
    const auto open = std::count_if(
        edgeFaces.begin(), edgeFaces.end(),
        [](const labelList& faces) { return faces.size() % 2 != 0; });
    if (open > 0)
    {
        refuse(
            file_,
            "is an open surface: " + std::to_string(open)
                + " edges have a triangle on one side only. Close it, with caps where "
                  "it is cut; surfaceCheck shows the holes.");
    }

    labelList body;
    List<DynamicList<point>> corners(
        surface.markZones(boolList(surface.nEdges(), false), body));
    forAll(surface, i)
    {
        for (const label vertex : surface[i])
        {
            corners[body[i]].append(surface.points()[vertex]);
        }
    }
    for (const auto& triangles : corners)
    {
        bodies_.append(List<point>(triangles));
    }
}

// snappyHexMesh keeps cyclic patches matched only if both see the same solid.
void surfaceCell::addImages()
{
    boundBox reach(box_);
    reach.inflate(0.02);
    const vector period = box_.span();
    DynamicList<List<point>> all;
    std::set<std::array<long, 7>> seen;
    for (const List<point>& body : bodies_)
    {
        const boundBox bounds(body, false);
        // A body that is larger than the cell must be periodic by itself.
        const bool repeats = cmptMax(cmptDivide(bounds.span(), period)) < 1.5;
        forEachVoxel(
            labelVector::uniform(3),
            [&](const labelVector& at)
            {
                const vector shift =
                    cmptMultiply(vector(at.x() - 1, at.y() - 1, at.z() - 1), period);
                const boundBox moved(bounds.min() + shift, bounds.max() + shift);
                std::array<long, 7> key{{body.size()}};
                for (direction i = 0; i < 6; ++i)
                {
                    key[i + 1] = std::lround(
                        1e4 * (i < 3 ? moved.min() : moved.max())[i % 3] / period[i % 3]
                        + 0.123);
                }
                // The file may hold the image already.
                if ((shift == vector::zero || (repeats && bounds.overlaps(box_)))
                    && moved.overlaps(reach) && seen.insert(key).second)
                {
                    all.append(List<point>(pointField(pointField(body) + shift)));
                }
            });
    }
    bodies_.transfer(all);
}

// A voxel is inside a body if a ray along z has crossed it an odd number of
// times. Bodies may overlap, and their triangles may face either way.
poreImage surfaceCell::sample(const labelVector& dims) const
{
    const bool solidInside =
        readChoice(dict_, "inside", {"solid", "pore"}, "solid") == "solid";
    poreImage image(file_, dims);
    std::fill(
        image.voxels.values.begin(), image.voxels.values.end(),
        solidInside ? poreImage::fluid2 : poreImage::solid);
    const vector toVoxels =
        cmptDivide(vector(dims.x(), dims.y(), dims.z()), box_.span());
    const auto first = [&](const scalar x, const direction axis)
    { return label(min(max(std::ceil(x), scalar(0)), scalar(dims[axis]))); };

    for (const List<point>& body : bodies_)
    {
        std::vector<std::pair<label, scalar>> crossings;
        for (label i = 0; i < body.size(); i += 3)
        {
            const auto corner = [&](const label k)
            { return cmptMultiply(body[i + k] - box_.min(), toVoxels) - samplePlace; };
            const point a = corner(0), b = corner(1), c = corner(2);
            const point low = min(a, min(b, c)), high = max(a, max(b, c));
            for (label y = first(low.y(), 1); y < first(high.y(), 1); ++y)
            {
                for (label x = first(low.x(), 0); x < first(high.x(), 0); ++x)
                {
                    const point ray(x, y, 0);
                    const vector share(
                        ((b - ray) ^ (c - ray)).z(), ((c - ray) ^ (a - ray)).z(),
                        ((a - ray) ^ (b - ray)).z());
                    if (cmptMin(share) > 0 || cmptMax(share) < 0)
                    {
                        crossings.emplace_back(
                            y * dims.x() + x,
                            (share & vector(a.z(), b.z(), c.z())) / cmptSum(share));
                    }
                }
            }
        }
        std::sort(crossings.begin(), crossings.end());
        for (std::size_t i = 0; i + 1 < crossings.size(); ++i)
        {
            const label ray = crossings[i].first;
            if (crossings[i + 1].first == ray)
            {
                for (label z = first(crossings[i].second, 2);
                     z < first(crossings[i + 1].second, 2); ++z)
                {
                    image.voxels(labelVector(ray % dims.x(), ray / dims.x(), z)) =
                        solidInside ? poreImage::solid : poreImage::fluid2;
                }
                ++i;
            }
        }
    }
    return image;
}

void surfaceCell::writeSurface() const
{
    // Caps in the box's own faces are no walls.
    const auto isCap = [&](const boundBox& triangle)
    {
        const vector offBelow = max(
            cmptMag(triangle.min() - box_.min()), cmptMag(triangle.max() - box_.min()));
        const vector offAbove = max(
            cmptMag(triangle.min() - box_.max()), cmptMag(triangle.max() - box_.max()));
        return cmptMin(cmptDivide(min(offBelow, offAbove), box_.span())) < 1e-5;
    };
    std::string text;
    label count = 0;
    for (const List<point>& body : bodies_)
    {
        for (label i = 0; i < body.size(); i += 3)
        {
            const SubList<point> triangle(body, 3, i);
            if (isCap(boundBox(triangle, false)))
            {
                continue;
            }
            for (const point& corner : triangle)
            {
                const std::string numbers = vectorText(cmptDivide(
                    corner - box_.min(), vector::uniform(cmptMax(box_.span()))));
                text += "v " + numbers.substr(1, numbers.size() - 2) + '\n';
            }
            text += "f " + std::to_string(count + 1) + ' ' + std::to_string(count + 2)
                + ' ' + std::to_string(count + 3) + '\n';
            count += 3;
        }
    }
    writeText(folder_ / "constant/triSurface/periodicSurface.obj", text);
}

void surfaceCell::writeBlockMeshDict() const
{
    std::string text = foamHeader("dictionary", "blockMeshDict")
        + "// Written by surfaceToCell\n\nvertices\n(\n";
    const pointField corners(
        boundBox(point::zero, box_.span() / cmptMax(box_.span())).points());
    for (const point& corner : corners)
    {
        text += "    " + vectorText(corner) + '\n';
    }
    text += ");\n\nblocks (hex (0 1 2 3 4 5 6 7) " + shownDims(cells_)
        + " simpleGrading (1 1 1));\n\nboundary\n(\n";
    const char* const names[] = {"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"};
    const char* const faces[] = {"0 4 7 3", "1 2 6 5", "0 1 5 4",
                                 "3 7 6 2", "0 3 2 1", "4 5 6 7"};
    for (label side = 0; side < 6; ++side)
    {
        text += std::string("    ") + names[side] + " { type "
            + (periodic_ ? std::string("cyclic; neighbourPatch ") + names[side ^ 1]
                         : "symmetryPlane")
            + "; faces ((" + faces[side] + ")); }\n";
    }
    writeText(folder_ / "system/blockMeshDict", text + ");\n");
}

void surfaceCell::writeSnappyDict(const UList<point>& locations) const
{
    std::string places = locations.size() == 1
        ? "locationInMesh " + vectorText(locations[0])
        : "locationsInMesh (";
    for (label i = 0; locations.size() > 1 && i < locations.size(); ++i)
    {
        places += '(' + vectorText(locations[i]) + " none)"
            + (i + 1 == locations.size() ? ")" : " ");
    }
    const std::string level = std::to_string(
        dict_.found("refinement") ? label(readNonNegative(dict_, "refinement", dimless))
                                  : 0);
    const scalar size = scale_ * cmptMax(box_.span());
    writeText(
        folder_ / "system/surfaceCellSettings",
        foamHeader("dictionary", "surfaceCellSettings")
            + "// Written by surfaceToCell, for snappyHexMeshDict. The mesh is made at "
              "unit\n// size, which suits its tolerances, and is then scaled.\n\n"
            + "pores { " + places + "; }\nsurfaceLevel (" + level + ' ' + level + ");\n"
            + "meshOffset " + vectorText(box_.min() / cmptMax(box_.span()))
            + ";\nmeshScale " + shown(size, 15) + ";\n");
    writeText(
        folder_ / "constant/cellProperties",
        foamHeader("dictionary", "cellProperties") + "cellSize "
            + vectorText(scale_ * box_.span()) + ";\n");
}

void surfaceCell::write()
{
    poreImage image(sample(cells_));
    const scalar totalPorosity = image.porosity();
    if (totalPorosity == 1)
    {
        refuse(
            dict_, "min' and 'max",
            "give a box that holds no solid of " + file_.name()
                + ". Give the box in the file's units.");
    }
    if (periodic_)
    {
        image.checkPeriodic("Write 'boundary mirror;' in system/surfaceCellDict.");
    }
    const poreImage::connectivity found = image.dropClosedPores(periodic_);
    Info << "Sampled on " << cells_ << " cells:" << nl
         << describeConnectivity(totalPorosity, image, found).c_str() << endl;

    // In serial, snappyHexMesh does not follow a pore through a cyclic patch.
    DynamicList<point> locations;
    for (const labelVector& at : deepestVoxels(image.pieces()))
    {
        const vector place = cmptDivide(
            vector(at.x(), at.y(), at.z()) + samplePlace,
            vector(cells_.x(), cells_.y(), cells_.z()));
        locations.append(cmptMultiply(place, box_.span()) / cmptMax(box_.span()));
    }
    writeSurface();
    writeBlockMeshDict();
    writeSnappyDict(locations);
}

} // namespace twoScale
} // namespace Foam
