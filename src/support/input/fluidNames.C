// SPDX-License-Identifier: GPL-3.0-or-later

#include "fluidNames.H"
#include "input.H"
#include <algorithm>
#include <array>

namespace Foam
{
namespace twoScale
{

namespace
{

std::array<std::string, 2>& givenNames()
{
    static std::array<std::string, 2> names;
    return names;
}

} // namespace

void readFluidNames(const dictionary& properties)
{
    for (int k = 0; k < 2; ++k)
    {
        const dictionary* fluid = properties.findDict(k == 0 ? "fluid1" : "fluid2");
        std::string& name = givenNames()[k] = "";
        if (fluid == nullptr || !fluid->found("name"))
        {
            continue;
        }
        const tokenList& items = fluid->lookup("name");
        name = items.size() == 1 && (items[0].isWord() || items[0].isString())
            ? trimmed(items[0].stringToken())
            : "";
        if (name.empty() || name.size() > 40
            || std::any_of(
                name.begin(), name.end(),
                [](const unsigned char c) { return c < ' '; }))
        {
            refuse(
                *fluid, "name",
                "must be one word, or up to 40 letters in quotes, as in: name air;");
        }
    }
}

bool fluidsHaveNames()
{
    return !givenNames()[0].empty() || !givenNames()[1].empty();
}

std::string fluidName(const int fluid)
{
    if (!givenNames()[fluid].empty())
    {
        return givenNames()[fluid];
    }
    const std::string other = lowerCase(givenNames()[1 - fluid]);
    return other == "water" || (other != "oil" && fluid == 1) ? "oil" : "water";
}

} // namespace twoScale
} // namespace Foam
