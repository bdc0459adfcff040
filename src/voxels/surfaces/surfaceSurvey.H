// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceSurvey_H
#define twoScale_surfaceSurvey_H

#include "surfaceBodies.H"

namespace Foam
{
namespace twoScale
{

//- What straight lines along the axes meet in a box. They are sampled far more finely
//  than any mesh could be. Lengths are in the units of the file.
struct surfaceSurvey
{
    scalar porosity = 0;

    //- The share of the box in which solid bodies overlap
    scalar overlap = 0;

    //- The walls' area, as seen along each axis
    vector walls = Zero;

    //- The solid's share of each side, numbered 2 axis + end
    FixedList<scalar, 6> solidOnSide;

    //- The share of two opposite sides in which they differ, over that of unrelated
    //  sides
    vector mismatch = Zero;

    //- The length that the shortest tenth of the lines' passages through the solid stay
    //  below. It is the thickness of a sheet, and 0.9 times the radius of a fibre.
    scalar thickness = 0;

    surfaceSurvey(const surfaceBodies& bodies, bool solidInside);

    //- Whether no wall faces along an axis, so that all sections across it are alike
    bool isExtruded(const direction axis) const
    {
        return walls[axis] <= 1e-3 * cmptSum(walls);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
