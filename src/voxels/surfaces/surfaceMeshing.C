// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceMeshing.H"
#include "atomicFile.H"
#include "components.H"
#include "input.H"
#include "memoryLimit.H"
#include "percolation.H"

#include <algorithm>
#include <array>
#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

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

void writeSurface(
    const surfaceBodies& bodies, const labelVector& cells, const fileName& folder)
{
    const boundBox& box = bodies.box();

    // snappyHexMesh looks no further than two cells beyond the box.
    const scalar side = cmptMax(box.span());
    const vector margin = vector::uniform(2 * side / cmptMax(cells));
    const boundBox reach(box.min() - margin, box.max() + margin);

    std::string vertices, faces;
    std::map<std::array<scalar, 3>, std::size_t> numbers;
    for (const surfaceBodies::body& one : bodies.all())
    {
        const List<point>& body = one.corners;
        for (label i = 0; i < body.size(); i += 3)
        {
            const SubList<point> triangle(body, 3, i);
            const boundBox bounds(triangle, false);
            if (bodies.sideOf(bounds) >= 0 || !bounds.overlaps(reach))
            {
                continue;
            }
            faces += 'f';
            for (const point& corner : triangle)
            {
                const point at = (corner - box.min()) / side;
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
    writeText(folder / "constant/triSurface/periodicSurface.obj", vertices + faces);
}

void writeBlockMeshDict(
    const surfaceCell& cell, const labelVector& cells, const fileName& folder)
{
    std::string text = foamHeader("dictionary", "blockMeshDict")
        + "// Written by surfaceToCell\n\nvertices\n(\n";
    const pointField corners(
        boundBox(point::zero, cell.box().span() / cmptMax(cell.box().span())).points());
    for (const point& corner : corners)
    {
        text += "    " + vectorText(corner) + '\n';
    }
    text += ");\n\nblocks (hex (0 1 2 3 4 5 6 7) " + dimsText(cells)
        + " simpleGrading (1 1 1));\n\nboundary\n(\n";
    const char* const names[] = {"xMin", "xMax", "yMin", "yMax", "zMin", "zMax"};
    const char* const faces[] = {"0 4 7 3", "1 2 6 5", "0 1 5 4",
                                 "3 7 6 2", "0 3 2 1", "4 5 6 7"};
    const char* const ends[] = {"inlet", "outlet"};
    for (label side = 0; side < 6; ++side)
    {
        const word& kind = cell.kinds[side / 2];
        text += std::string("    ")
            + (kind == "inletOutlet" ? ends[side % 2] : names[side]) + " { type "
            + (kind == "periodic"
                   ? std::string("cyclic; neighbourPatch ") + names[side ^ 1]
                   : kind == "mirror" ? "symmetryPlane"
                   : kind == "wall"   ? "wall"
                                      : "patch")
            + "; faces ((" + faces[side] + ")); }\n";
    }
    writeText(folder / "system/blockMeshDict", text + ");\n");
}

void writeSettings(
    const surfaceCell& cell, const UList<point>& locations, const label refinement,
    const fileName& folder)
{
    std::string places = locations.size() == 1
        ? "locationInMesh " + vectorText(locations[0])
        : "locationsInMesh (";
    for (label i = 0; locations.size() > 1 && i < locations.size(); ++i)
    {
        places += '(' + vectorText(locations[i]) + " none)"
            + (i + 1 == locations.size() ? ")" : " ");
    }
    const std::string level = std::to_string(refinement);
    const scalar size = cell.scale * cmptMax(cell.box().span());
    writeText(
        folder / "system/surfaceCellSettings",
        foamHeader("dictionary", "surfaceCellSettings")
            + "// Written by surfaceToCell, for snappyHexMeshDict. The mesh is made at "
              "unit\n// size, which suits its tolerances, and is then scaled.\n\n"
            + "pores { " + places + "; }\nsurfaceLevel (" + level + ' ' + level + ");\n"
            + "meshOffset " + vectorText(cell.box().min() / cmptMax(cell.box().span()))
            + ";\nmeshScale " + asText(size, 15) + ";\n");
    writeText(
        folder / "constant/cellProperties",
        foamHeader("dictionary", "cellProperties") + "cellSize "
            + vectorText(cell.scale * cell.box().span()) + ";\n");
}

//- Make those pores of a sample solid that do not lead through it
void dropClosedPores(const surfaceCell& cell, voxelGrid<std::uint8_t>& solid)
{
    // An image has one kind of side. It is unfolded at its mirror planes, or gets a
    // layer of solid for its walls, to be periodic.
    const bool periodic = cell.kinds.found("periodic");
    labelVector dims(solid.dims);
    for (direction axis = 0; axis < 3; ++axis)
    {
        dims[axis] += cell.kinds[axis] == "wall"         ? 1
            : periodic && cell.kinds[axis] != "periodic" ? dims[axis]
                                                         : 0;
    }
    voxelGrid<std::uint8_t> whole(dims, 1);
    forEachVoxel(
        dims,
        [&](const labelVector& at)
        {
            labelVector from(at);
            for (direction axis = 0; axis < 3; ++axis)
            {
                if (at[axis] >= solid.dims[axis] && cell.kinds[axis] == "wall")
                {
                    return;
                }
                from[axis] = min(at[axis], 2 * solid.dims[axis] - 1 - at[axis]);
            }
            whole(at) = solid(from);
        });
    const imageSlab slab(dims, periodic);
    voxelMask pores(slab);
    for (int z = 0; z < slab.nLayers; ++z)
    {
        pores.setLayer(z, &whole(labelVector(0, 0, z)), 0);
    }
    percolation(cell.file, pores)
        .closed.forEach(
            [&](const voxelPlace& at, voxelAddress)
            {
                if (at[0] < solid.dims[0] && at[1] < solid.dims[1]
                    && at[2] < solid.dims[2])
                {
                    solid(labelVector(at[0], at[1], at[2])) = 1;
                }
            });
}

} // namespace

void prepareMeshing(
    const surfaceCell& cell, const fileName& folder, const scalar nCells,
    const label refinement)
{
    const vector span = cell.box().span();
    const scalar spacing = cmptMax(span) / nCells, splits = std::exp2(refinement);

    // These rough needs of the mesher for each background cell, and of the sample for
    // each of its voxels, serve only to refuse an absurd 'cells' before any work is
    // done.
    const scalar labelsPerCell = 20, bytesPerCell = 1500, bytesPerVoxel = 24,
                 count = cmptProduct(span) / pow3(spacing);
    checkMemory(
        cell.dict.name(), "this many 'cells'",
        (bytesPerCell + bytesPerVoxel * pow3(splits)) * count, "Give fewer.");
    if (max(labelsPerCell, pow3(splits)) * count > labelMax)
    {
        refuse(cell.dict, "cells", "needs more labels than OpenFOAM has. Give fewer.");
    }
    labelVector cells;
    for (direction i = 0; i < 3; ++i)
    {
        cells[i] = max(label(std::lround(span[i] / spacing)), label(2));
    }

    // In serial, snappyHexMesh does not follow a pore through a cyclic patch. So each
    // piece of a pore within the box gets a location of its own, in the middle of one
    // of the finest cells.
    voxelGrid<std::uint8_t> solid(cell.sample(cells * label(splits)));
    dropClosedPores(cell, solid);
    DynamicList<point> locations;
    for (const labelVector& at : deepestVoxels(solid))
    {
        const vector place =
            cmptDivide(vector(at) + surfaceBodies::samplePlace(), vector(solid.dims));
        locations.append(cmptMultiply(place, span) / cmptMax(span));
    }
    writeSurface(cell.bodies(), cells, folder);
    writeBlockMeshDict(cell, cells, folder);
    writeSettings(cell, locations, refinement, folder);
    markForParaView(folder);
}

} // namespace twoScale
} // namespace Foam
