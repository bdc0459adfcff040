// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweepTable.H"
#include "openCase.H"
#include "atomicFile.H"
#include "curveTable.H"
#include "fluidNames.H"
#include "input.H"
#include "parallel.H"

#include <iomanip>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

const char* const settingsStart = "# settings:";
const char* const defaultsLine = "# defaults: 2\n";
const char* const tableFile = "postProcessing/relPerm/relPerm.csv";

} // namespace

void sweepTable::adoptDefaults(const Time& runTime, const bool afresh)
{
    const fileName file(caseFile(runTime, tableFile));
    keepsEarlierDefaults() = onAnyRank(
        myRank() == 0 && !afresh && isFile(file)
        && readText(file).find("# defaults: 2") == std::string::npos);
}

sweepTable::sweepTable(
    const Time& runTime, const settingsRecord& settings, const label size,
    const bool afresh)
    : file_(caseFile(runTime, tableFile)),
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
    earlierModel_ = changed.size() == 1 && changed[0] == modelSetting;
    if (!changed.empty() && !earlierModel_)
    {
        refuse(
            file_,
            "cannot be resumed, as these settings have changed: " + listed(changed)
                + '.' + cure);
    }

    names_ = rows.empty() ? "" : rows[0];
    const std::vector<std::string> names = split(names_, ',');
    const std::size_t convergedColumn =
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
        rows_[number - 1] = rows[i];
        converged_[number - 1] = cells[convergedColumn] == "1";
    }
    for (label state = 0; earlierModel_ && state < size; ++state)
    {
        if (!converged(state))
        {
            refuse(
                file_,
                "cannot be resumed, as an earlier release has begun it and placed the "
                "fluids by other rules."
                " Replace it by -restart, which is -overwrite in scanToRelPerm and "
                "meshToRelPerm, or move it away first.");
        }
    }
}

std::string sweepTable::cell(const label state, const std::string& name) const
{
    const std::vector<std::string> names = split(names_, ',');
    return split(rows_.at(state), ',')
        .at(std::find(names.begin(), names.end(), name) - names.begin());
}

void sweepTable::set(const label state, const tableRow& row, const bool converged)
{
    names_ = row.names;
    rows_[state] = row.values;
    converged_[state] = converged;
    std::string text = "# relPermSweep, formatVersion 1, SI units. A failed state has "
                       "converged = 0.\n# states: "
        + std::to_string(rows_.size()) + " of " + std::to_string(size_) + '\n'
        + (keepsEarlierDefaults() ? "" : defaultsLine) + settingsStart + settings_
        + '\n';
    for (int k = 0; k < 2 && fluidsHaveNames(); ++k)
    {
        text += "# fluid" + std::to_string(k + 1) + ": " + fluidName(k) + '\n';
    }
    text += wettingFluid == 2 ? "# wetting: fluid2\n" : "";
    for (const std::string& limit : limits)
    {
        text += "# limit: " + limit + '\n';
    }
    text += names_ + '\n';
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
    if (myRank() != 0)
    {
        return;
    }
    wordList wanted(
        {"state", "saturation", "kr1_xx", "kr2_xx", "kr1_yy", "kr2_yy", "kr1_zz",
         "kr2_zz"});
    if (names_.find(",apparentKr") != std::string::npos)
    {
        wanted = wordList(
            {"state", "saturation", "capillaryNumber", "apparentKr1_x", "apparentKr2_x",
             "apparentKr1_y", "apparentKr2_y", "apparentKr1_z", "apparentKr2_z",
             "moving", "meanError"});
    }
    else if (names_.find(",K11_") != std::string::npos)
    {
        // With held interfaces the capillary pressure is the displacement's, and so is
        // worth showing.
        wanted.append("capillaryPressure");
    }
    if (names_.find(",trappedSaturation") != std::string::npos)
    {
        wanted.append(wordList({"trappedSaturation", "cornerKr", "equilibrium"}));
    }
    const curveTable table(file_);
    std::vector<std::ostringstream> lines(table.size() + 1);
    for (const word& name : wanted)
    {
        const label column = table.column(name);
        if (column < 0)
        {
            continue;
        }
        const int width = max(12, int(name.size()) + 2);
        lines[0] << std::setw(width) << name.c_str();
        for (label row = 0; row < table.size(); ++row)
        {
            lines[row + 1]
                << std::setw(width)
                << (table.isBlank(row, column) ? "nan"
                        : name == "capillaryNumber"
                        ? asText(table.value(row, column), 4)
                        : asText(std::round(1e5 * table.value(row, column)) / 1e5));
        }
    }
    for (const std::ostringstream& line : lines)
    {
        Info << nl << line.str().c_str();
    }
    Info << nl << endl;
}

} // namespace twoScale
} // namespace Foam
