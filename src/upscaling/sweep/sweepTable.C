// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweepTable.H"
#include "application.H"
#include "atomicFile.H"
#include "diffuseInterface.H"
#include "input.H"
#include "parallel.H"
#include "SHA1.H"

#include <iomanip>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

const char* const settingsStart = "# settings:";

//- An entry as text that depends on neither its layout nor the order of its keywords
std::string flattened(const dictionary& dict, const word& keyword)
{
    std::string text;
    if (dict.isDict(keyword))
    {
        for (const word& inner : dict.subDict(keyword).sortedToc())
        {
            text += inner + '{' + flattened(dict.subDict(keyword), inner) + '}';
        }
        return text;
    }
    for (const token& item : static_cast<const tokenList&>(dict.lookup(keyword)))
    {
        OStringStream written;
        written << item;
        text += (item.isNumber() ? shown(item.number(), 15) : written.str()) + ' ';
    }
    return text;
}

//- A stored row, with its entryPressure copied to capillaryPressure. Tables of earlier
//  releases have the displacement's pressure only in the first, and the curvature of
//  the unrelaxed interface in the second.
std::string withOwnPressure(
    const std::vector<std::string>& names, const std::vector<std::string>& cells)
{
    const std::size_t entry =
        std::find(names.begin(), names.end(), "entryPressure") - names.begin();
    std::string row;
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        const bool replaced = names[i] == "capillaryPressure" && entry < cells.size()
            && cells[i] != "nan";
        row += (i == 0 ? "" : ",") + cells[replaced ? entry : i];
    }
    return row;
}

} // namespace

void settingsRecord::add(const std::string& name, const std::string& text)
{
    digests_[name] = SHA1(text).digest().str().substr(0, 8);
}

void settingsRecord::addUnlessOlder(const std::string& name, const std::string& text)
{
    add(name, text);
    newer_.push_back(name);
}

void settingsRecord::add(const std::string& prefix, const dictionary& dict)
{
    for (const word& keyword : dict.toc())
    {
        add(prefix + '/' + keyword, flattened(dict, keyword));
    }
}

void settingsRecord::add(
    const std::string& name, const periodicCell& cell, const scalarField& values)
{
    const vectorField place(
        (cell.mesh().cellCentres() - cell.bounds().min()) / cell.length());

    // A mean with uneven weights changes with almost any change of the field. The wave
    // vector is arbitrary, but stored tables depend on it.
    const scalarField pattern(2 + sin(place & vector(7.1, 4.3, 5.9)));
    add(name,
        shown(poreMean(cell.mesh(), values * pattern), 8) + ' '
            + shown(cell.poreVolume(), 7) + ' ' + shown(cell.porosity(), 7) + ' '
            + std::to_string(sumOverRanks(values.size())));
}

std::string settingsRecord::text() const
{
    std::string text;
    for (const auto& digest : digests_)
    {
        text += ' ' + digest.first + '=' + digest.second;
    }
    return text;
}

wordList settingsRecord::changedFrom(const std::string& other) const
{
    std::map<std::string, std::string> unmatched(digests_);
    for (const std::string& item : split(other, ' '))
    {
        const std::string name = item.substr(0, item.find('='));
        const auto found = unmatched.emplace(name, "").first;
        if (item.empty() || item == name + '=' + found->second)
        {
            unmatched.erase(found);
        }
    }
    for (const std::string& name : newer_)
    {
        if (other.find(' ' + name + '=') == std::string::npos)
        {
            unmatched.erase(name);
            warn(
                "the table is from an earlier release, and does not record " + name
                + ". If that has changed, use -restart.");
        }
    }
    wordList names;
    for (const auto& digest : unmatched)
    {
        names.append(word(digest.first, false));
    }
    return names;
}

void addColumns(tableRow& row, const effectiveTensors& result, const periodicCell& cell)
{
    effectiveTensors described(result);
    described.axes = cell.axes();
    addColumns(row, described);
}

void addColumns(tableRow& row, const effectiveTensors& result)
{
    row.add("converged", result.converged ? 1 : 0);
    row.add("saturation", result.saturation);
    const auto add = [&](const std::string& name, const scalar value)
    { row.add(name, result.converged ? value : noValue()); };
    const auto addTensor =
        [&](const std::string& name, const tensor& t, const bool relative)
    {
        for (const direction i : result.axes)
        {
            for (const direction j : result.axes)
            {
                if (relative ? result.definesKr(i, j) : result.isSolved(i, j))
                {
                    add(name + '_' + tensor::componentNames[3 * i + j], t(i, j));
                }
            }
        }
    };
    const auto addMobilities =
        [&](const std::string& prefix, const effectiveTensors::mobilities& m)
    {
        addTensor(prefix + "kr1", m.kr[0], true);
        addTensor(prefix + "kr2", m.kr[1], true);
        addTensor(prefix + "K1", m.K[0], false);
        addTensor(prefix + "K2", m.K[1], false);
    };

    add("interfacialArea", result.interfacialArea);
    if (result.hasCapillaryPressure)
    {
        add("capillaryPressure", result.capillaryPressure);
    }
    addMobilities("", result.whole);
    for (label k = 0; k < 2; ++k)
    {
        for (const direction i : result.axes)
        {
            if (result.solved[i])
            {
                add('M' + std::to_string(k + 1) + '_' + vector::componentNames[i],
                    result.M[k][i]);
            }
        }
    }
    for (label pair = 0; result.model != interfaceModel::permeable && pair < 4; ++pair)
    {
        const std::string name = std::to_string(10 * (pair / 2) + pair % 2 + 11);
        addTensor("kr" + name, result.coupling[pair % 2].kr[pair / 2], true);
        addTensor("K" + name, result.coupling[pair % 2].K[pair / 2], false);
    }
    if (result.hasThroughFlow)
    {
        addMobilities("throughFlow_", result.throughFlow);
    }
    add("porosity", result.porosity);
    addTensor("permeability", result.permeability, false);
}

sweepTable::sweepTable(
    const Time& runTime, const settingsRecord& settings, const label size,
    const bool afresh)
    : file_(caseFile(runTime, "postProcessing/relPerm/relPerm.csv")),
      settings_(settings.text()),
      size_(size)
{
    string text(myRank() == 0 && !afresh && isFile(file_) ? readText(file_) : "");
    broadcast(text);
    if (text.empty())
    {
        return;
    }

    std::string earlier;
    std::size_t convergedColumn = 0;
    std::vector<std::string> rows;
    for (const std::string& line : split(text, '\n'))
    {
        if (line.rfind(settingsStart, 0) == 0)
        {
            earlier = line.substr(std::strlen(settingsStart));
        }
        else if (!line.empty() && line[0] != '#')
        {
            rows.push_back(line);
        }
    }
    const std::string cure = " Use -restart to replace it, or move it away first.";
    const wordList changed(settings.changedFrom(earlier));
    if (!changed.empty())
    {
        refuse(
            file_,
            "cannot be resumed, as these settings have changed: " + listed(changed)
                + '.' + cure);
    }

    names_ = rows.empty() ? "" : rows[0];
    const std::vector<std::string> names = split(names_, ',');
    convergedColumn =
        std::find(names.begin(), names.end(), "converged") - names.begin();
    for (std::size_t i = 1; i < rows.size(); ++i)
    {
        const std::vector<std::string> cells = split(rows[i], ',');
        label number = 0;
        if (cells.size() != names.size() || convergedColumn >= names.size()
            || !readLabel(cells[0], number) || number < 1 || number > size)
        {
            refuse(
                file_,
                "cannot be resumed, as row " + std::to_string(i) + " has been edited."
                    + cure);
        }
        rows_[number - 1] = withOwnPressure(names, cells);
        converged_[number - 1] = cells[convergedColumn] == "1";
    }
}

void sweepTable::set(const label state, const tableRow& row, const bool converged)
{
    names_ = row.names;
    rows_[state] = row.values;
    converged_[state] = converged;
    std::string text = "# relPermSweep, formatVersion 1, SI units. A failed state has "
                       "converged = 0.\n# states: "
        + std::to_string(rows_.size()) + " of " + std::to_string(size_) + '\n'
        + settingsStart + settings_ + '\n' + names_ + '\n';
    for (const auto& line : rows_)
    {
        text += line.second + '\n';
    }
    if (myRank() == 0)
    {
        writeText(file_, text);
    }
}

void sweepTable::print() const
{
    wordList wanted(
        {"state", "saturation", "kr1_xx", "kr2_xx", "kr1_yy", "kr2_yy", "kr1_zz",
         "kr2_zz"});
    if (names_.find(",K11_") != std::string::npos)
    {
        // With held interfaces the capillary pressure is the displacement's, and so is
        // worth showing.
        wanted.append("capillaryPressure");
    }
    if (names_.find(",trappedSaturation") != std::string::npos)
    {
        wanted.append(wordList({"trappedSaturation", "cornerKr", "equilibrium"}));
    }
    const std::vector<std::string> names = split(names_, ',');
    std::ostringstream os;
    const auto printRow = [&](const std::string& line, const bool numbers)
    {
        const std::vector<std::string> cells = split(line, ',');
        for (const word& name : wanted)
        {
            const std::size_t i =
                std::find(names.begin(), names.end(), name) - names.begin();
            if (i < names.size())
            {
                os << std::setw(max(12, int(name.size()) + 2))
                   << (numbers && cells[i] != "nan" ? shown(
                           std::round(1e5 * std::strtod(cells[i].c_str(), nullptr))
                           / 1e5)
                                                    : cells[i]);
            }
        }
        os << '\n';
    };
    printRow(names_, false);
    for (const auto& row : rows_)
    {
        printRow(row.second, true);
    }
    Info << nl << os.str().c_str() << endl;
}

} // namespace twoScale
} // namespace Foam
