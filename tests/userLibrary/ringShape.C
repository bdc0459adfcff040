// SPDX-License-Identifier: GPL-3.0-or-later

// How a library of your own adds a shape. Build it with wmake in this folder, and name
// it in controlDict: libs ("/path/to/libringShape.so");

#include "input.H"
#include "shapeModel.H"

#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

/*
The points within half a thickness of a circle, or of a sphere in three dimensions.

    film { type ring; centre (0 0 0); radius 3e-5; thickness 1e-5; }    // m
*/
struct ringShape : shapeModel
{
    TypeNameNoDebug("ring");
    using shapeModel::shapeModel;

    shapes region() const override
    {
        allow({"centre", "radius", "thickness"});
        const scalar radius = readPositive(dict_, "radius", dimLength);
        const scalar half = readSize("thickness") / 2;
        const auto distance = [&](const vector& x)
        { return mag(mag(x) - radius) - half; };
        return {nearestImage(readVector(dict_, "centre", dimLength), distance), half};
    }
};

defineTypeName(ringShape);
addToRunTimeSelectionTable(shapeModel, ringShape, dictionary);

} // namespace twoScale
} // namespace Foam
