// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceBodies.H"
#include "input.H"
#include "mergePoints.H"

#include <array>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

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

surfaceBodies::surfaceBodies(
    const fileName& file, const triSurface& surface, const boundBox& box)
    : box_(box)
{
    labelList part;
    const label nParts = surface.markZones(boolList(surface.nEdges(), false), part);
    boolList open(nParts, false), misoriented(nParts, false),
        oriented(nParts + 1, true);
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
        oriented[part[faces[0]]] = oriented[part[faces[0]]] && netDirection == 0;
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
                oriented[i], false});
        }
    }
    std::stable_sort(
        bodies_.begin(), bodies_.end(),
        [](const body& a, const body& b) { return mag(a.volume) > mag(b.volume); });
}

bool surfaceBodies::repeats(const body& one) const
{
    // A body that spans more periods than these must be periodic by itself. An open
    // body may pass the box by rounding alone, whereas a closed grain may be somewhat
    // larger than the cell.
    const scalar maxOpenSpan = 1.001, maxClosedSpan = 1.5;
    return cmptMax(cmptDivide(boundBox(one.corners, false).span(), box_.span()))
        < (one.open ? maxOpenSpan : maxClosedSpan);
}

std::array<long, 7> surfaceBodies::keyOf(const body& one, const vector& shift) const
{
    // The bounds are rounded to this many steps in a period. The offset keeps round
    // coordinates off the borders between steps.
    const scalar stepsPerPeriod = 1e4, roundingOffset = 0.123;
    const boundBox bounds(one.corners, false);
    std::array<long, 7> key{{one.corners.size()}};
    for (direction i = 0; i < 6; ++i)
    {
        key[i + 1] = std::lround(
            stepsPerPeriod * ((i < 3 ? bounds.min() : bounds.max()) + shift)[i % 3]
                / box_.span()[i % 3]
            + roundingOffset);
    }
    return key;
}

bool surfaceBodies::holdsOuterGrains() const
{
    // Grains count as one another's images if their centres agree within this share of
    // a period. A triangulation of its own moves each centre a little.
    const scalar tolerance = 2e-3;
    DynamicList<point> centres;
    for (const body& one : bodies_)
    {
        const boundBox bounds(one.corners, false);
        if (!one.open && repeats(one) && bounds.overlaps(box_))
        {
            centres.append(cmptDivide(bounds.centre() - box_.min(), box_.span()));
        }
    }
    pointField wrapped(centres);
    for (point& centre : wrapped)
    {
        for (scalar& x : centre)
        {
            x -= std::floor(x + 0.0123);
        }
    }
    labelList same;
    labelList copies(mergePoints(wrapped, tolerance, false, same), 0);
    for (const label i : same)
    {
        ++copies[i];
    }
    boundBox ofSingles;
    forAll(centres, i)
    {
        if (copies[same[i]] == 1)
        {
            ofSingles.add(centres[i]);
        }
    }
    return ofSingles.valid() && cmptMax(ofSingles.span()) > 1 + tolerance;
}

label surfaceBodies::sideOf(const boundBox& triangle) const
{
    // This share of the box allows for an STL file's single precision.
    const scalar tolerance = 1e-5;
    for (label side = 0; side < 6; ++side)
    {
        const direction axis = side / 2;
        const scalar end = (side % 2 == 0 ? box_.min() : box_.max())[axis];
        if (max(mag(triangle.min()[axis] - end), mag(triangle.max()[axis] - end))
            < tolerance * box_.span()[axis])
        {
            return side;
        }
    }
    return -1;
}

// snappyHexMesh keeps cyclic patches matched only if both see the same solid.
void surfaceBodies::addImages(const Vector<bool>& periodic)
{
    // Images that come within this share of the box's diagonal are kept too, so that a
    // body just inside one side has its image just outside the opposite one.
    const scalar reachMargin = 0.02;
    boundBox reach(box_);
    reach.inflate(reachMargin);

    const vector period =
        cmptMultiply(box_.span(), vector(periodic.x(), periodic.y(), periodic.z()));
    DynamicList<body> all;
    std::set<std::array<long, 7>> seen;
    for (const body& one : bodies_)
    {
        const boundBox bounds(one.corners, false);
        const bool hasImages = repeats(one) && bounds.overlaps(box_);
        forEachVoxel(
            labelVector::uniform(3),
            [&](const labelVector& at)
            {
                const vector shift =
                    cmptMultiply(vector(at.x() - 1, at.y() - 1, at.z() - 1), period);

                // The file may hold the image already.
                if ((shift == vector::zero || hasImages)
                    && boundBox(bounds.min() + shift, bounds.max() + shift)
                           .overlaps(reach)
                    && seen.insert(keyOf(one, shift)).second)
                {
                    all.append(body{
                        List<point>(pointField(pointField(one.corners) + shift)),
                        one.volume, one.open, one.oriented, shift != vector::zero});
                }
            });
    }
    bodies_.transfer(all);
}

} // namespace twoScale
} // namespace Foam
