// SPDX-License-Identifier: GPL-3.0-or-later

#include "curveTable.H"
#include "input.H"
#include "text.H"
#include "ListOps.H"
#include "untrapped.H"

#include <map>
#include <regex>
#include <set>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The text in lower case, with only its letters, digits and per cent signs
std::string normalisedText(const std::string& text)
{
    std::string kept;
    for (const char letter :
         lowerCase(std::regex_replace(text, std::regex("\xC2\xB2"), "2")))
    {
        if (std::isalnum(std::uint8_t(letter)) != 0 || letter == '%')
        {
            kept += letter;
        }
    }
    return kept;
}

//- The canonical name of a column, from its normalised one; empty if it is not known
std::string canonicalName(const std::string& name)
{
    static const std::vector<std::pair<std::string, std::regex>> spellings{
        {"saturation",
         std::regex("s[w1]?|swat(er)?|sbrine|(water|brine|wetting(phase)?)?sat(uration)"
                    "?|saturation(of)?(water|w)")},
        {"oilSaturation", std::regex("so(il)?|snw?|oilsat(uration)?")},
        {"kr1",
         std::regex("kr(1|w|wat|water|wo|wg|brine)|(water|brine)(kr|rel(ative)?perm("
                    "eability)?)|rel(ative)?perm(eability)?(to|of)?(water|brine)")},
        {"kr2",
         std::regex("kr(2|o|ow|oil|n|nw|g|gas|co2)|(oil|gas)(kr|rel(ative)?perm("
                    "eability)?)|rel(ative)?perm(eability)?(to|of)?(oil|gas)")},
        {"capillaryPressure",
         std::regex("pc(ow|wo|gw|nw|ap)?|cap(illary)?press(ure)?")},
        {"porosity", std::regex("porosity|poro|phi")}};
    static const std::regex tensors(
        "(throughflow)?(kr?[12][12]?|m[12]|permeability|position)([xyz][xyz]?)");
    static const std::regex others(
        "state|branch|converged|steady|interfacialarea|entrypressure|trappedsaturation|"
        "cornerkr|equilibrium|permeability|radius|viscosityratio|densityratio|mu[12]|"
        "rho[12]|"
        "sigma");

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

//- A header's cell, such as "Pc [bar]" or "Pc_Pa"
struct heading
{
    //- The canonical name; empty if the column is not known
    std::string name;
    std::string unit;

    explicit heading(const std::string& cell)
        : name(
            cell.size() < maxHeadingLength ? canonicalName(normalisedText(cell)) : "")
    {
        for (std::size_t cut = 1;
             name.empty() && cut < cell.size() && cell.size() < maxHeadingLength; ++cut)
        {
            // What follows in brackets is a unit, even if it is not known.
            const bool bracket = cell[cut] == '(' || cell[cut] == '[';
            const std::string start =
                canonicalName(normalisedText(cell.substr(0, cut)));
            unit = normalisedText(cell.substr(cut));
            const bool atSeparator = std::isalnum(std::uint8_t(cell[cut])) == 0;
            name = bracket
                    || (atSeparator && unitsOf(start).count(unit) > 0 && unit != "1")
                ? start
                : "";
        }
    }
};

//- The words of a reservoir simulator's input deck, without its comments, each with its
//  line number
std::vector<std::pair<std::string, label>> wordsOfDeck(const std::string& text)
{
    std::vector<std::pair<std::string, label>> words;
    label number = 0;
    for (std::string line : split(text, '\n'))
    {
        // Whatever follows a slash is a comment too.
        ++number;
        line = line.substr(0, std::min(line.find("--"), line.find('#')));
        const std::size_t slash = line.find('/');
        std::istringstream stream(
            slash == std::string::npos ? line : line.substr(0, slash) + " /");
        for (std::string item; stream >> item;)
        {
            words.emplace_back(lowerCase(item), number);
        }
    }
    return words;
}

bool isDeck(const std::string& text)
{
    const std::vector<std::string> lines = split(text, '\n');
    const auto keyword = std::find_if(
        lines.begin(), lines.end(),
        [](const std::string& line)
        { return lowerCase(trimmed(line.substr(0, line.find("--")))) == "swof"; });
    return keyword != lines.end();
}

//- Fill a table's defaulted values, which are empty, by straight lines
void interpolateDefaults(std::vector<std::vector<std::string>>& rows)
{
    const auto at = [&](const std::size_t row, const std::size_t column)
    { return std::strtod(rows[row][column].c_str(), nullptr); };
    for (std::size_t column = 1; column < 4; ++column)
    {
        for (std::size_t row = 1, last = 0; row < rows.size(); ++row)
        {
            if (rows[row][column].empty())
            {
                continue;
            }
            for (std::size_t i = last + 1;
                 i < row && !rows[last][column].empty() && at(row, 0) > at(last, 0);
                 ++i)
            {
                const scalar weight =
                    (at(i, 0) - at(last, 0)) / (at(row, 0) - at(last, 0));
                rows[i][column] = shown(
                    (1 - weight) * at(last, column) + weight * at(row, column), 15);
            }
            last = row;
        }
    }
}

} // namespace

void curveTable::readSwof(const std::string& text, const std::string& units)
{
    const auto words = wordsOfDeck(text);
    std::string system = lowerCase(units);
    auto item = words.begin();
    for (; item != words.end() && item->first != "swof"; ++item)
    {
        const bool names =
            item->first == "field" || item->first == "lab" || item->first == "metric";
        system = names ? item->first : system;
    }
    const std::string unit = system == "field" ? "psi"
        : system == "lab"                      ? "atm"
                                               : "bar";
    notes.push_back("Pcow is taken in " + unit + '.');
    setNames({"Sw [1]", "krw [1]", "krow [1]", "Pcow [" + unit + ']', "branch"});

    std::vector<std::vector<std::string>> rows;
    std::vector<label> lines;
    label branch = 1;
    for (item += item == words.end() ? 0 : 1; item != words.end(); ++item)
    {
        const std::string& cell = item->first;
        if (cell == "/")
        {
            if (!rows.empty() && rows.back().size() < 4)
            {
                refuse(
                    file(),
                    "row " + std::to_string(lines.back())
                        + ": a SWOF table needs four values in each row: Sw, krw, krow "
                          "and Pcow.");
            }
            interpolateDefaults(rows);
            for (std::size_t i = 0; i < rows.size(); ++i)
            {
                rows[i].push_back(std::to_string(branch));
                addRow(rows[i], lines[i]);
            }
            branch += rows.empty() ? 0 : 1;
            rows.clear();
            lines.clear();
            continue;
        }
        if (rows.empty() && std::isalpha(std::uint8_t(cell[0])) != 0)
        {
            // The next keyword ends the SWOF tables.
            break;
        }

        // 3*0 is three zeros, and 2* two values that are left to be interpolated.
        const std::size_t star = cell.find('*');
        const long count = star == std::string::npos || star == 0
            ? 1
            : std::strtol(cell.c_str(), nullptr, 10);
        if (count < 1 || count > 4)
        {
            refuse(
                file(),
                "has the repeat '" + cell + "' in row " + std::to_string(item->second)
                    + ", but a row of SWOF holds four values. Write them out.");
        }
        for (long i = 0; i < count; ++i)
        {
            if (rows.empty() || rows.back().size() == 4)
            {
                rows.emplace_back();
                lines.push_back(item->second);
            }
            rows.back().push_back(cell.substr(star + 1));
        }
    }
    if (!rows.empty() || size() == 0)
    {
        refuse(file(), "has no whole SWOF table. End its rows with a slash.");
    }
}

void curveTable::nameColumns()
{
    // A row of units has no number below the saturation.
    std::vector<std::string> ours(names());
    bool hasUnits = size() > 1;
    for (label i = 0; hasUnits && i < label(ours.size()); ++i)
    {
        hasUnits = heading(ours[i]).name.empty() || !holdsNumber(0, i);
    }

    std::string unused;
    for (label i = 0; i < label(ours.size()); ++i)
    {
        const heading head(ours[i]);
        const std::string unit =
            head.unit.empty() && hasUnits ? normalisedText(text(0, i)) : head.unit;
        const auto& units = unitsOf(head.name);
        bool empty = true;
        for (label row = hasUnits ? 1 : 0; row < size(); ++row)
        {
            empty = empty && text(row, i).empty();
        }
        known_.push_back(!head.name.empty() && !empty);
        if (known_.back() && !unit.empty() && units.count(unit) == 0)
        {
            std::string choices;
            for (const auto& choice : units)
            {
                choices += (choices.empty() ? "" : ", ") + choice.first;
            }
            refuse(
                file(),
                "the column '" + ours[i] + "' has the unit '" + unit
                    + "', which is not known. Convert it to "
                    + (&units == &siUnits ? "SI units" : "one of: " + choices) + '.');
        }

        // 0 stands for a column without a unit, until its values have been seen.
        factors_.push_back(known_.back() && !unit.empty() ? units.at(unit) : 0);
        unused += known_.back() || empty
            ? ""
            : (unused.empty() ? "'" : ", '") + ours[i] + '\'';
        if (known_.back() && head.name == "capillaryPressure" && unit.empty()
            && normalisedText(ours[i]) != "capillarypressure")
        {
            notes.push_back(
                "'" + ours[i]
                + "' has no unit, and is taken in Pa. For another, write for instance '"
                + ours[i] + " [bar]'.");
        }
        ours[i] =
            known_.back() ? head.name : "(" + std::to_string(i + 1) + ") " + ours[i];
    }
    if (!unused.empty())
    {
        notes.push_back("These columns have no effect: " + unused + '.');
    }
    if (hasUnits)
    {
        removeFirstRow();
    }

    ofOil_ = std::count(ours.begin(), ours.end(), "saturation") == 0;
    std::replace(
        ours.begin(), ours.end(), std::string(ofOil_ ? "oilSaturation" : "saturation"),
        std::string("saturation"));
    setNames(ours);
    if (column("saturation") < 0)
    {
        refuse(file(), "has no saturations. Give them in rows below the header.");
    }
}

//- Take a group of columns without a unit to be in per cent if their values exceed a
//  limit
void curveTable::findPerCent(
    const std::string& name, const std::vector<std::string>& group, const scalar limit)
{
    std::vector<label> columns;
    label above = 0, all = 0;
    for (const std::string& member : group)
    {
        const label i = column(member);
        for (label row = 0; i >= 0 && factors_[i] == 0 && row < size(); ++row)
        {
            all += holdsNumber(row, i) ? 1 : 0;
            above += holdsNumber(row, i) && number(row, i) > limit ? 1 : 0;
        }
        if (i >= 0 && factors_[i] == 0)
        {
            columns.push_back(i);
        }
    }

    // A single such value among more than three is more likely a typing error.
    if (above > (all > 3 ? 1 : 0))
    {
        notes.push_back("The " + name + " is taken in per cent.");
        for (const label i : columns)
        {
            factors_[i] = 0.01;
        }
    }
}

curveTable::curveTable(const fileName& file, const std::string& units) : csvTable(file)
{
    const untrapped quiet;
    const std::string text = readText(file);
    isSwof_ = isDeck(text);
    if (isSwof_)
    {
        readSwof(text, units);
    }
    else
    {
        parse(
            text, "saturation",
            [](const std::string& cell)
            {
                const std::string name = heading(cell).name;
                return name == "oilSaturation" ? "saturation" : name;
            });
    }
    nameColumns();

    // Values above these limits show a column to be in per cent. A fraction cannot pass
    // 1 by more than an error of measurement, but lubrication can raise a relative
    // permeability well above 1.
    const scalar maxFraction = 1.5, maxRelativePermeability = 10;
    findPerCent("saturation", {"saturation"}, maxFraction);
    findPerCent("porosity", {"porosity"}, maxFraction);
    findPerCent("relative permeability", {"kr1", "kr2"}, maxRelativePermeability);
    std::replace(factors_.begin(), factors_.end(), scalar(0), scalar(1));

    const label saturation = column("saturation");
    for (label row = 0; row < size(); ++row)
    {
        if (!hasFailed(row) && mag(value(row, saturation) - 0.5) > 0.5 + 1e-6)
        {
            refuseRow(
                row,
                "has the saturation " + this->text(row, saturation)
                    + ". Give all as fractions in [0, 1], or all in per cent.");
        }
    }

    // A sweep's table says near its top how many of its states it holds.
    std::smatch count;
    const std::string start = text.substr(0, 400);
    if (std::regex_search(
            start, count,
            std::regex("# states: ([0-9]{1,9}) of ([0-9]{1,9})", std::regex::icase)))
    {
        nMissing = label(std::stol(count.str(2)) - std::stol(count.str(1)));
    }
}

bool curveTable::isBlank(const label row, const label column) const
{
    const std::string cell = normalisedText(text(row, column));
    return cell.empty() || cell == "nan" || cell == "na";
}

scalar curveTable::value(const label row, const label column) const
{
    // number() has already divided a value with a per cent sign by 100.
    const scalar read = number(row, column);
    const scalar given =
        read * (text(row, column).back() == '%' ? 1 : factors_[column]);
    return ofOil_ && names()[column] == "saturation" ? 1 - given : given;
}

bool curveTable::hasFailed(const label row) const
{
    const label converged = column("converged");
    const std::string cell = converged < 0 ? "true" : lowerCase(text(row, converged));
    return cell != "true" && (cell == "false" || number(row, converged) != 1);
}

labelList curveTable::branches() const
{
    const label branch = column("branch");
    std::set<label> found;
    for (label row = 0; row < size(); ++row)
    {
        found.insert(branch < 0 ? 1 : label(number(row, branch)));
    }
    labelList numbers(label(found.size()));
    std::copy(found.begin(), found.end(), numbers.begin());
    return numbers;
}

labelList curveTable::rowsOf(const label branch) const
{
    const label i = column("branch");
    const auto branchOf = [&](const label row)
    { return i < 0 ? branch : label(number(row, i)); };
    DynamicList<label> rows;
    for (label row = 0; row < size(); ++row)
    {
        const bool turns = !isSwof_ && branchOf(row) == branch - 1 && row + 1 < size()
            && branchOf(row + 1) == branch;
        if (branchOf(row) == branch || turns)
        {
            rows.append(row);
        }
    }
    return labelList(std::move(rows));
}

} // namespace twoScale
} // namespace Foam
