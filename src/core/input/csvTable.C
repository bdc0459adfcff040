// SPDX-License-Identifier: GPL-3.0-or-later

#include "csvTable.H"
#include "input.H"

#include <algorithm>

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
    for (const char letter : line)
    {
        if (letter == '"')
        {
            quoted = !quoted;
        }
        else if (letter == separator && !quoted)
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

//- A spreadsheet's #N/A or #DIV/0! is a bad value, and no comment
bool isComment(const std::string& line)
{
    const std::string start = line.substr(0, line.find_first_of(" \",;\t|"));
    return start[0] == '#' && start != "#N/A" && start.back() != '!'
        && start.back() != '?';
}

} // namespace

csvTable::csvTable(const fileName& file, const std::string& key) : file_(file)
{
    // Word processors leave no-break spaces and typographic minus signs.
    const std::string text =
        replaced(replaced(readText(file), "\xC2\xA0", " "), "\xE2\x88\x92", "-");
    label number = 0;
    for (const std::string& line : split(text, '\n'))
    {
        ++number;
        const std::size_t first = line.find_first_not_of(" \t\",;|");
        if (first == std::string::npos || isComment(line.substr(first)))
        {
            continue;
        }
        if (column(key) >= 0)
        {
            rows_.push_back(cellsOf(line, separator_));
            lineNumbers_.push_back(number);
            if (rows_.back().size() > names_.size())
            {
                refuseRow(
                    size() - 1,
                    "has more values than the header has names. With decimal commas, "
                    "separate the values by semicolons.");
            }
            rows_.back().resize(names_.size());
            continue;
        }
        for (const char separator : {',', ';', '\t', '|'})
        {
            if (column(key) < 0)
            {
                separator_ = separator;
                names_ = cellsOf(line, separator);
            }
        }
    }
    if (column(key) < 0)
    {
        refuse(
            file,
            "the column '" + key
                + "' is missing. One row must name the columns, separated by commas, "
                  "semicolons or tabs.");
    }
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
    const std::string digits = replaced(text(row, column), ",", ".");
    char* end = nullptr;
    const scalar value = std::strtod(digits.c_str(), &end);
    if (digits.empty() || *end != '\0' || !std::isfinite(value))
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
