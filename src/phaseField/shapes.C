// SPDX-License-Identifier: GPL-3.0-or-later

#include "shapes.H"
#include "input.H"
#include "quaternion.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

vector unit(const vector& v, const dictionary& dict, const word& keyword)
{
    if (mag(v) < ROOTVSMALL)
    {
        refuse(
            dict, keyword,
            "has no length in the mesh's directions. Give a direction such as (1 0 "
            "0).");
    }
    return v / mag(v);
}

//- The least of a distance over the periodic images of a centre
template<class Distance>
tmp<scalarField>
nearestImage(const periodicCell& cell, const point& centre, const Distance& distance)
{
    DynamicList<vector> images(1, vector::zero);
    for (const vector& period : cell.periods())
    {
        for (const vector& image : List<vector>(images))
        {
            images.append(image + period);
            images.append(image - period);
        }
    }
    const vectorField& centres = cell.mesh().cellCentres();
    tmp<scalarField> result(new scalarField(centres.size(), GREAT));
    scalarField& least = result.ref();
    forAll(centres, i)
    {
        const vector offset = cell.wrapped(cell.inPlane(centres[i] - centre));
        for (const vector& image : images)
        {
            least[i] = min(least[i], distance(offset + image));
        }
    }
    return result;
}

tmp<scalarField> slab(
    const periodicCell& cell, const point& centre, const vector& normal,
    const scalar half)
{
    return nearestImage(
        cell, centre, [&](const vector& x) { return mag(x & normal) - half; });
}

tmp<scalarField> halfSpace(const dictionary& dict, const periodicCell& cell)
{
    const point plane = readVector(dict, "point", dimLength);
    const vector normal =
        unit(cell.inPlane(readVector(dict, "normal", dimless)), dict, "normal");
    for (const vector& period : cell.periods())
    {
        const scalar alignment = mag(period & normal) / mag(period);
        if (alignment > 1 - 1e-6)
        {
            // What repeats is the slab between the plane and the cell's face.
            const scalar depth =
                ((plane - cell.bounds().centre()) & normal) + mag(period) / 2;
            return slab(cell, plane - 0.5 * depth * normal, normal, depth / 2);
        }
        if (alignment > 1e-6)
        {
            refuse(
                dict, "normal",
                "is oblique to a periodic direction, so the half-space cannot repeat. "
                "Use a slab.");
        }
    }
    return (cell.mesh().cellCentres() - plane) & normal;
}

tmp<scalarField>
ellipsoid(const dictionary& dict, const periodicCell& cell, scalar& shortest)
{
    vector halfAxes = readVector(dict, "halfAxes", dimLength);
    const vector inMesh = cell.inPlane(vector::one);
    for (direction i = 0; i < 3; ++i)
    {
        halfAxes[i] = inMesh[i] > 0 ? halfAxes[i] : GREAT;
    }
    shortest = cmptMin(halfAxes);
    if (shortest <= 0)
    {
        refuse(dict, "halfAxes", "must be positive in each of the mesh's directions.");
    }
    const vector pole =
        cell.axes().size() == 2 ? vector::one - inMesh : vector(0, 0, 1);
    const scalar angle =
        dict.found("angle") ? degToRad(readNumber(dict, "angle", dimless)) : 0;
    const tensor back =
        quaternion(unit(dict.getOrDefault("axis", pole), dict, "axis"), -angle).R();
    return nearestImage(
        cell, readVector(dict, "centre", dimLength),
        [&](const vector& x)
        { return shortest * (mag(cmptDivide(back & x, halfAxes)) - 1); });
}

} // namespace

shapes
shapes::single(const dictionary& dict, const periodicCell& cell, const bool adjustable)
{
    const word type = readChoice(
        dict, "type", {"disc", "sphere", "ellipsoid", "slab", "halfSpace", "union"});
    const auto allow = [&](wordList keywords)
    {
        keywords.append(wordList({"type", "invert"}));
        checkKeywords(dict, keywords);
    };
    const auto size = [&](const word& keyword)
    {
        return adjustable && !dict.found(keyword)
            ? 0
            : readNonNegative(dict, keyword, dimLength);
    };

    if (type == "union")
    {
        allow({"shapes"});
        return {dict, cell, adjustable};
    }

    shapes one;
    if (type == "ellipsoid")
    {
        allow({"centre", "halfAxes", "angle", "axis"});
        one.distance = ellipsoid(dict, cell, one.inwardReach);
    }
    else if (type == "slab")
    {
        allow({"centre", "normal", "thickness"});
        one.inwardReach = size("thickness") / 2;
        const vector normal =
            unit(cell.inPlane(readVector(dict, "normal", dimless)), dict, "normal");
        one.distance =
            slab(cell, readVector(dict, "centre", dimLength), normal, one.inwardReach);
    }
    else if (type == "halfSpace")
    {
        allow({"point", "normal"});
        one.distance = halfSpace(dict, cell);
    }
    else
    {
        allow({"centre", "radius", "axis"});
        const scalar radius = one.inwardReach = size("radius");
        const bool cylinder = type == "disc" && cell.axes().size() == 3;
        const vector axis = cylinder
            ? unit(dict.getOrDefault("axis", vector(0, 0, 1)), dict, "axis")
            : vector::zero;
        one.distance = nearestImage(
            cell, readVector(dict, "centre", dimLength),
            [&](const vector& x) { return mag(x - axis * (axis & x)) - radius; });
    }
    if (dict.getOrDefault("invert", false))
    {
        one.invert();
    }
    return one;
}

shapes::shapes(const dictionary& dict, const periodicCell& cell, const bool adjustable)
    : distance(cell.mesh().nCells(), GREAT)
{
    const char* example = "drop { type sphere; centre (0 0 0); radius 0.3; }";
    const dictionary& members = readBlock(dict, "shapes", example);
    if (members.empty())
    {
        refuse(dict, "shapes", std::string("is empty. Add, for example: ") + example);
    }
    for (const word& name : members.toc())
    {
        const shapes member = single(
            readBlock(members, name, "type sphere; centre (0 0 0); radius 0.3;"), cell,
            adjustable);
        distance = min(distance, member.distance);
        inwardReach = min(inwardReach, member.inwardReach);
        outwardReach = min(outwardReach, member.outwardReach);
    }
    if (dict.getOrDefault("invert", false))
    {
        invert();
    }
}

void shapes::invert()
{
    distance.negate();
    std::swap(inwardReach, outwardReach);
}

} // namespace twoScale
} // namespace Foam
