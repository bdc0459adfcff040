// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceFile.H"
#include "input.H"
#include "MeshedSurfaces.H"
#include "mergePoints.H"
#include "OSspecific.H"
#include "untrapped.H"

#include <array>
#include <fstream>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

//- OpenFOAM's name for the format. Many programs start a binary STL with "solid" too,
//  so its size must tell.
word formatOf(const fileName& file)
{
    word extension(lowerCase(file.ext()));
    std::string start(1000, ' ');
    start.resize(
        std::ifstream(file).read(&start[0], std::streamsize(start.size())).gcount());
    if (extension != "stl" || start.size() < 84)
    {
        return extension;
    }

    // A binary STL has an 80-byte title, a 4-byte count, and 50 bytes for each
    // triangle.
    double count = 0;
    for (const int place : {83, 82, 81, 80})
    {
        count = 256 * count + std::uint8_t(start[place]);
    }
    const double missing = 84 + 50 * count - double(fileSize(file));
    if (start.find('\0', 80) == std::string::npos && missing != 0)
    {
        checkEncoding(file);
        return extension;
    }
    if (missing > 0 || missing < -50)
    {
        checkEncoding(file);
        refuse(
            file,
            "is a binary STL that is truncated or damaged: its size is not that of its "
                + asText(count, 12) + " triangles. Export it again.");
    }
    return "stlb";
}

meshedSurface readFaces(const fileName& file)
{
    const untrapped quiet;
    const word format(formatOf(file));
    try
    {
        // Only triSurface's reader can be told that an STL is binary, and only this one
        // leaves an OBJ's indices untouched.
        if (format == "obj")
        {
            meshedSurface read(file, format);
            return read;
        }
        const triSurface surface(file, format);
        faceList faces(surface.size());
        forAll(faces, i)
        {
            faces[i] = face(surface[i]);
        }
        return meshedSurface(surface.points(), faces);
    }
    catch (const error& problem)
    {
        std::string cause = trimmed(problem.message()).substr(0, 200);
        std::replace_if(
            cause.begin(), cause.end(),
            [](const unsigned char c) { return std::isprint(c) == 0; }, ' ');
        refuse(file, "cannot be read as STL or OBJ (" + cause + "). Export it again.");
    }
}

//- Drop each second copy of a triangle that leaves its edges unpaired. Two bodies that
//  share a triangle keep one each.
triSurface withoutDoubles(const triSurface& surface)
{
    triFaceList kept(surface.size());
    label count = 0;
    std::set<std::array<label, 3>> seen;
    forAll(surface, i)
    {
        const labelList& edges = surface.faceEdges()[i];
        std::array<label, 3> corners{{surface[i][0], surface[i][1], surface[i][2]}};
        std::sort(corners.begin(), corners.end());
        const bool unpaired = std::all_of(
            edges.begin(), edges.end(),
            [&](const label edge)
            { return surface.edgeFaces()[edge].size() % 2 != 0; });
        if (!unpaired || seen.insert(corners).second)
        {
            kept[count++] = surface[i];
        }
    }
    kept.resize(count);
    return {kept, surface.points()};
}

} // namespace

triSurface readSurface(const fileName& file)
{
    const meshedSurface faces(readFaces(file));
    const pointField& points = faces.points();
    if (faces.surfFaces().empty() || points.empty())
    {
        refuse(file, "holds no triangles, or is truncated. Export it again.");
    }
    if (!std::all_of(
            points.begin(), points.end(),
            [](const point& p) { return std::isfinite(cmptSum(p)); }))
    {
        refuse(file, "has corners that are NaN or infinite. Export it again.");
    }

    // Corners are one if they lie within this share of the surface's size, which is a
    // few steps of single precision. mergePoints sorts them by their distance from the
    // origin, so that must not be the centre of a sphere.
    const scalar mergeShare = 3e-7;
    const boundBox bounds(points, false);
    labelList number;
    pointField merged(mergePoints(
        pointField(points - bounds.min() + bounds.mag() * vector(0.11, 0.37, 0.71)),
        mergeShare * bounds.mag(), false, number));
    UIndirectList<point>(merged, number) = points;

    DynamicList<triFace> triangles;
    for (const face& corners : faces.surfFaces())
    {
        if (corners.size() < 3 || min(corners) < 0 || max(corners) >= points.size())
        {
            refuse(
                file,
                "has a face whose corners are not counted from the first vertex. Give "
                "the file to meshToRelPerm, which converts it, or export it as STL.");
        }
        faceList parts(corners.nTriangles());
        label count = 0;
        corners.triangles(points, count, parts);
        for (const face& part : parts)
        {
            const triFace one(number[part[0]], number[part[1]], number[part[2]]);
            if (one[0] != one[1] && one[1] != one[2] && one[2] != one[0])
            {
                triangles.append(one);
            }
        }
    }
    if (triangles.empty())
    {
        refuse(file, "holds only collapsed triangles. Export it again.");
    }
    return withoutDoubles(triSurface(triangles, merged));
}

} // namespace twoScale
} // namespace Foam
