// SPDX-License-Identifier: GPL-3.0-or-later

#include "crossSection.H"

#include <algorithm>
#include <cmath>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The regular polygon with a given ratio of its area to its inscribed radius squared
struct polygon
{
    //- The corners' half-angle
    double beta;

    explicit polygon(const double relativeArea)
    {
        // This many bisections find the half-angle to about 1e-9.
        const int nBisections = 30;

        double low = 1e-6, high = M_PI / 2 - 1e-6;
        for (int i = 0; i < nBisections; ++i)
        {
            beta = (low + high) / 2;
            (area() > relativeArea ? low : high) = beta;
        }
    }

    double nCorners() const { return M_PI / (M_PI / 2 - beta); }
    double area() const { return nCorners() / std::tan(beta); }
};

//- The water that an arc of unit radius holds in a corner
struct corner
{
    //- The wetted length of each wall, the arc's length, and the water's area
    double wall = 0, arc = 0, area = 0;

    //- The diameter of the largest circle that fits into the water
    double width = 0;

    corner(const double beta, const double cosine)
    {
        const double turn = M_PI / 2 - std::acos(cosine) - beta;
        if (turn > 0)
        {
            wall = std::sin(turn) / std::sin(beta);
            arc = 2 * turn;
            area = std::max(cosine * wall - turn, 0.0);
            const double depth = wall * std::cos(beta) - 1 + std::cos(turn);
            width = 2 * depth * std::sin(beta) / (1 + std::sin(beta));
        }
    }
};

/*
A corner conducts k A^3 / P^2, where P is the perimeter that has no slip. These are k
for half-angles of 0 to 90 degrees, in steps of 15. The ends are exact: a thin wedge and
a thin cusp. Those at 30, 45 and 60 degrees are from finite elements at zero contact
angle (see docs/model.md), and the others lie between their neighbours.
*/
const double freeMeniscus[7] = {0.667, 0.758, 0.850, 0.951, 1.068, 1.177, 1.286};
const double stiffMeniscus[7] = {0.667, 0.845, 1.024, 1.122, 1.198, 1.242, 1.286};

//- Interpolate linearly in one of these tables
double atHalfAngle(const double (&table)[7], const double beta)
{
    const double steps = beta / (M_PI / 12);
    const int i = std::min(int(steps), 5);
    return table[i] + (steps - i) * (table[i + 1] - table[i]);
}

} // namespace

double crossSection::entry(const double cosine) const
{
    if (area == 0)
    {
        return cosine * cheeger;
    }

    // This bound keeps the polygon's area finite for a slit, whose excess is 0.
    const double leastExcess = 0.01;

    // The angle acts as in the polygon that has the same entry at zero angle. In a
    // polygon that entry is (1 + excess) / r, with excess = sqrt(pi r^2 / area).
    const double excess = std::min(std::max(cheeger * radius - 1, leastExcess), 1.0);
    const polygon equivalent(M_PI / (excess * excess));
    const double c = std::min(std::abs(cosine), 1.0);
    const double water =
        equivalent.nCorners() * corner(equivalent.beta, c).area / equivalent.area();
    const double factor = c + std::sqrt(std::max(c * c - water, 0.0));
    return std::copysign(cheeger * factor / (1 + excess), cosine);
}

double crossSection::snapOff(const double cosine) const
{
    const double sine = std::sqrt(std::max(1 - cosine * cosine, 0.0));
    return area == 0
        ? 0
        : (cosine - sine * std::tan(polygon(area / (radius * radius)).beta)) / radius;
}

double crossSection::cornerShare(const double cosine) const
{
    const double sine =
        area == 0 ? 0 : std::sin(polygon(area / (radius * radius)).beta);
    return std::max(1 - sine / cosine, 0.0) / (1 - sine);
}

double crossSection::conductance() const
{
    // One factor serves all shapes. The exact one is 1/8 for a circle, 0.141 for a
    // square and 0.15 for a triangle.
    const double shapeCoefficient = 0.14;
    return shapeCoefficient * area * radius * radius;
}

crossSection::cornerWater crossSection::inCorners() const
{
    const polygon shape(area / (radius * radius));
    const corner unit(shape.beta, std::min(cosines.drainage, 1.0));
    if (area == 0 || unit.area < 1e-9)
    {
        return {0, 1};
    }
    // The arc ends where the water is a voxel wide, or reaches the next corner's.
    const double curvature =
        std::max(unit.width, unit.wall * std::tan(shape.beta) / radius);
    return {shape.nCorners() * unit.area / (curvature * curvature * area), curvature};
}

double crossSection::cornerArea(const double curvature) const
{
    const cornerWater most = inCorners();
    return most.share * area
        * std::pow(most.curvature / std::max(curvature, most.curvature), 2);
}

double
crossSection::cornerConductance(const double curvature, const double stiffness) const
{
    const polygon shape(area / (radius * radius));
    const corner unit(shape.beta, std::min(cosines.drainage, 1.0));
    if (area == 0 || unit.area < 1e-9)
    {
        return 0;
    }

    const double arcRadius = 1 / std::max(curvature, inCorners().curvature);
    const double resistance = (1 - stiffness) * std::pow(2 * unit.wall, 2)
            / atHalfAngle(freeMeniscus, shape.beta)
        + stiffness * std::pow(2 * unit.wall + unit.arc, 2)
            / atHalfAngle(stiffMeniscus, shape.beta);
    return shape.nCorners() * std::pow(unit.area, 3) * std::pow(arcRadius, 4)
        / resistance;
}

} // namespace twoScale
} // namespace Foam
