// SPDX-License-Identifier: GPL-3.0-or-later

#include "deckCurves.H"
#include "input.H"

#include <cmath>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A table's columns, and last the line of each row
using columns = std::vector<std::vector<scalar>>;

//- Where two fluids' curves stand. The first keyword has fluid 1's kr and Pc.
struct layout
{
    struct place
    {
        const char* keyword;
        int column;

        //- Whether the keyword's saturation is fluid 2's
        bool reversed;
    };
    place kr1, kr2, pressure;
    const char* fluids;
};

//- In the order of preference
const layout layouts[] = {
    {{"SWOF", 1, false}, {"SWOF", 2, false}, {"SWOF", 3, false}, "water and oil"},
    {{"SWFN", 1, false}, {"SOF3", 1, true}, {"SWFN", 2, false}, "water and oil"},
    {{"SWFN", 1, false}, {"SOF2", 1, true}, {"SWFN", 2, false}, "water and oil"},
    {{"SWFN", 1, false}, {"SGFN", 1, true}, {"SWFN", 2, false}, "water and gas"},
    {{"SGWFN", 2, true}, {"SGWFN", 1, true}, {"SGWFN", 3, true}, "water and gas"},
    {{"SGOF", 2, true}, {"SGOF", 1, true}, {"SGOF", 3, true}, "oil and gas"},
    {{"SLGOF", 2, false}, {"SLGOF", 1, false}, {"SLGOF", 3, false}, "oil and gas"},
    {{"SOF2", 1, false}, {"SGFN", 1, true}, {"SGFN", 2, true}, "oil and gas"}};

//- A function that is straight between its points, and level beyond them
class polyline
{
    std::map<scalar, scalar> points_;

public:
    //- Values that are not numbers are left out.
    polyline(const std::vector<scalar>& x, const std::vector<scalar>& y)
    {
        for (std::size_t i = 0; i < x.size(); ++i)
        {
            if (!std::isnan(y[i]))
            {
                points_[x[i]] = y[i];
            }
        }
    }

    bool empty() const { return points_.empty(); }

    scalar operator()(const scalar x) const
    {
        const auto after = points_.lower_bound(x);
        if (after == points_.end() || after == points_.begin())
        {
            return after == points_.end() ? points_.rbegin()->second : after->second;
        }
        const auto before = std::prev(after);
        const scalar way = (x - before->first) / (after->first - before->first);
        return (1 - way) * before->second + way * after->second;
    }
};

//- One table of a keyword, against fluid 1's saturation. An empty one repeats the last.
columns
tableOf(const deckKeywords& deck, const layout::place& place, std::size_t number)
{
    const std::string keyword = place.keyword;
    const deckKeywords::tables& all = deck.found.at(keyword);
    if (number >= all.records.size())
    {
        refuse(
            all.file,
            keyword + " has no table " + std::to_string(number + 1)
                + ", as TABDIMS or the other tables demand. A lone slash repeats the "
                  "last.");
    }
    while (all.records[number].empty())
    {
        --number;
    }
    const std::vector<deckKeywords::item>& items = all.records[number];
    const std::size_t width = deckKeywords::widthOf(keyword);
    columns table(width + 1);
    std::set<scalar> seen;
    const char* count = width == 4 ? "four" : width == 3 ? "three" : "two";
    const std::string rule = "a " + keyword + " table needs " + count
        + " values in each row, the first of them a saturation.";
    for (std::size_t i = 0; i < items.size(); i += width)
    {
        const std::string row = "row " + std::to_string(items[i].line) + ": ";
        if (i + width > items.size() || std::isnan(items[i].value))
        {
            refuse(all.file, row + rule);
        }
        if (!seen.insert(items[i].value).second)
        {
            refuse(
                all.file,
                row + "has the repeated saturation " + asText(items[i].value)
                    + ". Remove one.");
        }
        table[0].push_back(place.reversed ? 1 - items[i].value : items[i].value);
        for (std::size_t k = 1; k < width; ++k)
        {
            table[k].push_back(items[i + k].value);
        }
        table[width].push_back(items[i].line);
    }
    return table;
}

//- The curves at each saturation that any of their keywords lists
std::vector<deckCurves::row>
rowsOf(const deckKeywords& deck, const layout& where, const std::size_t number)
{
    std::vector<polyline> curves;
    std::map<scalar, label> lines;
    for (const layout::place& place : {where.kr1, where.kr2, where.pressure})
    {
        const columns table = tableOf(deck, place, number);
        curves.emplace_back(table[0], table[place.column]);
        if (curves.back().empty())
        {
            refuse(
                deck.found.at(place.keyword).file,
                std::string(place.keyword) + " has no value in its column "
                    + std::to_string(place.column + 1) + ". Give one at least.");
        }

        // A saturation and one less the other fluid's differ by rounding.
        for (std::size_t i = 0; i < table[0].size(); ++i)
        {
            lines.emplace(
                std::round(1e12 * table[0][i]) / 1e12, label(table.back()[i]));
        }
    }
    std::vector<deckCurves::row> rows;
    for (const auto& line : lines)
    {
        rows.push_back({{{line.first}}, line.second});
        for (int k = 0; k < 3; ++k)
        {
            const scalar value = curves[k](line.first);
            rows.back().values[k + 1] = mag(value) < 1e-14 ? 0 : value;
        }
    }
    return rows;
}

//- Those of the keywords that a deck has
std::string
namesIn(const deckKeywords& deck, const std::initializer_list<const char*>& keywords)
{
    wordList names;
    for (const char* keyword : keywords)
    {
        if (deck.present.count(keyword) > 0)
        {
            names.append(keyword);
        }
    }
    return listed(names);
}

const layout& layoutOf(const deckKeywords& deck, const fileName& file)
{
    if (deck.present.count("JFUNC") + deck.present.count("JFUNCR") > 0)
    {
        refuse(
            file,
            "has JFUNC, which makes the tables' last column a J function, and is not "
            "supported. Give the table of Pc for one rock, and let 'leverett' scale "
            "it.");
    }
    for (const layout& one : layouts)
    {
        if (deck.found.count(one.kr1.keyword) * deck.found.count(one.kr2.keyword) > 0)
        {
            return one;
        }
    }
    const std::string others =
        namesIn(deck, {"SWOFLET", "SGOFLET", "GSF", "WSF", "IMPORT"});
    refuse(
        file,
        (!deck.missing.empty()
             ? "has an INCLUDE of " + deck.missing[0] + ", which is missing"
             : !others.empty()    ? "has " + others + ", which is not supported"
             : deck.found.empty() ? "has no saturation table"
                                  : "has " + deck.found.begin()->first + " alone")
            + ". Give SWOF, SGOF, SLGOF or SGWFN, or two of SWFN, SGFN and SOF2 or "
              "SOF3.");
}

//- Whether the first table drains from water alone to the very state, pressure
//  included, from which the second sets out, and the second traps oil. No two rocks do
//  so by chance.
bool formLoop(
    const std::vector<deckCurves::row>& first,
    const std::vector<deckCurves::row>& second)
{
    const auto oilStops = [](const std::vector<deckCurves::row>& rows)
    {
        return std::find_if(
                   rows.begin(), rows.end() - 1,
                   [](const deckCurves::row& one) { return one.values[2] == 0; })
            ->values[0];
    };
    return !first.empty() && !second.empty() && first[0].values == second[0].values
        && first[0].values[3] > 0 && oilStops(first) == 1 && oilStops(second) < 1;
}

} // namespace

deckCurves::deckCurves(
    const fileName& file, const std::string& text, const std::string& units)
{
    const deckKeywords deck(file, text);
    const layout& where = layoutOf(deck, file);
    const std::size_t count = deck.nTables > 0
        ? deck.nTables
        : deck.found.at(where.kr1.keyword).records.size();
    for (std::size_t number = 0; number < count; ++number)
    {
        tables.push_back(rowsOf(deck, where, number));
    }

    const std::string system = lowerCase(deck.units.empty() ? units : deck.units);
    pressureUnit = system == "field" ? "psi" : system == "metric" ? "bar" : "atm";
    notes.push_back("Pcow is taken in " + pressureUnit + '.');
    if (deck.found.size() > 1 || deck.found.count("SWOF") == 0)
    {
        const std::string first = where.kr1.keyword, second = where.kr2.keyword;
        notes.push_back(
            std::string("Fluids 1 and 2 are the ") + where.fluids + " of " + first
            + (first == second ? "" : " and " + second) + '.');
    }
    const std::string scaling =
        namesIn(deck, {"SWL",    "SWCR",   "SWU",    "SOWCR",   "SGL", "SGCR",
                       "SGU",    "SOGCR",  "KRW",    "KRWR",    "KRO", "KRORW",
                       "KRG",    "KRGR",   "KRORG",  "PCW",     "PCG", "SWATINIT",
                       "ENPTVD", "ENKRVD", "ENPCVD", "ENDSCALE"});
    if (!scaling.empty())
    {
        notes.push_back(
            "End points are not scaled, so these have no effect: " + scaling + '.');
    }
    for (const std::string& name : deck.missing)
    {
        notes.push_back(
            "INCLUDE names " + name + ", which is missing and is left out.");
    }

    const bool hysteresis = !namesIn(deck, {"IMBNUM", "EHYSTR"}).empty();
    loop = hysteresis
        || text.substr(0, 80).find("From relPermReport") != std::string::npos
        || (tables.size() == 2
            && (lowerCase(text).find("imbibition") != std::string::npos
                || formLoop(tables[0], tables[1])));
    regions = count > 1 && !hysteresis && !namesIn(deck, {"SATNUM", "RUNSPEC"}).empty();
}

} // namespace twoScale
} // namespace Foam
