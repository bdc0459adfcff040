// SPDX-License-Identifier: GPL-3.0-or-later

#include "shapeModel.H"

#include "input.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(shapeModel, 0);
defineRunTimeSelectionTable(shapeModel, dictionary);

autoPtr<shapeModel>
shapeModel::New(const dictionary& dict, const periodicCell& cell, const bool adjustable)
{
    const word name(
        readChoice(dict, "type", dictionaryConstructorTablePtr_->sortedToc()));
    return (*dictionaryConstructorTablePtr_->cfind(name))(dict, cell, adjustable);
}

shapeModel::shapeModel(
    const dictionary& dict, const periodicCell& cell, const bool adjustable)
    : dict_(dict),
      cell_(cell),
      adjustable_(adjustable)
{
}

void shapeModel::allow(wordList keywords) const
{
    keywords.append(wordList({"type", "invert"}));
    checkKeywords(dict_, keywords);
}

scalar shapeModel::readSize(const word& keyword) const
{
    return adjustable_ && !dict_.found(keyword)
        ? 0
        : readNonNegative(dict_, keyword, dimLength);
}

vector shapeModel::unit(const vector& v, const word& keyword) const
{
    if (mag(v) < ROOTVSMALL)
    {
        refuse(
            dict_, keyword,
            "has no length in the mesh's directions. Give a direction such as (1 0 "
            "0).");
    }
    return v / mag(v);
}

scalarField shapeModel::nearestImage(
    const point& centre, const std::function<scalar(const vector&)>& distance) const
{
    DynamicList<vector> images(1, vector::zero);
    for (const vector& period : cell_.periods())
    {
        for (const vector& image : List<vector>(images))
        {
            images.append(image + period);
            images.append(image - period);
        }
    }

    const vectorField& centres = cell_.mesh().cellCentres();
    scalarField least(centres.size(), GREAT);
    forAll(centres, i)
    {
        const vector offset = cell_.wrapped(cell_.inPlane(centres[i] - centre));
        for (const vector& image : images)
        {
            least[i] = min(least[i], distance(offset + image));
        }
    }
    return least;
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
        const dictionary& entries =
            readBlock(members, name, "type sphere; centre (0 0 0); radius 0.3;");
        shapes member = shapeModel::New(entries, cell, adjustable)->region();
        member.invertIfAsked(entries);
        distance = min(distance, member.distance);
        inwardReach = min(inwardReach, member.inwardReach);
        outwardReach = min(outwardReach, member.outwardReach);
    }
    invertIfAsked(dict);
}

void shapes::invertIfAsked(const dictionary& dict)
{
    if (dict.getOrDefault("invert", false))
    {
        distance.negate();
        std::swap(inwardReach, outwardReach);
    }
}

} // namespace twoScale
} // namespace Foam
