// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMesh.H"
#include "atomicFile.H"
#include "input.H"
#include "memoryLimit.H"
#include "DynamicList.H"
#include "pointField.H"
#include "tensor.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

struct voxelFace
{
    label cell;
    //- 0 to 5: xMin, xMax, ... zMax
    label side;
};

//- A mesh's faces in OpenFOAM's order
struct faceLists
{
    DynamicList<labelVector> cells;
    DynamicList<voxelFace> inner;
    DynamicList<label> neighbour;

    //- The faces of each patch: 0 to 5 are the sides, 6 the walls, 7 the empty faces,
    //  and 8 onwards the walls of each label
    List<DynamicList<voxelFace>> patches;

    //- The axis from the inlet to the outlet of a flood; -1 if there is no flood
    label openAxis;

    faceLists(const imageCase& image, const label axisOfFlood)
        : patches(8 + image.labels.size()),
          openAxis(axisOfFlood)
    {
        const bool periodic = image.slab().periodic;
        const voxelGrid<std::uint8_t> solid(image.readGrid("solid.raw")),
            labels(image.readGrid("labels.raw"));
        const bool byLabel = openAxis >= 0 && !labels.values.empty();
        const auto wallOf = [&](const labelVector& at)
        { return byLabel && labels(at) > 0 ? 7 + labels(at) : 6; };
        const labelVector& dims = image.slab().dims;
        voxelGrid<label> number(dims, -1);
        cells.reserve(label(image.nPores));
        forEachVoxel(
            dims,
            [&](const labelVector& at)
            {
                if (solid(at) == 0)
                {
                    number(at) = cells.size();
                    cells.append(at);
                }
            });
        forAll(cells, cell)
        {
            for (label side = 0; side < 6; ++side)
            {
                const direction axis = side / 2;
                labelVector to = cells[cell];
                to[axis] += side % 2 == 0 ? -1 : 1;
                const bool leaves = to[axis] < 0 || to[axis] == dims[axis];
                to[axis] = leaves ? (to[axis] + dims[axis]) % dims[axis] : to[axis];
                const label other = number(to);
                if (leaves || other < 0)
                {
                    patches
                        [dims[axis] == 1                           ? 7
                             : leaves && (!periodic || other >= 0) ? side
                                                                   : wallOf(to)]
                            .append(voxelFace{cell, side});
                }
                else if (other > cell)
                {
                    inner.append(voxelFace{cell, side});
                    neighbour.append(other);
                }
            }
        }
    }
};

word patchName(const label i, const faceLists& faces, const imageCase& image)
{
    const char* const names[] = {"xMin", "xMax", "yMin",  "yMax",
                                 "zMin", "zMax", "walls", "frontAndBack"};
    if (i / 2 == faces.openAxis)
    {
        return i % 2 == 0 ? "inlet" : "outlet";
    }
    return i < 8 ? word(names[i])
                 : word("mineral" + std::to_string(image.labels[i - 8]));
}

std::string describePatches(const faceLists& faces, const imageCase& image)
{
    std::string text;
    label count = 0;
    label start = faces.inner.size();
    forAll(faces.patches, i)
    {
        if (faces.patches[i].empty())
        {
            continue;
        }
        const std::string type = i == 7 ? "empty"
            : i / 2 == faces.openAxis   ? "patch"
            : i >= 6                    ? "wall;\n        inGroups 2(wall voxelWalls)"
            : image.slab().periodic ? std::string("cyclic;\n        neighbourPatch ")
                + patchName(i ^ 1, faces, image)
                                    : "symmetryPlane";
        text += std::string("    ") + patchName(i, faces, image)
            + "\n    {\n        type " + type + ";\n        nFaces "
            + std::to_string(faces.patches[i].size()) + ";\n        startFace "
            + std::to_string(start) + ";\n    }\n";
        start += faces.patches[i].size();
        ++count;
    }
    return foamHeader("polyBoundaryMesh", "boundary") + std::to_string(count) + "\n(\n"
        + text + ")\n";
}

//- Write the files points, faces, owner and neighbour. The origin is the first voxel's
//  corner, in voxels.
void writeFaces(
    const faceLists& faces, const imageCase& image, const point& origin,
    const fileName& folder)
{
    label nFaces = faces.inner.size();
    for (const auto& patch : faces.patches)
    {
        nFaces += patch.size();
    }

    voxelGrid<label> pointNumber(image.slab().dims + labelVector::one, -1);
    DynamicList<point> points;
    DynamicList<label> owner(nFaces), vertices(4 * nFaces);
    const auto add = [&](const UList<voxelFace>& group)
    {
        for (const voxelFace& face : group)
        {
            // The vertices run anticlockwise as seen from outside, and start from the
            // same corner on opposite sides, as cyclic patches require.
            const direction axis = face.side / 2;
            const label high = face.side % 2;
            labelVector corner = faces.cells[face.cell];
            corner[axis] += high;
            for (label k = 0; k < 4; ++k)
            {
                label& number = pointNumber(corner);
                if (number < 0)
                {
                    number = points.size();
                    points.append(
                        image.voxelSize
                        * (origin + point(corner.x(), corner.y(), corner.z())));
                }
                vertices.append(number);
                corner[(axis + (k % 2 == high ? 2 : 1)) % 3] += k < 2 ? 1 : -1;
            }
            owner.append(face.cell);
        }
    };
    add(faces.inner);
    std::for_each(faces.patches.begin(), faces.patches.end(), add);

    labelList offsets(nFaces + 1);
    forAll(offsets, face)
    {
        offsets[face] = 4 * face;
    }
    writeBinary(
        folder / "points", "vectorField", [&](Ostream& os) { os << points << nl; });
    writeBinary(
        folder / "faces", "faceCompactList",
        [&](Ostream& os) { os << offsets << nl << vertices << nl; });
    writeBinary(folder / "owner", "labelList", [&](Ostream& os) { os << owner << nl; });
    writeBinary(
        folder / "neighbour", "labelList",
        [&](Ostream& os) { os << faces.neighbour << nl; });
}

void checkMeshSize(const imageCase& image)
{
    // In rock a cell has about four faces of its own, with four vertices each, so the
    // list of vertices is the longest; five faces are allowed for. Memory goes to the
    // lists of faces and points for each cell, and to the grids of cell and point
    // numbers for each voxel.
    const double labelsPerCell = 20, bytesPerCell = 250, bytesPerVoxel = 8;
    const double cells = image.nPores;
    const std::string what = "a mesh of " + asText(cells, 15) + " cells";
    checkMemory(
        image.folder(), what,
        bytesPerCell * cells + bytesPerVoxel * voxelCount(image.slab().dims),
        "Use -noMesh, -crop or -coarsen.");
    if (std::max(labelsPerCell * cells, voxelCount(image.slab().dims)) > labelMax)
    {
        refuse(
            image.folder(),
            "is too large: " + what + " needs more labels than OpenFOAM's "
                + asText(labelMax, 3) + ". Use -noMesh, -crop or -coarsen.");
    }
}

} // namespace

void writeVoxelMesh(
    const imageCase& image, const fileName& folder, const label axisOfFlood,
    const label reservoir)
{
    checkMeshSize(image);
    const faceLists faces(image, axisOfFlood);
    const auto axis = direction(max(axisOfFlood, label(0)));
    writeFaces(faces, image, -scalar(reservoir) * tensor::I.row(axis), folder);
    writeText(folder / "boundary", describePatches(faces, image));
    if (axisOfFlood < 0)
    {
        return;
    }

    FixedList<DynamicList<label>, 3> zones;
    forAll(faces.cells, cell)
    {
        const label place = faces.cells[cell][axis];
        zones
            [place < reservoir                                 ? 0
                 : place < image.slab().dims[axis] - reservoir ? 1
                                                               : 2]
                .append(cell);
    }
    writeBinary(
        folder / "cellZones", "regIOobject",
        [&](Ostream& os)
        {
            const char* const names[] = {"inletReservoir", "sample", "outletReservoir"};
            os << "3\n(\n";
            forAll(zones, i)
            {
                os << names[i] << "\n{\n    type cellZone;\n";
                zones[i].writeEntry("cellLabels", os);
                os << "}\n";
            }
            os << ")\n";
        });
}

} // namespace twoScale
} // namespace Foam
