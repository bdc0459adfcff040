// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellSides_H
#define twoScale_cellSides_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

//- The sides of a periodic cell, numbered 2 axis + end. A period's pair of sides takes
//  the axis that it faces most, however slanted it is. Its faces are known by their
//  translation, as a mesher may have moved their points out of the plane.
class cellSides
{
    const periodicCell& cell_;

    //- For each axis, the vector whose product with a point is its coordinate. Along a
    //  period that rises by 1 from one side to the other.
    FixedList<vector, 3> across_;
    Vector<bool> periodic_{false, false, false};

public:
    explicit cellSides(const periodicCell& cell);

    bool isPeriodic(const direction axis) const { return periodic_[axis]; }

    //- Whether all periods run along their axes
    bool areUpright() const;

    const vector& across(const direction axis) const { return across_[axis]; }

    scalar coordinate(const point& p, const direction axis) const
    {
        return p & across_[axis];
    }

    //- The period along an axis that a translation crosses: -1, 0 or 1
    label crossing(const vector& shift, const direction axis) const
    {
        return periodic_[axis] ? label(std::lround(coordinate(shift, axis))) : 0;
    }

    //- This rank's faces on a side, but for walls
    labelList facesOn(label side) const;
};

} // namespace twoScale
} // namespace Foam

#endif
