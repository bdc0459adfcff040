// SPDX-License-Identifier: GPL-3.0-or-later

#include "shapes.H"
#include "input.H"
#include "shapeModel.H"

namespace Foam
{
namespace twoScale
{

shapes
shapes::single(const dictionary& dict, const periodicCell& cell, const bool adjustable)
{
    shapes one = shapeModel::New(dict, cell, adjustable)->region();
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
