// SPDX-License-Identifier: GPL-3.0-or-later

#include "curveTable.H"
#include "columnNames.H"
#include "deckCurves.H"
#include "input.H"
#include "untrapped.H"

#include <regex>
#include <set>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

std::vector<std::string> cellsOf(const std::string& line, const char separator)
{
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char letter : separator == ' ' ? trimmed(line) : line)
    {
        // Any run of spaces is one separator, but not before a unit in brackets.
        if (separator == ' ' && !quoted && cells.back().empty() && cells.size() > 1)
        {
            if (std::isspace(std::uint8_t(letter)) != 0)
            {
                continue;
            }
            cells.resize(cells.size() - (letter == '(' || letter == '[' ? 1 : 0));
        }
        if (letter == '"')
        {
            quoted = !quoted;
        }
        else if (
            (letter == separator || (separator == ' ' && letter == '\t')) && !quoted)
        {
            cells.emplace_back();
        }
        else
        {
            cells.back() += letter;
        }
    }
    std::transform(cells.begin(), cells.end(), cells.begin(), trimmed);
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return cells;
}

//- A comment starts with # or --. A spreadsheet's #N/A or #DIV/0! is a bad value.
bool isComment(const std::string& line)
{
    const std::string start = line.substr(0, line.find_first_of(" \",;\t|"));
    return (start[0] == '#' && start != "#N/A" && start.back() != '!'
            && start.back() != '?')
        || line.rfind("--", 0) == 0;
}

//- Parse a number as a spreadsheet or a Fortran program writes it. Returns false for
//  anything else.
bool parseNumber(const std::string& cell, scalar& value)
{
    std::string digits =
        string(lowerCase(cell)).replaceAll(",", ".").replaceAll("d", "e");
    const bool perCent = !digits.empty() && digits.back() == '%';
    digits = trimmed(digits.substr(0, digits.size() - (perCent ? 1 : 0)));
    if (digits.empty()
        || digits.find_first_not_of("0123456789.e+-") != std::string::npos)
    {
        return false;
    }
    const untrapped quiet;
    std::istringstream stream(digits);
    const bool valid = stream >> value && stream.eof();
    value /= perCent ? 100 : 1;
    return valid;
}

//- Whether a line's cells name a saturation and further columns. A title may have the
//  saturation among its words, so a header must name at least two known columns, or
//  three if only spaces separate them from other words.
bool isHeader(const std::vector<std::string>& cells, const char separator)
{
    bool hasSaturation = false;
    label nKnown = 0;
    for (const std::string& cell : cells)
    {
        const std::string name = columnHeading(cell).name;
        hasSaturation = hasSaturation || name == "saturation" || name == "oilSaturation"
            || name == "gasSaturation";
        nKnown += name.empty() ? 0 : 1;
    }
    return hasSaturation && nKnown > (separator == ' ' && cells.size() > 2 ? 2 : 1);
}

//- Decide which fluids the oil and the gas are. Beside gas and no water, the oil is
//  fluid 1. Returns whether the saturation is fluid 2's.
bool assignFluids(std::vector<std::string>& names)
{
    const auto has = [&](const std::string& name)
    { return std::find(names.begin(), names.end(), name) != names.end(); };
    const auto rename = [&](const std::string& from, const std::string& to)
    {
        if (!has(to))
        {
            std::replace(names.begin(), names.end(), from, to);
        }
    };
    if (has("krGas") && has("kr2") && !has("kr1"))
    {
        rename("kr2", "kr1");
        rename("oilSaturation", "saturation");
    }
    rename("krGas", "kr2");
    rename("gasSaturation", "oilSaturation");
    const bool ofSecond = !has("saturation");
    rename("oilSaturation", "saturation");
    return ofSecond;
}

} // namespace

void curveTable::readCsv(const std::string& text)
{
    // Word processors leave no-break spaces and typographic minus signs.
    const std::string plain =
        string(text).replaceAll("\xC2\xA0", " ").replaceAll("\xE2\x88\x92", "-");
    char chosen = ',';
    label number = 0;
    for (const std::string& line : split(plain, '\n'))
    {
        ++number;
        const std::size_t first = line.find_first_not_of(" \t\",;|");
        if (first == std::string::npos || isComment(line.substr(first)))
        {
            continue;
        }
        if (!names_.empty())
        {
            addRow(cellsOf(line, chosen), number);
            continue;
        }
        for (const char separator : {',', ';', '\t', '|', ' '})
        {
            if (names_.empty() && isHeader(cellsOf(line, separator), separator))
            {
                chosen = separator;
                names_ = cellsOf(line, separator);
            }
        }
    }
    if (names_.empty())
    {
        refuse(
            file_,
            "the column 'saturation' is missing. One row must name the columns, "
            "separated by commas, "
            "semicolons or tabs.");
    }
}

void curveTable::addRow(std::vector<std::string> cells, const label lineNumber)
{
    const bool tooLong = cells.size() > names_.size();
    cells.resize(names_.size());
    rows_.push_back(std::move(cells));
    lineNumbers_.push_back(lineNumber);
    if (tooLong)
    {
        refuseRow(
            size() - 1,
            "has more values than the header has names. With decimal commas, separate "
            "the values by semicolons.");
    }
    for (label i = 0; rowWithPoint_ < 0 && i < label(names_.size()); ++i)
    {
        const bool point = rows_.back()[i].find('.') != std::string::npos;
        rowWithPoint_ = point && holdsNumber(size() - 1, i) ? lineNumber : -1;
    }
}

bool curveTable::holdsNumber(const label row, const label column) const
{
    scalar value = 0;
    return parseNumber(rows_[row][column], value);
}

label curveTable::column(const std::string& name) const
{
    label found = -1;
    for (std::size_t i = 0; i < names_.size(); ++i)
    {
        if (lowerCase(names_[i]) == lowerCase(name))
        {
            if (found >= 0)
            {
                refuse(file_, "has the column '" + name + "' twice. Remove one.");
            }
            found = label(i);
        }
    }
    return found;
}

scalar curveTable::number(const label row, const label column) const
{
    const std::string& cell = rows_[row][column];
    if (rowWithPoint_ >= 0 && cell.find(',') != std::string::npos
        && holdsNumber(row, column))
    {
        refuseRow(
            row,
            "'" + cell + "' has a comma, but row " + std::to_string(rowWithPoint_)
                + " has a decimal point. Use one of them, and no separator of "
                  "thousands.");
    }
    scalar value = 0;
    if (!parseNumber(cell, value))
    {
        refuseRow(
            row,
            "'" + cell + "' in the column '" + names_[column]
                + "' is not a number. Correct it, or remove the row.");
    }
    return value;
}

void curveTable::refuseRow(const label row, const std::string& message) const
{
    refuse(file_, "row " + std::to_string(lineNumber(row)) + ": " + message);
}

void curveTable::readDeck(const std::string& text, const std::string& units)
{
    const deckCurves deck(file(), text, units);
    notes = deck.notes;
    holdsRegions = deck.regions;
    mayHoldRegions = deck.tables.size() > 1 && !deck.loop;
    names_ = {
        "Sw [1]", "krw [1]", "krow [1]", "Pcow [" + deck.pressureUnit + ']', "branch"};
    for (std::size_t number = 0; number < deck.tables.size(); ++number)
    {
        for (const deckCurves::row& row : deck.tables[number])
        {
            std::vector<std::string> cells;
            for (const scalar value : row.values)
            {
                cells.push_back(asText(value, 15));
            }
            cells.push_back(std::to_string(number + 1));
            addRow(cells, row.line);
        }
    }
}

void curveTable::nameColumns()
{
    // A row of units has no number below the saturation.
    bool hasUnits = size() > 1;
    for (label i = 0; hasUnits && i < label(names_.size()); ++i)
    {
        hasUnits = columnHeading(names_[i]).name.empty() || !holdsNumber(0, i);
    }

    std::string unused;
    for (label i = 0; i < label(names_.size()); ++i)
    {
        const columnHeading head(names_[i]);
        const std::string unit =
            head.unit.empty() && hasUnits ? normalisedText(rows_[0][i]) : head.unit;
        const auto& units = head.units();
        bool empty = true;
        for (label row = hasUnits ? 1 : 0; row < size(); ++row)
        {
            empty = empty && rows_[row][i].empty();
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
                "the column '" + names_[i] + "' has the unit '" + unit
                    + "', which is not known. Convert it to "
                    + (head.isSi() ? "SI units" : "one of: " + choices) + '.');
        }

        // 0 stands for a column without a unit, until its values have been seen.
        factors_.push_back(known_.back() && !unit.empty() ? units.at(unit) : 0);
        unused += known_.back() || empty
            ? ""
            : (unused.empty() ? "'" : ", '") + names_[i] + '\'';
        if (known_.back() && head.name == "capillaryPressure" && unit.empty()
            && normalisedText(names_[i]) != "capillarypressure")
        {
            pressureLacksUnit = true;
            notes.push_back(
                "'" + names_[i]
                + "' has no unit, and is taken in Pa. For another, write for instance '"
                + names_[i] + " [bar]'.");
        }
        names_[i] =
            known_.back() ? head.name : "(" + std::to_string(i + 1) + ") " + names_[i];
    }
    if (!unused.empty())
    {
        notes.push_back("These columns have no effect: " + unused + '.');
    }
    if (hasUnits)
    {
        rows_.erase(rows_.begin());
        lineNumbers_.erase(lineNumbers_.begin());
    }

    ofSecond_ = assignFluids(names_);

    // The first release wrote a displacement's pressure only as entryPressure, and the
    // curvature of the unrelaxed interface as capillaryPressure.
    const label entry = column("entryPressure"),
                curvature = column("capillaryPressure");
    if (entry >= 0)
    {
        if (curvature >= 0)
        {
            known_[curvature] = false;
            names_[curvature] = "(curvature)";
        }
        names_[entry] = "capillaryPressure";
    }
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

curveTable::curveTable(const fileName& file, const std::string& units)
    : curveTable(file, readText(file), units)
{
}

curveTable::curveTable(
    const fileName& file, const std::string& text, const std::string& units)
    : file_(file)
{
    const untrapped quiet;
    for (const std::string& line : split(text, '\n'))
    {
        if (line.rfind("# limit: ", 0) == 0 || line.rfind("-- limit: ", 0) == 0)
        {
            limits.push_back(line.substr(line.find(':') + 2));
        }
    }
    isDeck_ = deckKeywords::isDeck(text);
    if (isDeck_)
    {
        readDeck(text, units);
    }
    else
    {
        readCsv(text);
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
                "has the saturation " + rows_[row][saturation]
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
    const std::string cell = normalisedText(rows_[row][column]);
    return cell.empty() || cell == "nan" || cell == "na";
}

scalar curveTable::value(const label row, const label column) const
{
    // number() has already divided a value with a per cent sign by 100.
    const scalar read = number(row, column);
    const scalar given =
        read * (rows_[row][column].back() == '%' ? 1 : factors_[column]);
    return ofSecond_ && names_[column] == "saturation" ? 1 - given : given;
}

bool curveTable::hasFailed(const label row) const
{
    const label converged = column("converged");
    const std::string cell = converged < 0 ? "true" : lowerCase(rows_[row][converged]);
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
        const bool turns = !isDeck_ && branchOf(row) == branch - 1 && row + 1 < size()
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
