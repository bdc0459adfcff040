// SPDX-License-Identifier: GPL-3.0-or-later

#include "deckKeywords.H"
#include "input.H"
#include "OSspecific.H"

#include <cmath>
#include <cstring>
#include <regex>

namespace Foam
{
namespace twoScale
{

namespace
{

using words = std::vector<std::string>;

//- Files may include each other this deep and this often. Only a loop goes further.
const int deepestInclude = 20, mostIncludes = 5000;

//- The most values that one repeat, such as 3*0, may stand for
const long longestRepeat = 100;

//- A line's words up to its comment. A slash is a word, and all after it is a comment.
words wordsOf(const std::string& line)
{
    const auto separates = [](const char c)
    { return c == ',' || std::isspace(std::uint8_t(c)) != 0; };
    const auto endsLine = [&](const std::size_t i)
    { return line[i] == '#' || line.compare(i, 2, "--") == 0; };
    words found;
    for (std::size_t i = 0, end = 0; i < line.size() && !endsLine(i);
         i = std::max(end, i + 1))
    {
        if (line[i] == '/')
        {
            found.emplace_back("/");
            break;
        }
        if (line[i] == '\'' || line[i] == '"')
        {
            end = std::min(line.find(line[i], i + 1), line.size()) + 1;
            found.push_back(line.substr(i + 1, end - i - 2));
        }
        else if (!separates(line[i]))
        {
            // An unquoted path may hold slashes.
            const bool isPath = std::isalpha(std::uint8_t(line[i])) != 0
                || line[i] == '$' || line.compare(i, 2, "..") == 0
                || line.compare(i, 2, "./") == 0;
            const auto isInner = [&](const std::size_t at)
            { return isPath && at + 1 < line.size() && !separates(line[at + 1]); };
            for (end = i; end < line.size() && !separates(line[end]) && !endsLine(end)
                 && (line[end] != '/' || isInner(end));)
            {
                ++end;
            }
            found.push_back(line.substr(i, end - i));
        }
    }
    return found;
}

//- The keyword that stands alone on a line, in capitals; empty if there is none
std::string keywordOf(const words& line)
{
    std::string name =
        line.size() == 1 && std::isalpha(std::uint8_t(line[0][0])) != 0 ? line[0] : "";
    std::transform(
        name.begin(), name.end(), name.begin(),
        [](const char c) { return char(std::toupper(std::uint8_t(c))); });
    return name;
}

bool isAmong(const std::string& name, const std::initializer_list<const char*>& names)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

} // namespace

//- One file's lines, without those between SKIP and ENDSKIP
class deckKeywords::lines
{
    const words text_;

public:
    const fileName file;

    //- The line that was read last, from 1
    label number = 0;

    lines(const fileName& name, const std::string& text)
        : text_(split(text, '\n')),
          file(name)
    {
    }

    //- The words of the next line that has any; none at the end
    words next()
    {
        for (bool skips = false; number < label(text_.size());)
        {
            words line = wordsOf(text_[number++]);
            const std::string first = line.empty() ? "" : keywordOf({line[0]});
            if (isAmong(first, {"SKIP", "SKIP100", "ENDSKIP"}))
            {
                skips = first != "ENDSKIP";
            }
            else if (!skips && !line.empty() && first != "SKIP300")
            {
                return line;
            }
        }
        return {};
    }

    //- The words before the next slash
    words record()
    {
        words all;
        while (all.empty() || all.back() != "/")
        {
            const words line = next();
            if (line.empty())
            {
                return all;
            }
            all.insert(all.end(), line.begin(), line.end());
        }
        all.pop_back();
        return all;
    }

    [[noreturn]] void refuseLine(const std::string& message) const
    {
        refuse(file, "row " + std::to_string(number) + ": " + message);
    }

    //- Add a word's values. 3*0 is three zeros, and 2* two values that are left open.
    void addValues(const std::string& word, std::vector<item>& values) const
    {
        const std::size_t star = word.find('*');
        const long count = star == std::string::npos || star == 0
            ? 1
            : std::strtol(word.c_str(), nullptr, 10);
        if (count < 1 || count > longestRepeat)
        {
            refuseLine(
                "the repeat '" + word
                + "' does not suit a table. Write its values out.");
        }

        // Fortran writes its exponents with D.
        std::string digits = lowerCase(word.substr(star + 1));
        std::replace(digits.begin(), digits.end(), 'd', 'e');
        char* end = nullptr;
        const scalar value = digits.empty() ? NAN : std::strtod(digits.c_str(), &end);
        if (!digits.empty()
            && (end != digits.c_str() + digits.size() || !std::isfinite(value)
                || mag(value) > 1e30))
        {
            refuseLine(
                "'" + word
                + "' is not a number. Correct it, and end each table with a slash.");
        }
        values.insert(values.end(), count, {value, number});
    }
};

std::size_t deckKeywords::widthOf(const std::string& keyword)
{
    return isAmong(keyword, {"SWOF", "SGOF", "SLGOF", "SGWFN"}) ? 4
        : isAmong(keyword, {"SWFN", "SGFN", "SOF3"})            ? 3
        : keyword == "SOF2"                                     ? 2
                                                                : 0;
}

bool deckKeywords::isDeck(const std::string& text)
{
    const words all = split(text, '\n');
    return std::any_of(
        all.begin(), all.end(),
        [](const std::string& line)
        {
            // A spreadsheet's title ends in commas.
            const std::string name = keywordOf(wordsOf(line));
            return (widthOf(name) > 0
                    || isAmong(
                        name,
                        {"RUNSPEC", "PROPS", "INCLUDE", "SWOFLET", "SGOFLET", "GSF",
                         "WSF"}))
                && line.find(',') >= line.find("--");
        });
}

deckKeywords::deckKeywords(const fileName& file, const std::string& text) : root_(file)
{
    // Our own tables name their units in a comment, as a keyword would set the whole
    // deck's.
    std::smatch mark;
    const std::string start = text.substr(0, 80);
    if (std::regex_search(
            start, mark, std::regex("From relPermReport, in (FIELD|LAB) units")))
    {
        units = mark.str(1);
    }
    read(file, text, 0);
}

void deckKeywords::read(
    const fileName& file, const std::string& content, const int depth)
{
    lines text(file, content);
    for (words line = text.next(); !line.empty() && !ended_; line = text.next())
    {
        const std::string name = keywordOf(line);
        present.insert(name);
        ended_ = isAmong(name, {"END", "SOLUTION", "SUMMARY", "SCHEDULE"});
        if (name == "ENDINC")
        {
            return;
        }
        if (name == "TITLE")
        {
            text.next();
        }
        else if (
            isAmong(name, {"METRIC", "FIELD", "LAB", "PVT-M"})
            && present.count("GRID") + present.count("PROPS") == 0)
        {
            units = name;
        }
        else if (name == "INCLUDE")
        {
            include(text, depth);
        }
        else if (name == "PATHS")
        {
            for (words pair = text.record(); pair.size() > 1; pair = text.record())
            {
                aliases_['$' + pair[0]] = pair[1];
            }
        }
        else if (name == "TABDIMS")
        {
            const words sizes = text.record();
            std::vector<item> values;
            text.addValues(sizes.empty() ? "1" : sizes[0], values);
            nTables = std::isnan(values[0].value)
                ? 1
                : label(min(values[0].value, scalar(1e6)));
        }
        else if (name.rfind("RPT", 0) == 0 && name != "RPTRUNSP" && name != "RPTONLY")
        {
            // These list other keywords.
            text.record();
        }
        else if (widthOf(name) > 0)
        {
            readTables(name, text);
        }
    }
}

void deckKeywords::include(lines& text, const int depth)
{
    const words record = text.record();
    std::string path = record.empty() ? "" : trimmed(record[0]);
    std::replace(path.begin(), path.end(), '\\', '/');
    const auto alias = aliases_.find(path.substr(0, path.find('/')));
    if (alias != aliases_.end())
    {
        path.replace(0, alias->first.size(), alias->second);
    }

    // A path starts from the main file's folder, whichever file holds it.
    const fileName file(
        path[0] == '/' ? path : root_.substr(0, root_.rfind('/') + 1) + path, false);
    if (depth >= deepestInclude || ++nIncluded_ > mostIncludes)
    {
        text.refuseLine("INCLUDE leads round in a loop. Let no file include itself.");
    }
    if (isFile(file, false))
    {
        read(file, readText(file), depth + 1);
    }
    else
    {
        missing.push_back(file);
    }
}

void deckKeywords::readTables(const std::string& keyword, lines& text)
{
    if (!found.emplace(keyword, tables{text.file, {}}).second)
    {
        text.refuseLine(
            keyword
            + " stands twice, which a simulator refuses. Remove one, or put all its "
              "tables under one keyword.");
    }
    auto& records = found[keyword].records;
    std::vector<item> values;
    while (nTables == 0 || label(records.size()) < nTables)
    {
        const label before = text.number;
        const words line = text.next();
        if (line.empty()
            || (values.empty() && std::isalpha(std::uint8_t(line[0][0])) != 0))
        {
            text.number = before;
            break;
        }
        for (const std::string& word : line)
        {
            if (word == "/")
            {
                records.emplace_back();
                records.back().swap(values);
            }
            else
            {
                text.addValues(word, values);
            }
        }
    }
    if (!values.empty() || records.empty() || records[0].empty())
    {
        refuse(
            text.file,
            "has no whole " + keyword + " table. End its rows with a slash.");
    }
}

} // namespace twoScale
} // namespace Foam
