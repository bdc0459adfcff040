// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_crossSection_H
#define twoScale_crossSection_H

#include "wettability.H"

namespace Foam
{
namespace twoScale
{

/*
The section across a throat or a pore, and the capillary rules of a duct of that
shape. Lengths are in voxels. Pressures are given as curvatures, p_c / sigma.

Corners are those of the regular polygon, with any number n of sides above 2, that has
the section's area for its inscribed circle. That family runs from the slit through
the triangle and the square to the circle. In 2-D there are no corners.
*/
struct crossSection
{
    //- The radius of the inscribed circle
    double radius;

    //- The section's area; 0 in 2-D
    double area;

    //- The curvature at which a meniscus enters at zero contact angle. By Mayer, Stowe
    //  and Princen it is the least perimeter over area of any part of the section.
    double cheeger;

    //- The cosines of the contact angles, averaged round the perimeter
    wallCosines cosines;

    //- The curvature at which a meniscus moves along the duct, like a piston
    double entry(double cosine) const;

    //- The curvature at which the corners' menisci meet, (cos theta - sin theta tan
    //  beta) / r, where beta is a corner's half-angle. They never meet unless it is
    //  positive.
    double snapOff(double cosine) const;

    //- A meniscus at an angle has the radius r / cos theta, and reaches as far into a
    //  corner as an inscribed sphere of this share of r. It is 1 at zero angle.
    double cornerShare(double cosine) const;

    //- The flow rate for unit viscosity and pressure gradient, when one fluid fills it
    double conductance() const;

    //- The most water that the corners hold while it is narrower than a voxel: its
    //  share of the section, and the curvature of its menisci
    struct cornerWater
    {
        double share, curvature;
    };
    cornerWater inCorners() const;

    //- The area of the water in the corners, as far as that is narrower than a voxel
    double cornerArea(double curvature) const;

    //- The conductance of the water in the corners, as far as that water is narrower
    //  than a voxel. The stiffness runs from 0 for a free meniscus to 1 for one with no
    //  slip.
    double cornerConductance(double curvature, double stiffness) const;
};

} // namespace twoScale
} // namespace Foam

#endif
