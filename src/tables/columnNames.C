// SPDX-License-Identifier: GPL-3.0-or-later

#include "columnNames.H"
#include "text.H"

#include <regex>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The canonical name of a column, from its normalised one; empty if it is not known
std::string canonicalName(const std::string& name)
{
    static const std::vector<std::pair<std::string, std::regex>> spellings{
        {"saturation",
         std::regex("s[w1]?|swat(er)?|sbrine|(water|brine|wetting(phase)?)?sat(uration)"
                    "?|saturation(of)?(water|w)")},
        {"oilSaturation", std::regex("so(il)?|snw?|oilsat(uration)?")},
        {"gasSaturation",
         std::regex("s(g|gas|co2|hg)|(gas|co2|mercury|hg)sat(uration)?")},
        {"krGas",
         std::regex("kr(g|gw|gas|co2)|gas(kr|rel(ative)?perm(eability)?)|rel(ative)?"
                    "perm(eability)?(to|of)?gas")},
        {"kr1",
         std::regex("kr(1|w|wat|water|wo|wg|brine)|(water|brine)(kr|rel(ative)?perm("
                    "eability)?)|rel(ative)?perm(eability)?(to|of)?(water|brine)")},
        {"kr2",
         std::regex("kr(2|o|ow|og|oil|n|nw)|oil(kr|rel(ative)?perm(eability)?)|rel("
                    "ative)?perm(eability)?(to|of)?oil")},
        {"capillaryPressure",
         std::regex("pc(ow|wo|og|go|wg|gw|hg|nw|ap)?|cap(illary)?press(ure)?")},
        {"porosity", std::regex("porosity|poro|phi")}};
    static const std::regex tensors(
        "(throughflow)?(kr?[12][12]?|m[12]|permeability|"
        "diffusivity[12]?|position|apparentkr[12])([xyz][xyz]?)");
    static const std::regex others(
        "state|branch|converged|steady|interfacialarea|entrypressure|trappedsaturation|"
        "cornerkr|cornersaturation|innersaturation|equilibrium|permeability|radius|"
        "viscosityratio|capillarynumber|mobilisingca|moving|meanerror|"
        "densityratio|mu[12]|rho[12]|sigma");

    for (const auto& spelling : spellings)
    {
        if (std::regex_match(name, spelling.second))
        {
            return spelling.first;
        }
    }
    std::smatch parts;
    return std::regex_match(name, parts, tensors)
        ? (parts[1].matched ? "throughflow_" : "") + parts.str(2) + '_' + parts.str(3)
        : std::regex_match(name, others) ? name
                                         : "";
}

const std::map<std::string, scalar> pressureUnits{
    {"pa", 1},      {"kpa", 1e3},  {"mpa", 1e6},         {"mbar", 100},
    {"bar", 1e5},   {"bars", 1e5}, {"psi", 6894.757293}, {"psia", 6894.757293},
    {"atm", 101325}};
const std::map<std::string, scalar> areaUnits{
    {"m2", 1},
    {"um2", 1e-12},
    {"md", 9.869233e-16},
    {"d", 9.869233e-13},
    {"darcy", 9.869233e-13}};
const std::map<std::string, scalar> fractionUnits{
    {"%", 0.01}, {"%pv", 0.01}, {"percent", 0.01},   {"pct", 0.01},
    {"1", 1},    {"frac", 1},   {"fraction", 1},     {"pv", 1},
    {"vv", 1},   {"dec", 1},    {"dimensionless", 1}};
const std::map<std::string, scalar> siUnits{{"m2pas", 1}, {"m2pa1s1", 1}, {"ms", 1},
                                            {"1m", 1},    {"m", 1},       {"pas", 1},
                                            {"kgm3", 1},  {"nm", 1},      {"1", 1}};

const std::map<std::string, scalar>& unitsOf(const std::string& name)
{
    const std::string lower = lowerCase(name);
    const auto has = [&](const char* part)
    { return lower.find(part) != std::string::npos; };
    return has("pressure")                                  ? pressureUnits
        : has("permeability")                               ? areaUnits
        : has("saturation") || has("kr") || has("porosity") ? fractionUnits
                                                            : siUnits;
}

//- A longer cell is not taken for a column's name. The bound limits the work of
//  matching every prefix of a cell against the patterns.
const std::size_t maxHeadingLength = 200;

} // namespace

std::string normalisedText(const std::string& text)
{
    std::string kept;
    for (const char letter : lowerCase(string(text).replaceAll("\xC2\xB2", "2")))
    {
        if (std::isalnum(std::uint8_t(letter)) != 0 || letter == '%')
        {
            kept += letter;
        }
    }
    return kept;
}

columnHeading::columnHeading(const std::string& cell)
    : name(cell.size() < maxHeadingLength ? canonicalName(normalisedText(cell)) : "")
{
    for (std::size_t cut = 1;
         name.empty() && cut < cell.size() && cell.size() < maxHeadingLength; ++cut)
    {
        // What follows in brackets is a unit, even if it is not known.
        const bool bracket = cell[cut] == '(' || cell[cut] == '[';
        const std::string start = canonicalName(normalisedText(cell.substr(0, cut)));
        unit = normalisedText(cell.substr(cut));
        const bool atSeparator = std::isalnum(std::uint8_t(cell[cut])) == 0;
        name = bracket || (atSeparator && unitsOf(start).count(unit) > 0 && unit != "1")
            ? start
            : "";
    }
}

const std::map<std::string, scalar>& columnHeading::units() const
{
    return unitsOf(name);
}

bool columnHeading::isSi() const
{
    return &units() == &siUnits;
}

} // namespace twoScale
} // namespace Foam
