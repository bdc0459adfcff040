// SPDX-License-Identifier: GPL-3.0-or-later

#include "csvTable.H"
#include "input.H"
#include "untrapped.H"

#include <algorithm>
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

std::string replaced(std::string text, const std::string& from, const std::string& to)
{
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
    return text;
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
    std::string digits = replaced(replaced(lowerCase(cell), ",", "."), "d", "e");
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

} // namespace

csvTable::csvTable(const fileName& file, const std::string& key) : file_(file)
{
    parse(readText(file), key, [](const std::string& name) { return name; });
}

void csvTable::parse(
    const std::string& text, const std::string& key, const namer& nameOf)
{
    // Word processors leave no-break spaces and typographic minus signs.
    label number = 0;
    for (const std::string& line :
         split(replaced(replaced(text, "\xC2\xA0", " "), "\xE2\x88\x92", "-"), '\n'))
    {
        ++number;
        const std::size_t first = line.find_first_not_of(" \t\",;|");
        if (first == std::string::npos || isComment(line.substr(first)))
        {
            continue;
        }
        if (!names_.empty())
        {
            addRow(cellsOf(line, separator_), number);
            continue;
        }
        for (const char separator : {',', ';', '\t', '|', ' '})
        {
            // A title may have the key among its words, so a header must name at least
            // two known columns, or three if only spaces separate them from other
            // words.
            const std::vector<std::string> cells = cellsOf(line, separator);
            label nKeys = 0, nKnown = 0;
            for (const std::string& cell : cells)
            {
                nKeys += lowerCase(nameOf(cell)) == lowerCase(key) ? 1 : 0;
                nKnown += nameOf(cell).empty() ? 0 : 1;
            }
            if (names_.empty() && nKeys > 0
                && nKnown > (separator == ' ' && cells.size() > 2 ? 2 : 1))
            {
                separator_ = separator;
                names_ = cells;
            }
        }
    }
    if (names_.empty())
    {
        refuse(
            file_,
            "the column '" + key
                + "' is missing. One row must name the columns, separated by commas, "
                  "semicolons or tabs.");
    }
}

void csvTable::addRow(std::vector<std::string> cells, const label lineNumber)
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
            "the "
            "values by semicolons.");
    }
    for (label i = 0; rowWithPoint_ < 0 && i < label(names_.size()); ++i)
    {
        const bool point = text(size() - 1, i).find('.') != std::string::npos;
        rowWithPoint_ = point && holdsNumber(size() - 1, i) ? lineNumber : -1;
    }
}

void csvTable::removeFirstRow()
{
    rows_.erase(rows_.begin());
    lineNumbers_.erase(lineNumbers_.begin());
}

bool csvTable::holdsNumber(const label row, const label column) const
{
    scalar value = 0;
    return parseNumber(text(row, column), value);
}

label csvTable::column(const std::string& name) const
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

scalar csvTable::number(const label row, const label column) const
{
    const std::string& cell = text(row, column);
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
            "'" + text(row, column) + "' in the column '" + names_[column]
                + "' is not a number. Correct it, or remove the row.");
    }
    return value;
}

void csvTable::refuseRow(const label row, const std::string& message) const
{
    refuse(file_, "row " + std::to_string(lineNumber(row)) + ": " + message);
}

} // namespace twoScale
} // namespace Foam
