// SPDX-License-Identifier: GPL-3.0-or-later

#include "curveTable.H"
#include "columnNames.H"
#include "deckCurves.H"
#include "input.H"
#include "text.H"
#include "ListOps.H"
#include "untrapped.H"

#include <regex>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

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

void curveTable::readDeck(const std::string& text, const std::string& units)
{
    const deckCurves deck(file(), text, units);
    notes = deck.notes;
    holdsRegions = deck.regions;
    mayHoldRegions = deck.tables.size() > 1 && !deck.loop;
    setNames(
        {"Sw [1]", "krw [1]", "krow [1]", "Pcow [" + deck.pressureUnit + ']',
         "branch"});
    for (std::size_t number = 0; number < deck.tables.size(); ++number)
    {
        for (const deckCurves::row& row : deck.tables[number])
        {
            std::vector<std::string> cells;
            for (const scalar value : row.values)
            {
                cells.push_back(shown(value, 15));
            }
            cells.push_back(std::to_string(number + 1));
            addRow(cells, row.line);
        }
    }
}

void curveTable::nameColumns()
{
    // A row of units has no number below the saturation.
    std::vector<std::string> ours(names());
    bool hasUnits = size() > 1;
    for (label i = 0; hasUnits && i < label(ours.size()); ++i)
    {
        hasUnits = columnHeading(ours[i]).name.empty() || !holdsNumber(0, i);
    }

    std::string unused;
    for (label i = 0; i < label(ours.size()); ++i)
    {
        const columnHeading head(ours[i]);
        const std::string unit =
            head.unit.empty() && hasUnits ? normalisedText(text(0, i)) : head.unit;
        const auto& units = head.units();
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
                    + (head.isSi() ? "SI units" : "one of: " + choices) + '.');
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

    ofSecond_ = assignFluids(ours);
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
    isDeck_ = deckKeywords::isDeck(text);
    if (isDeck_)
    {
        readDeck(text, units);
    }
    else
    {
        parse(
            text, "saturation",
            [](const std::string& cell)
            {
                const std::string name = columnHeading(cell).name;
                return name == "oilSaturation" || name == "gasSaturation" ? "saturation"
                                                                          : name;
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
    return ofSecond_ && names()[column] == "saturation" ? 1 - given : given;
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
