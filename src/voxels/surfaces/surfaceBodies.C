// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceBodies.H"
#include "input.H"
#include "OSspecific.H"
#include "triSurface.H"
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

triSurface readSurface(const fileName& file)
{
    const untrapped quiet;
    const word format(formatOf(file));
    triSurface surface;
    try
    {
        surface = triSurface(file, format);
    }
    catch (const error& problem)
    {
        std::string cause = trimmed(problem.message()).substr(0, 200);
        std::replace_if(
            cause.begin(), cause.end(),
            [](const unsigned char c) { return std::isprint(c) == 0; }, ' ');
        refuse(file, "cannot be read as STL or OBJ (" + cause + "). Export it again.");
    }
    if (surface.empty())
    {
        refuse(file, "holds no triangles, or is truncated. Export it again.");
    }
    return surface;
}

//- Whether a straight line enters a box, and does not only run along its sides
bool enters(const point& a, const point& b, const boundBox& box)
{
    // The box is shrunk by this share, so that an edge in one of its sides stays
    // outside although an STL file holds only single precision.
    const scalar marginShare = 1e-5;
    scalar from = 0, to = 1;
    for (direction i = 0; i < 3; ++i)
    {
        const scalar margin = marginShare * box.span()[i],
                     step = b[i] - a[i] + 1e-6 * margin;
        const scalar low = (box.min()[i] + margin - a[i]) / step,
                     high = (box.max()[i] - margin - a[i]) / step;
        from = max(from, min(low, high));
        to = min(to, max(low, high));
    }
    return from < to;
}

} // namespace

boundBox surfaceBodies::boundsOf(const fileName& file)
{
    return boundBox(readSurface(file).localPoints(), false);
}

surfaceBodies::surfaceBodies(const fileName& file, const boundBox& box)
    : file_(file),
      box_(box)
{
    triSurface surface(readSurface(file));
    labelList part;
    const label nParts = surface.markZones(boolList(surface.nEdges(), false), part);
    boolList open(nParts, false), misoriented(nParts, false);
    label nHoles = 0;
    forAll(surface.edges(), i)
    {
        const edge& line = surface.edges()[i];
        const labelList& faces = surface.edgeFaces()[i];

        // On a closed surface whose triangles all face one way, each edge is run
        // through equally often in both directions.
        label netDirection = 0;
        for (const label face : faces)
        {
            netDirection += surface.localFaces()[face].edgeDirection(line);
        }
        const bool inside = netDirection != 0
            && enters(surface.localPoints()[line[0]], surface.localPoints()[line[1]],
                      box);
        open[part[faces[0]]] = open[part[faces[0]]] || faces.size() % 2 != 0;
        misoriented[part[faces[0]]] = misoriented[part[faces[0]]] || inside;
        nHoles += inside && faces.size() % 2 != 0 ? 1 : 0;
    }
    if (nHoles > 0)
    {
        const boundBox bounds(surface.localPoints(), false);
        refuse(
            file,
            "is an open surface: " + std::to_string(nHoles)
                + " edges inside the box have a triangle on one side only. Close it, "
                  "or keep 'min' and 'max' within "
                + vectorText(bounds.min()) + " and " + vectorText(bounds.max())
                + " if it is cut there; surfaceCheck shows the holes.");
    }

    // The open parts share the last place.
    List<DynamicList<point>> corners(nParts + 1);
    scalarField volumes(nParts + 1, 0);
    forAll(surface, i)
    {
        if (open[part[i]] && misoriented[part[i]])
        {
            refuse(
                file,
                "is cut open by the box, and its triangles do not all face one way, so "
                "its inside is not known. Run surfaceOrient on it, or close it.");
        }
        const label place = open[part[i]] ? nParts : part[i];
        const triPointRef triangle(surface[i].tri(surface.points()));
        corners[place].append({triangle.a(), triangle.b(), triangle.c()});
        volumes[place] += (triangle.a() - corners[place][0])
            & ((triangle.b() - triangle.a()) ^ (triangle.c() - triangle.a())) / 6;
    }
    forAll(corners, i)
    {
        if (!corners[i].empty())
        {
            bodies_.append(body{
                List<point>(corners[i]), i == nParts ? VGREAT : volumes[i], i == nParts,
                false});
        }
    }
    if (bodies_.last().open)
    {
        Info
            << file.c_str()
            << " is open where the box cuts it. Its triangles are taken to face "
               "outwards; if the porosity comes out as its complement, change 'inside'."
            << endl;
    }
    std::stable_sort(
        bodies_.begin(), bodies_.end(),
        [](const body& a, const body& b) { return mag(a.volume) > mag(b.volume); });
}

// snappyHexMesh keeps cyclic patches matched only if both see the same solid.
void surfaceBodies::addImages()
{
    // Images that come within this share of the box's diagonal are kept too, so that a
    // body just inside one side has its image just outside the opposite one.
    const scalar reachMargin = 0.02;
    boundBox reach(box_);
    reach.inflate(reachMargin);

    // A body that spans more periods than these must be periodic by itself, and gets no
    // images. An open body may pass the box by rounding alone, whereas a closed grain
    // may be somewhat larger than the cell.
    const scalar maxOpenSpan = 1.001, maxClosedSpan = 1.5;

    // Two bodies are the same if their bounds agree when rounded to this many steps in
    // a period. The offset keeps round coordinates off the borders between steps.
    const scalar stepsPerPeriod = 1e4, roundingOffset = 0.123;

    const vector period = box_.span();
    DynamicList<body> all;
    std::set<std::array<long, 7>> seen;
    for (const body& one : bodies_)
    {
        const boundBox bounds(one.corners, false);
        const bool repeats = cmptMax(cmptDivide(bounds.span(), period))
            < (one.open ? maxOpenSpan : maxClosedSpan);
        forEachVoxel(
            labelVector::uniform(3),
            [&](const labelVector& at)
            {
                const vector shift =
                    cmptMultiply(vector(at.x() - 1, at.y() - 1, at.z() - 1), period);
                const boundBox moved(bounds.min() + shift, bounds.max() + shift);
                std::array<long, 7> key{{one.corners.size()}};
                for (direction i = 0; i < 6; ++i)
                {
                    key[i + 1] = std::lround(
                        stepsPerPeriod * (i < 3 ? moved.min() : moved.max())[i % 3]
                            / period[i % 3]
                        + roundingOffset);
                }
                // The file may hold the image already.
                if ((shift == vector::zero || (repeats && bounds.overlaps(box_)))
                    && moved.overlaps(reach) && seen.insert(key).second)
                {
                    all.append(body{
                        List<point>(pointField(pointField(one.corners) + shift)),
                        one.volume, one.open, shift != vector::zero});
                }
            });
    }
    bodies_.transfer(all);
}

} // namespace twoScale
} // namespace Foam
