// SPDX-License-Identifier: GPL-3.0-or-later

#include "lengths.H"
#include "text.H"

#include <cmath>
#include <map>

namespace Foam
{
namespace twoScale
{

scalar metresIn(const std::string& unit)
{
    // The micro sign comes as UTF-8, as the Greek letter, as Latin-1, and as ImageJ's
    // escape.
    static const std::map<std::string, scalar> units{
        {"m", 1},         {"meter", 1},         {"metre", 1},
        {"cm", 1e-2},     {"centimeter", 1e-2}, {"centimetre", 1e-2},
        {"mm", 1e-3},     {"millimeter", 1e-3}, {"millimetre", 1e-3},
        {"um", 1e-6},     {"\u00B5m", 1e-6},    {"\u03BCm", 1e-6},
        {"\xB5m", 1e-6},  {"\\u00b5m", 1e-6},   {"&#181;m", 1e-6},
        {"micron", 1e-6}, {"micrometer", 1e-6}, {"micrometre", 1e-6},
        {"nm", 1e-9},     {"nanometer", 1e-9},  {"nanometre", 1e-9},
        {"inch", 0.0254}};
    std::string name = lowerCase(trimmed(unit));
    name.resize(name.size() > 3 && name.back() == 's' ? name.size() - 1 : name.size());
    const auto found = units.find(name);
    return found == units.end() ? 0 : found->second;
}

std::vector<scalar> parseLengths(const std::string& text)
{
    const char* const separators = " \t(),x";
    std::vector<scalar> lengths;
    std::size_t nWithUnit = 0;
    for (std::size_t at = text.find_first_not_of(separators); at < text.size();
         at = text.find_first_not_of(separators, at))
    {
        char* rest = nullptr;
        const scalar number = std::strtod(&text[at], &rest);
        if (rest != &text[at] && std::isfinite(number) && number > 0)
        {
            lengths.push_back(number);
            at = rest - text.c_str();
            continue;
        }
        const std::size_t end = text.find_first_of(separators, at);
        const scalar unit = metresIn(text.substr(at, end - at));
        if (unit == 0 || nWithUnit == lengths.size())
        {
            return {};
        }
        for (; nWithUnit < lengths.size(); ++nWithUnit)
        {
            lengths[nWithUnit] *= unit;
        }
        at = end;
    }
    return nWithUnit == 0 || nWithUnit == lengths.size() ? lengths
                                                         : std::vector<scalar>();
}

std::string shownLength(const scalar metres)
{
    return metres < 1e-7 ? shown(1e9 * metres, 5) + " nm"
        : metres < 1e-3  ? shown(1e6 * metres, 5) + " um"
        : metres < 1     ? shown(1e3 * metres, 5) + " mm"
                         : shown(metres, 5) + " m";
}

} // namespace twoScale
} // namespace Foam
