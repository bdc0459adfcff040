// SPDX-License-Identifier: GPL-3.0-or-later

// The shapes that come with the suite. shapes.H shows their keywords.

#include "input.H"
#include "shapeModel.H"

#include "addToRunTimeSelectionTable.H"
#include "quaternion.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The region |x - centre| < radius [m]:
//      a { type sphere; centre (0 0 0); radius 0.3; }
struct sphereShape : shapeModel
{
    TypeNameNoDebug("sphere");
    using shapeModel::shapeModel;

    //- The direction along which the shape does not change, if there is one
    virtual vector axis() const { return vector::zero; }

    shapes region() const override
    {
        allow({"centre", "radius", "axis"});
        const scalar radius = readSize("radius");
        const vector along = axis();
        return {
            nearestImage(
                readVector(dict_, "centre", dimLength),
                [&](const vector& x) { return mag(x - along * (along & x)) - radius; }),
            radius};
    }
};
defineTypeName(sphereShape);
addToRunTimeSelectionTable(shapeModel, sphereShape, dictionary);

//- A circle in two dimensions, and in three a cylinder along 'axis' (z by default), in
//  metres:
//      a { type disc; centre (0 0 0); radius 0.3; }
struct discShape : sphereShape
{
    TypeNameNoDebug("disc");
    using sphereShape::sphereShape;

    vector axis() const override
    {
        return cell_.axes().size() == 3
            ? unit(dict_.getOrDefault("axis", vector(0, 0, 1)), "axis")
            : vector::zero;
    }
};
defineTypeName(discShape);
addToRunTimeSelectionTable(shapeModel, discShape, dictionary);

//- A sphere that is stretched to three half-axes [m], and then turned by 'angle'
//  [degrees] about 'axis'. Its distance is exact along the shortest half-axis:
//      a { type ellipsoid; centre (0 0 0); halfAxes (0.3 0.1 0.1); angle 20; }
struct ellipsoidShape : shapeModel
{
    TypeNameNoDebug("ellipsoid");
    using shapeModel::shapeModel;

    shapes region() const override
    {
        allow({"centre", "halfAxes", "angle", "axis"});
        vector halfAxes = readVector(dict_, "halfAxes", dimLength);
        const vector inMesh = cell_.inPlane(vector::one);
        for (direction i = 0; i < 3; ++i)
        {
            halfAxes[i] = inMesh[i] > 0 ? halfAxes[i] : GREAT;
        }
        const scalar shortest = cmptMin(halfAxes);
        if (shortest <= 0)
        {
            refuse(
                dict_, "halfAxes",
                "must be positive in each of the mesh's directions.");
        }

        const vector defaultAxis =
            cell_.axes().size() == 2 ? vector::one - inMesh : vector(0, 0, 1);
        const scalar angle =
            dict_.found("angle") ? degToRad(readNumber(dict_, "angle", dimless)) : 0;
        const tensor toShapeAxes =
            quaternion(unit(dict_.getOrDefault("axis", defaultAxis), "axis"), -angle)
                .R();
        return {
            nearestImage(
                readVector(dict_, "centre", dimLength),
                [&](const vector& x) {
                    return shortest * (mag(cmptDivide(toShapeAxes & x, halfAxes)) - 1);
                }),
            shortest};
    }
};
defineTypeName(ellipsoidShape);
addToRunTimeSelectionTable(shapeModel, ellipsoidShape, dictionary);

//- The region |(x - centre).normal| < thickness/2 [m]:
//      a { type slab; centre (0 0 0); normal (0 1 0); thickness 0.2; }
struct slabShape : shapeModel
{
    TypeNameNoDebug("slab");
    using shapeModel::shapeModel;

    vector readNormal() const
    {
        return unit(cell_.inPlane(readVector(dict_, "normal", dimless)), "normal");
    }

    scalarField distanceTo(const point& centre, const scalar half) const
    {
        const vector normal = readNormal();
        return nearestImage(
            centre, [&](const vector& x) { return mag(x & normal) - half; });
    }

    shapes region() const override
    {
        allow({"centre", "normal", "thickness"});
        const scalar half = readSize("thickness") / 2;
        return {distanceTo(readVector(dict_, "centre", dimLength), half), half};
    }
};
defineTypeName(slabShape);
addToRunTimeSelectionTable(shapeModel, slabShape, dictionary);

//- The region (x - point).normal < 0 [m]. Along a period it ends at the cell's face:
//      a { type halfSpace; point (0 0 0); normal (1 0 0); }
struct halfSpaceShape : slabShape
{
    TypeNameNoDebug("halfSpace");
    using slabShape::slabShape;

    shapes region() const override
    {
        allow({"point", "normal"});
        const point plane = readVector(dict_, "point", dimLength);
        const vector normal = readNormal();
        for (const vector& period : cell_.periods())
        {
            const scalar alignment = mag(period & normal) / mag(period);
            if (alignment > 1 - 1e-6)
            {
                // What repeats is the slab between the plane and the cell's face.
                const scalar depth =
                    ((plane - cell_.bounds().centre()) & normal) + mag(period) / 2;
                return {distanceTo(plane - 0.5 * depth * normal, depth / 2), GREAT};
            }
            if (alignment > 1e-6)
            {
                refuse(
                    dict_, "normal",
                    "is oblique to a periodic direction, so the half-space cannot "
                    "repeat. Use a slab.");
            }
        }
        return {scalarField((cell_.mesh().cellCentres() - plane) & normal), GREAT};
    }
};
defineTypeName(halfSpaceShape);
addToRunTimeSelectionTable(shapeModel, halfSpaceShape, dictionary);

//- The region that any of its own 'shapes' covers:
//      a { type union; shapes { ... } }
struct unionShape : shapeModel
{
    TypeNameNoDebug("union");
    using shapeModel::shapeModel;

    shapes region() const override
    {
        allow({word("shapes")});

        // The caller inverts this shape, as it does any other.
        dictionary members(dict_);
        members.remove("invert");
        return {members, cell_, adjustable_};
    }
};
defineTypeName(unionShape);
addToRunTimeSelectionTable(shapeModel, unionShape, dictionary);

} // namespace

} // namespace twoScale
} // namespace Foam
