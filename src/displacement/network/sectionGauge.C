// SPDX-License-Identifier: GPL-3.0-or-later

#include "sectionGauge.H"
#include "symmTensor.H"
#include "vector2D.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A section ends where the gaps in its walls are narrowest, as they then lead into
//  other pores. The voxels' steps alone can vary a gap by the factor roughness. A gap
//  that has grown by the factor widening has truly widened.
const double roughness = 1.05, widening = 1.3;

//- The length, in inscribed radii, of the rays that only compare planes or chords.
//  Longer ones would cost more, and see further into other pores.
const double roughReach = 4;

//- A wall within this many inscribed radii of the centre counts as near.
const int nearWallRadii = 2;

//- Rays from one place, in one plane
class fan
{
    const smoothImage& pores_;
    vector centre_, normal_, first_, second_;

    //- The inscribed radius, and the longest ray in such radii
    double radius_, longest_;

    //- Extend the outline from one ray's end to the next, with more rays between them
    //  if those ends lie far apart
    void refine(
        const double angle, const double span, const vector2D& from, const vector2D& to,
        const int depth, std::vector<vector2D>& outline) const
    {
        // Two rays' ends may lie as far apart as the shorter ray's length over these
        // divisions, or as the finest chord in voxels. More divisions cost more rays.
        const int nearDivisions = 8, farDivisions = 4;
        const double finestChord = 0.75;

        const double nearer = std::min(mag(from), mag(to));
        const int divisions =
            nearer < nearWallRadii * radius_ ? nearDivisions : farDivisions;
        if (depth > 0 && mag(to - from) > std::max(nearer / divisions, finestChord)
            && nearer < 0.99 * longest_ * radius_)
        {
            const vector2D middle = hit(angle + span / 2, longest_);
            refine(angle, span / 2, from, middle, depth - 1, outline);
            refine(angle + span / 2, span / 2, middle, to, depth - 1, outline);
            return;
        }
        outline.push_back(to);
    }

public:
    fan(const smoothImage& pores, const vector& centre, const vector& normal,
        const double radius, const double longest)
        : pores_(pores),
          centre_(centre),
          radius_(radius),
          longest_(longest)
    {
        turnTo(normal);
    }

    void turnTo(const vector& normal)
    {
        normal_ = normal / mag(normal);
        first_ = normal_ ^ (mag(normal_.x()) < 0.7 ? vector(1, 0, 0) : vector(0, 1, 0));
        first_ /= mag(first_);
        second_ = normal_ ^ first_;
    }

    const vector& normal() const { return normal_; }

    //- The place in the image of a point in the plane
    vector placeOf(const vector2D& p) const
    {
        return centre_ + p.x() * first_ + p.y() * second_;
    }

    //- The point in the plane at which a ray meets the wall, or has run for its reach,
    //  in inscribed radii
    vector2D hit(const double angle, const double reach) const
    {
        // The inscribed sphere holds no wall, so a ray starts this many voxels inside
        // its surface. The margin allows for a centre that is off the sphere's own.
        const int startMargin = 3;

        const vector2D along(std::cos(angle), std::sin(angle));
        return along
            * pores_.ray(
                centre_, placeOf(along) - centre_, std::max(radius_ - startMargin, 0.0),
                reach * radius_);
    }

    //- A rough area, to compare planes by. The moments of the nearest walls' normals
    //  are added if asked for.
    double roughArea(const int nRays, symmTensor* moments = nullptr) const
    {
        double area = 0;
        for (int i = 0; i < nRays; ++i)
        {
            const vector2D end = hit(2 * M_PI * (i + 0.5) / nRays, roughReach);
            area += M_PI * magSqr(end) / nRays;
            if (moments != nullptr && mag(end) < nearWallRadii * radius_)
            {
                *moments += sqr(pores_.normal(placeOf(end))) / nRays;
            }
        }
        return area;
    }

    //- The ends of rays all round, with more of them where the wall is far or hidden
    std::vector<vector2D> outline() const
    {
        // The number of evenly spread rays, and how often the angle between two of them
        // may be halved. Both trade time against the detail of the corners.
        const int nRays = 32, nHalvings = 3;

        const double span = 2 * M_PI / nRays;
        const vector2D start = hit(0, longest_);
        std::vector<vector2D> ends;
        for (int i = 0; i < nRays; ++i)
        {
            refine(
                i * span, span, i == 0 ? start : vector2D(ends.back()),
                i == nRays - 1 ? start : hit((i + 1) * span, longest_), nHalvings,
                ends);
        }
        return ends;
    }
};

//- Of the planes normal to the lattice's 13 directions, take the one with the least
//  area. Then turn it until it is perpendicular to the walls.
void turnToNarrowest(fan& rays)
{
    // The numbers of rays for each direction and each turn, and of turns, trade time
    // against the accuracy of the plane.
    const int nSearchRays = 12, nTurnRays = 24, nTurns = 3;

    // A turn is undone if the area grows by more than this factor. A smaller growth may
    // come from the voxels' steps alone.
    const double allowedGrowth = 1.05;

    // This addition to the moments keeps the plane as it is where the walls leave it
    // free, as in a slit. A larger one would shorten every turn.
    const double regularisation = 0.02;

    vector best(Zero);
    double least = VGREAT;
    for (int i = 14; i < 27; ++i)
    {
        const vector normal(i % 3 - 1, int(i / 3) % 3 - 1, int(i / 9) - 1);
        rays.turnTo(normal);
        const double area = rays.roughArea(nSearchRays);
        best = area < least ? normal : best;
        least = std::min(area, least);
    }

    rays.turnTo(best);
    least = VGREAT;
    for (int i = 0; i < nTurns; ++i)
    {
        // Inverse iteration on the moments of the walls' normals finds the direction
        // that runs along the walls.
        symmTensor moments(regularisation * symmTensor::I);
        const double area =
            rays.roughArea(nTurnRays, i < nTurns - 1 ? &moments : nullptr);
        if (area > allowedGrowth * least)
        {
            break;
        }
        best = rays.normal();
        least = std::min(area, least);
        rays.turnTo(inv(moments) & best);
    }
    rays.turnTo(best);
}

//- In a short throat the walls do not determine the plane. So tilt the plane for as
//  long as that narrows the section, and return its normal.
vector narrowerNormal(fan rays)
{
    // The tangent of each tilt in turn, and the rays for each trial. More of either
    // would find the plane better, and take longer.
    const double tilts[] = {0.4, 0.4, 0.2};
    const int nRays = 16;

    vector best = rays.normal();
    double least = rays.roughArea(nRays);
    for (const double tilt : tilts)
    {
        rays.turnTo(best);
        const fan from(rays);
        for (const vector2D& way :
             {vector2D(1, 0), vector2D(0, 1), vector2D(-1, 0), vector2D(0, -1)})
        {
            rays.turnTo(from.normal() + from.placeOf(tilt * way) - from.placeOf(Zero));
            const double area = rays.roughArea(nRays);
            best = area < least ? rays.normal() : best;
            least = std::min(area, least);
        }
    }
    return best;
}

//- Centre an outline on its largest circle, within a voxel. Returns the radius.
double centreOnCircle(std::vector<vector2D>& outline)
{
    const auto clearance = [&](const vector2D& centre)
    {
        double least = VGREAT;
        for (const vector2D& p : outline)
        {
            least = std::min(least, magSqr(p - centre));
        }
        return least;
    };

    // The steps of a pattern search, in voxels. Their sum bounds how far the centre
    // moves along each axis, and the last sets its accuracy.
    const double searchSteps[] = {0.35, 0.25, 0.15, 0.08, 0.04, 0.02};

    vector2D centre(Zero);
    double best = clearance(centre);
    for (const double step : searchSteps)
    {
        const vector2D from = centre;
        for (int i = 0; i < 9; ++i)
        {
            const vector2D trial = from + step * vector2D(i % 3 - 1, int(i / 3) - 1);
            const double found = clearance(trial);
            centre = found > best ? trial : centre;
            best = std::max(found, best);
        }
    }
    for (vector2D& p : outline)
    {
        p -= centre;
    }
    return std::sqrt(best);
}

double cross(const vector2D& a, const vector2D& b)
{
    return a.x() * b.y() - a.y() * b.x();
}

//- The part of an outline that lies within a circle
struct clipped
{
    double area = 0, perimeter = 0;

    //- The length of the circle's arcs that bound it, where the outline has no wall
    //  within the circle
    double gaps = 0;

    //- The limit is the circle's radius. The perimeter is taken in chords of at least
    //  the given length, to skip the voxels' steps.
    clipped(
        const std::vector<vector2D>& outline, const double limit, const double chord)
    {
        vector2D corner = outline.back() * std::min(limit / mag(outline.back()), 1.0);
        vector2D last = outline.back();
        double lastLength = mag(last);
        for (const vector2D& next : outline)
        {
            const double length = mag(next);
            const vector2D a = last * std::min(limit / lastLength, 1.0);
            const vector2D b = next * std::min(limit / length, 1.0);
            area += cross(a, b) / 2;
            if (mag(b - corner) > chord || &next == &outline.back())
            {
                perimeter += mag(b - corner);
                corner = b;
            }

            // Along a straight wall, 1/length is nearly linear in the angle.
            const double far = std::max(length, lastLength);
            const double near = std::min(length, lastLength);
            const double outside = near >= limit ? 1
                : far <= limit                   ? 0
                               : (1 / limit - 1 / far) / (1 / near - 1 / far);
            gaps += outside * limit * cross(last, next) / (length * lastLength);
            last = next;
            lastLength = length;
        }
    }
};

//- The voxels' steps give a circle false corners, and a radius that is too small. So a
//  section that is a circle to within half a voxel is taken for one, unless it could be
//  a square. And a compact section is made no harder to enter than its inscribed
//  sphere, whose radius is the second argument.
crossSection rounded(crossSection section, const double sphere)
{
    // The area over the inscribed radius squared is pi for a circle, 4 for a square and
    // 5.2 for a triangle. The two bounds lie between these. The tolerance is in voxels.
    const double roundArea = 3.75, compactArea = 4.5;
    const double radiusTolerance = 0.5;

    const double equivalentRadius = std::sqrt(section.area / M_PI);
    const double relativeArea = section.area / sqr(section.radius);
    section.cheeger =
        std::min(section.cheeger, relativeArea < compactArea ? 2 / sphere : VGREAT);
    if (relativeArea < roundArea && equivalentRadius - section.radius < radiusTolerance)
    {
        section.radius = 2 / section.cheeger;
        section.area = M_PI * sqr(section.radius);
    }
    return section;
}

//- The layers that rays can reach. They start up to two radii along a throat, and each
//  of its sections moves their centre by up to a voxel.
int marginFor(const double reach, const double widest)
{
    return int((reach + 2) * widest) + 12;
}

wallCosines over(const wallCosines& sum, const double weight)
{
    return {sum.drainage / weight, sum.touched / weight, sum.untouched / weight};
}

} // namespace

sectionGauge::sectionGauge(
    const voxelMask& pores, const ownFrame& frame, const wettability& walls,
    const double reach, const double widest)
    : walls_(walls),
      reach_(reach),
      pores_(pores, frame, marginFor(reach, widest))
{
    for (const wettability::mineral& mineral : walls.minerals)
    {
        minerals_.emplace_back(
            new smoothImage(mineral.voxels, frame, marginFor(reach, widest)));
    }
}

void sectionGauge::addWall(
    const vector& place, const double weight, wallCosines& sum) const
{
    const auto add = [&](const double share, const wallCosines& cosines)
    {
        sum.drainage += weight * share * cosines.drainage;
        sum.touched += weight * share * cosines.touched;
        sum.untouched += weight * share * cosines.untouched;
    };

    // With less solid than this, as at the end of a ray that met no wall, the minerals'
    // shares mean nothing.
    const double leastSolid = 0.01;

    const double solid = 1 - pores_(place);
    double rest = 1;
    for (std::size_t i = 0; i < minerals_.size() && solid > leastSolid; ++i)
    {
        const double share = (*minerals_[i])(place) / solid;
        add(share, walls_.minerals[i].cosines);
        rest -= share;
    }
    add(rest, walls_.rest);
}

//- In 2-D the section is the shortest chord through the centre.
crossSection sectionGauge::inPlane(const vector& centre, const double radius) const
{
    // The number of directions tried trades time against the accuracy of the width.
    const int nChords = 32;

    const fan rays(pores_, centre, vector(0, 1, 0), radius, reach_);
    vector2D ends[2] = {vector2D(GREAT, 0), vector2D(0, 0)};
    for (int i = 0; i < nChords; ++i)
    {
        const vector2D ahead = rays.hit(M_PI * i / nChords, roughReach);
        const vector2D back = rays.hit(M_PI * (i + nChords) / nChords, roughReach);
        if (mag(ahead - back) < mag(ends[0] - ends[1]))
        {
            ends[0] = ahead;
            ends[1] = back;
        }
    }
    const double half = std::min(mag(ends[0] - ends[1]) / 2, radius);
    crossSection section{half, 0, 1 / half, {}};
    addWall(rays.placeOf(ends[0]), 0.5, section.cosines);
    addWall(rays.placeOf(ends[1]), 0.5, section.cosines);
    return section;
}

crossSection
sectionGauge::across(vector& centre, const vector& normal, const double radius) const
{
    const fan rays(pores_, centre, normal, radius, reach_);
    std::vector<vector2D> outline(rays.outline());

    // Each wall counts by the angle under which it is seen.
    crossSection section{0, 0, VGREAT, walls_.rest};
    wallCosines sum{};
    double angles = 0;
    for (std::size_t i = 0; i < outline.size() && !minerals_.empty(); ++i)
    {
        const vector2D& next = outline[(i + 1) % outline.size()];
        const double angle = cross(outline[i], next) / (mag(outline[i]) * mag(next));
        addWall(rays.placeOf(next), angle, sum);
        angles += angle;
        section.cosines = over(sum, angles);
    }

    const vector2D first = outline[0];
    section.radius = centreOnCircle(outline);
    centre = rays.placeOf(first - outline[0]);

    // The outline is clipped to ever larger circles, until its gaps close or widen. A
    // smaller growth would find the narrowest gaps better, and take longer.
    const double circleGrowth = 1.1;

    // The perimeter's chords must skip the voxels' steps, but not cut off corners. The
    // longest is in voxels.
    const int chordsPerRadius = 3;
    const double longestChord = 2.0;

    double narrowest = VGREAT;
    for (int step = 0; narrowest > 0; ++step)
    {
        const clipped part(
            outline, section.radius * std::pow(circleGrowth, step),
            std::min(section.radius / chordsPerRadius, longestChord));
        if (part.gaps > widening * narrowest)
        {
            break;
        }
        narrowest = std::min(part.gaps, narrowest);
        if (part.gaps <= roughness * narrowest)
        {
            section.area = part.area;
            section.cheeger = std::min(part.perimeter / part.area, section.cheeger);
        }
    }
    return section;
}

crossSection sectionGauge::operator()(
    const voxelPlace& centre, const double radius, const bool throat) const
{
    const vector place(centre[0], centre[1], centre[2]);
    if (pores_.isFlat())
    {
        return inPlane(place, radius);
    }
    fan rays(pores_, place, vector(1, 0, 0), radius, reach_);
    turnToNarrowest(rays);

    // A throat is followed both ways, in steps of this share of its radius. More steps
    // would find the highest entry of a longer throat, and take longer.
    const double stepLength = 0.5;
    const int nSteps = 4;

    // The way is lost where the smoothed image is less than this fraction pore, or
    // where the section's radius has shrunk by this ratio. The throat has ended where
    // its entry has fallen by this ratio. Values nearer 1 would stop at the voxels'
    // steps.
    const double leastPoreFraction = 0.9, leastRadiusRatio = 0.8;
    const double leastEntryRatio = 0.85;

    vector middle = place;
    crossSection hardest = across(middle, rays.normal(), radius);
    if (throat)
    {
        const vector normal = narrowerNormal(rays);
        vector at = place;
        const crossSection tilted = across(at, normal, radius);
        if (roughness * tilted.area < hardest.area)
        {
            rays.turnTo(normal);
            hardest = tilted;
            middle = at;
        }
    }
    for (const double step : {-stepLength, stepLength})
    {
        // Follow the throat's middle, until it widens or the way is lost.
        vector at = middle;
        for (int i = 0; throat && i < nSteps; ++i)
        {
            at += step * radius * rays.normal();
            if (pores_(at) < leastPoreFraction)
            {
                break;
            }
            const crossSection section = across(at, rays.normal(), radius / 2);
            if (section.radius < leastRadiusRatio * hardest.radius
                || section.cheeger < leastEntryRatio * hardest.cheeger)
            {
                break;
            }
            hardest.cheeger = std::max(hardest.cheeger, section.cheeger);
        }
    }
    return rounded(hardest, radius);
}

} // namespace twoScale
} // namespace Foam
