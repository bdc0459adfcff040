// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceCell.H"
#include "atomicFile.H"
#include "components.H"
#include "input.H"
#include "memoryLimit.H"
#include "percolation.H"
#include "dimensionSets.H"
#include "OSspecific.H"

#include <algorithm>
#include <array>
#include <map>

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

//- In each piece of a pore within the box, the voxel that lies deepest in the fluid and
//  in the box
List<labelVector> deepestVoxels(const voxelGrid<std::uint8_t>& solid)
{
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
                to[side / 2] >= 0 && to[side / 2] < solid.dims[side / 2]
                    && solid(to) == 0);
        }
    };

    // Peel the pores from the outside; what is reached last is deepest.
    voxelGrid<std::uint8_t> reached(solid);
    std::vector<labelVector> order;
    const auto reach = [&](const labelVector& at)
    {
        if (reached(at) == 0)
        {
            reached(at) = 1;
            order.push_back(at);
        }
    };
    components pieces(int(solid.values.size()));
    forEachVoxel(
        solid.dims,
        [&](const labelVector& at)
        {
            forEachNeighbour(
                at,
                [&](const labelVector& to, const bool fluid)
                {
                    fluid&& solid(at) == 0
                        ? pieces.join(int(solid.index(at)), int(solid.index(to)))
                        : reach(at);
                });
        });
    const std::vector<int> piece(pieces.numbered());
    std::map<int, labelVector> deepest;
    for (std::size_t i = 0; i < order.size(); ++i)
    {
        const labelVector at = order[i];
        deepest[piece[solid.index(at)]] = at;
        forEachNeighbour(
            at,
            [&](const labelVector& to, const bool fluid)
            { fluid ? reach(to) : void(); });
    }
    DynamicList<labelVector> places;
    for (const auto& one : deepest)
    {
        places.append(one.second);
    }
    return List<labelVector>(std::move(places));
}

} // namespace

surfaceCell::surfaceCell(const fileName& folder)
    : folder_(folder),
      dict_(readDictionary(
          folder / "system/surfaceCellDict", "scale, min, max and cells")),
      periodic_(
          readChoice(
              dict_, "boundary", {"periodic", "mirror", "inletOutlet"}, "periodic")
          == "periodic"),
      scale_(readPositive(dict_, "scale", dimLength)),
      file_(findSurface(dict_, folder / "constant/triSurface"))
{
    checkKeywords(
        dict_,
        {"file", "scale", "min", "max", "cells", "boundary", "inside", "refinement"});
    if (dict_.found("min") || dict_.found("max"))
    {
        box_ = boundBox(
            readVector(dict_, "min", dimLength), readVector(dict_, "max", dimLength));
    }
    else
    {
        box_ = surfaceBodies::boundsOf(file_);
        Info << "The box is the surface's bounds, " << box_
             << ". If grains reach out of the cell, give -box, or 'min' and 'max'."
             << endl;
    }
    if (cmptMin(box_.span()) <= 0)
    {
        refuse(dict_, "max", "must exceed 'min' along every axis.");
    }
    const scalar spacing = cmptMax(box_.span()) / readPositive(dict_, "cells", dimless);

    // These rough needs of the mesher for each background cell serve only to refuse an
    // absurd 'cells' before any work is done.
    const scalar labelsPerCell = 20, bytesPerCell = 1500,
                 count = box_.volume() / pow3(spacing);
    checkMemory(dict_.name(), "this many 'cells'", bytesPerCell * count, "Give fewer.");
    if (labelsPerCell * count > labelMax)
    {
        refuse(dict_, "cells", "needs more labels than OpenFOAM has. Give fewer.");
    }
    for (direction i = 0; i < 3; ++i)
    {
        cells_[i] = max(label(std::lround(box_.span()[i] / spacing)), label(2));
    }
    bodies_.reset(new surfaceBodies(file_, box_));
    if (periodic_)
    {
        bodies_->addImages();
    }
}

void surfaceCell::writeSurface() const
{
    // A triangle that lies in a side of the box only caps a body, and is not a wall.
    // The tolerance, a share of the box, allows for an STL file's single precision.
    const scalar capTolerance = 1e-5;
    const auto isCap = [&](const boundBox& triangle)
    {
        const vector offBelow = max(
            cmptMag(triangle.min() - box_.min()), cmptMag(triangle.max() - box_.min()));
        const vector offAbove = max(
            cmptMag(triangle.min() - box_.max()), cmptMag(triangle.max() - box_.max()));
        return cmptMin(cmptDivide(min(offBelow, offAbove), box_.span())) < capTolerance;
    };

    // snappyHexMesh looks no further than two cells beyond the box.
    const scalar side = cmptMax(box_.span());
    const vector margin = vector::uniform(2 * side / cmptMax(cells_));
    const boundBox reach(box_.min() - margin, box_.max() + margin);

    std::string vertices, faces;
    std::map<std::array<scalar, 3>, std::size_t> numbers;
    for (const surfaceBodies::body& one : bodies_->all())
    {
        const List<point>& body = one.corners;
        for (label i = 0; i < body.size(); i += 3)
        {
            const SubList<point> triangle(body, 3, i);
            const boundBox bounds(triangle, false);
            if (isCap(bounds) || !bounds.overlaps(reach))
            {
                continue;
            }
            faces += 'f';
            for (const point& corner : triangle)
            {
                const point at = (corner - box_.min()) / side;
                const auto entry =
                    numbers.insert({{{at.x(), at.y(), at.z()}}, numbers.size() + 1});
                if (entry.second)
                {
                    vertices += "v " + asText(at.x(), 12) + ' ' + asText(at.y(), 12)
                        + ' ' + asText(at.z(), 12) + '\n';
                }
                faces += ' ' + std::to_string(entry.first->second);
            }
            faces += '\n';
        }
    }
    writeText(folder_ / "constant/triSurface/periodicSurface.obj", vertices + faces);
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
    text += ");\n\nblocks (hex (0 1 2 3 4 5 6 7) " + dimsText(cells_)
        + " simpleGrading (1 1 1));\n\nboundary\n(\n";
    const char* const names[] = {"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"};
    const char* const faces[] = {"0 4 7 3", "1 2 6 5", "0 1 5 4",
                                 "3 7 6 2", "0 3 2 1", "4 5 6 7"};
    const char* const ends[] = {"inlet", "outlet"};
    const bool open = dict_.getOrDefault<word>("boundary", "") == "inletOutlet";
    for (label side = 0; side < 6; ++side)
    {
        const bool end = open && side < 2;
        text += std::string("    ") + (end ? ends[side] : names[side]) + " { type "
            + (periodic_ ? std::string("cyclic; neighbourPatch ") + names[side ^ 1]
                   : end ? "patch"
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
            + ";\nmeshScale " + asText(size, 15) + ";\n");
    writeText(
        folder_ / "constant/cellProperties",
        foamHeader("dictionary", "cellProperties") + "cellSize "
            + vectorText(scale_ * box_.span()) + ";\n");
}

void surfaceCell::write()
{
    voxelGrid<std::uint8_t> solid(bodies_->sample(
        cells_, readChoice(dict_, "inside", {"solid", "pore"}, "solid") == "solid"));
    const imageSlab slab(cells_, periodic_);
    voxelMask pores(slab);
    for (int z = 0; z < slab.nLayers; ++z)
    {
        pores.setLayer(z, &solid(labelVector(0, 0, z)), 0);
    }
    const scalar totalPorosity = pores.count() / slab.nVoxels();
    if (totalPorosity == 1)
    {
        refuse(
            dict_, "min' and 'max",
            "give a box that holds no solid of " + file_.name()
                + ". Give the box in the file's units.");
    }
    if (periodic_)
    {
        checkPeriodic(
            file_, pores, "Write 'boundary mirror;' in system/surfaceCellDict.");
    }
    const percolation found(file_, pores);
    found.closed.forEach([&](const voxelPlace& at, voxelAddress)
                         { solid(labelVector(at[0], at[1], at[2])) = 1; });
    Info << "Sampled on " << cells_ << " cells:" << nl << "Total porosity     "
         << totalPorosity << nl << "Connected porosity "
         << totalPorosity - found.closed.count() / slab.nVoxels() << " ("
         << found.nClosed << " closed pores dropped)" << nl;
    for (direction axis = 0; axis < 3; ++axis)
    {
        Info << "Along " << vector::componentNames[axis] << " the pore space "
             << (found.axes[axis] ? "percolates" : "does not percolate") << endl;
    }

    // In serial, snappyHexMesh does not follow a pore through a cyclic patch. So each
    // piece of a pore within the box gets a location of its own.
    DynamicList<point> locations;
    for (const labelVector& at : deepestVoxels(solid))
    {
        const vector place = cmptDivide(
            vector(at.x(), at.y(), at.z()) + surfaceBodies::samplePlace(),
            vector(cells_.x(), cells_.y(), cells_.z()));
        locations.append(cmptMultiply(place, box_.span()) / cmptMax(box_.span()));
    }
    writeSurface();
    writeBlockMeshDict();
    writeSnappyDict(locations);
    markForParaView(folder_);
}

} // namespace twoScale
} // namespace Foam
