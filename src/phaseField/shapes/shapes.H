// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_shapes_H
#define twoScale_shapes_H

#include "periodicCell.H"

namespace Foam
{
namespace twoScale
{

/*
The union of some shapes, as a signed distance that repeats with the cell.

    shapes
    {
        a { type sphere;    centre (0 0 0); radius 0.3; }
        b { type disc;      centre (0 0 0); radius 0.3; }   // along z in 3-D
        c { type ellipsoid; centre (0 0 0); halfAxes (0.3 0.1 0.1); angle 20; }
        d { type slab;      centre (0 0 0); normal (0 1 0); thickness 0.2; }
        e { type halfSpace; point (0 0 0);  normal (1 0 0); }  // points outwards
        f { type union;     shapes { ... } invert true; }      // a complement
    }

Lengths are in metres and angles in degrees. A library can add types: see shapeModel.H.
*/
struct shapes
{
    //- The signed distance at each cell's centre [m], negative inside
    scalarField distance;

    //- How far the surfaces can move inwards, and outwards, before a shape
    //  or a hole has shrunk to nothing
    scalar inwardReach = GREAT;
    scalar outwardReach = GREAT;

    //- Construct from the dictionary that holds 'shapes' and perhaps
    //  'invert'. Sizes may be absent if they will be adjusted.
    shapes(const dictionary& dict, const periodicCell& cell, bool adjustable);

    shapes(scalarField distance, const scalar inwardReach)
        : distance(std::move(distance)),
          inwardReach(inwardReach)
    {
    }

    shapes() = default;

private:
    void invertIfAsked(const dictionary& dict);
};

} // namespace twoScale
} // namespace Foam

#endif
