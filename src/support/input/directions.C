// SPDX-License-Identifier: GPL-3.0-or-later

#include "directions.H"
#include "input.H"
#include "OSspecific.H"

#include <cstring>

namespace Foam
{
namespace twoScale
{

List<direction> parseDirections(
    const std::string& text, const UList<direction>& ofCell, const fileName& file,
    const std::string& source)
{
    DynamicList<direction> axes;
    bool valid = true;
    for (const char letter : lowerCase(text))
    {
        const auto axis = direction(letter - 'x');
        if (ofCell.found(axis) && !axes.found(axis))
        {
            axes.append(axis);
        }
        valid = valid && (axes.found(axis) || std::strchr("(), ", letter) != nullptr);
    }
    if (!valid || axes.empty())
    {
        refuse(
            file,
            source + " cannot be '" + text + "'. Give one or more of this cell's axes, "
                + directionsText(ofCell) + '.');
    }
    return List<direction>(std::move(axes));
}

List<direction> readDirections(
    const dictionary& dict, const UList<direction>& ofCell, const std::string& flag)
{
    List<direction> axes(ofCell);
    if (!flag.empty())
    {
        axes = parseDirections(flag, ofCell, getEnv("FOAM_CASE"), "-directions");
    }
    else if (dict.found("directions"))
    {
        std::string text;
        for (const token& item :
             static_cast<const tokenList&>(dict.lookup("directions")))
        {
            text += item.isWord() || item.isString() ? item.stringToken().c_str()
                : item.isPunctuation()               ? " "
                                                     : "?";
        }
        axes = parseDirections(text, ofCell, dict.name(), "'directions'");
    }
    std::sort(axes.begin(), axes.end());
    return axes;
}

std::string directionsText(const UList<direction>& axes)
{
    std::string text;
    for (const direction axis : axes)
    {
        text += vector::componentNames[axis];
    }
    return text;
}

} // namespace twoScale
} // namespace Foam
