// SPDX-License-Identifier: GPL-3.0-or-later

#include "zoneTables.H"
#include "input.H"
#include "unitSlips.H"
#include "dimensionSets.H"
#include "tensor.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

curveTable readTableOf(const dictionary& dict, const fileName& caseFolder)
{
    curveTable table(
        readPath(dict, "file", caseFolder),
        readChoice(dict, "units", {"METRIC", "FIELD", "LAB"}, "METRIC"));
    if (table.holdsRegions && !dict.found("branch"))
    {
        refuse(
            dict, "branch",
            "is missing, and " + table.file() + " has a table for each of "
                + std::to_string(table.branches().size())
                + " regions (SATNUM), with no hysteresis. Give the region's number, "
                  "for the whole rock or in each of its 'zones'.");
    }
    return table;
}

void printNotesOn(const curveTable& table, const dictionary& dict)
{
    for (const std::string& note : table.notes)
    {
        Info << table.file().c_str() << ": " << note.c_str() << endl;
    }
    if (table.mayHoldRegions && !dict.found("branch"))
    {
        warn(
            table.file()
            + ": its tables may be regions of rock (SATNUM), and not a drainage and a "
              "flood. If so, choose one with 'branch'.");
    }
    if (table.nMissing > 0)
    {
        warn(
            table.file() + " is an unfinished sweep: " + std::to_string(table.nMissing)
            + " of its states are missing.");
    }
    const label pressure = table.column("capillaryPressure");
    bool holdsPressures = false;
    for (label row = 0; pressure >= 0 && row < table.size(); ++row)
    {
        holdsPressures = holdsPressures
            || (table.holdsNumber(row, pressure) && table.number(row, pressure) != 0);
    }
    if (holdsPressures && !dict.getOrDefault("capillarity", false))
    {
        warn(
            table.file()
            + ": its capillary pressure has no effect without 'capillarity true;'.");
    }
    if (dict.found("branch") && table.branches().size() == 1)
    {
        warn(table.file() + " has one branch, so 'branch' has no effect.");
    }
}

labelList sortedRows(const curveTable& table, const label branch)
{
    labelList rows(table.rowsOf(branch));
    for (const label row : rows)
    {
        if (table.hasFailed(row))
        {
            table.refuseRow(
                row,
                "is a failed state, which has not converged. Run the sweep again, or "
                "remove the row.");
        }
    }
    const label column = table.column("saturation");
    const auto saturation = [&](const label row) { return table.value(row, column); };
    std::stable_sort(
        rows.begin(), rows.end(),
        [&](const label a, const label b) { return saturation(a) < saturation(b); });
    for (label i = 1; i < rows.size(); ++i)
    {
        if (saturation(rows[i]) < saturation(rows[i - 1]) + 1e-9)
        {
            table.refuseRow(
                rows[i],
                "has the repeated saturation " + shown(saturation(rows[i]))
                    + ", as row " + std::to_string(table.lineNumber(rows[i - 1]))
                    + " has. Remove one.");
        }
    }
    if (rows.size() < 2)
    {
        refuse(
            table.file(),
            "has fewer than two rows of data. Give the curves at two or more "
            "saturations.");
    }
    return rows;
}

label chosenBranch(const curveTable& table, const dictionary& dict)
{
    const labelList branches(table.branches());
    if (branches.size() > 1 && !branches.found(readCount(dict, "branch", -1)))
    {
        refuse(
            dict, "branch",
            "is missing or out of range, and " + table.file() + " has "
                + std::to_string(branches.size())
                + ". Choose 1 for drainage, or 2 for the way back.");
    }
    return branches.size() > 1 ? readCount(dict, "branch", 1) : branches[0];
}

bool usesRelativeColumns(const curveTable& table, const dictionary& dict)
{
    const auto has = [&](const std::string& stem)
    {
        return table.column(stem) >= 0 || table.column(stem + "_xx") >= 0
            || table.column(stem + "_yy") >= 0 || table.column(stem + "_zz") >= 0;
    };
    return (has("kr1") || has("kr2"))
        && (!has("K1") || dict.found("permeability")
            || dict.subOrEmptyDict("fluid1").found("mu")
            || dict.subOrEmptyDict("fluid2").found("mu"));
}

void nameUnusedWithMobilities(const dictionary& dict)
{
    if (dict.found("permeability") || dict.subOrEmptyDict("fluid1").found("mu")
        || dict.subOrEmptyDict("fluid2").found("mu"))
    {
        warn(
            dict.name()
            + ": 'permeability' and 'mu' have no effect, as the mobilities K1 and K2 "
              "hold both.");
    }
}

bool isPositiveDefinite(const symmTensor& permeability)
{
    const symmTensor k(permeability / (cmptMax(cmptMag(permeability)) + VSMALL));
    return k.xx() > 0 && k.xx() * k.yy() > sqr(k.xy()) && det(k) > 0;
}

void doubtUnits(
    const dictionary& dict, const fileName& source, const scalar permeability)
{
    const auto both = [&](const word& keyword, const dimensionSet& dimensions)
    {
        return std::make_pair(
            readPositive(dict.subOrEmptyDict("fluid1"), keyword, dimensions, 0),
            readPositive(dict.subOrEmptyDict("fluid2"), keyword, dimensions, 0));
    };
    const auto mu = both("mu", dimPressure * dimTime), rho = both("rho", dimDensity);
    if (doubtPermeability(source, permeability, min(mu.first, mu.second)))
    {
        doubtViscosities(dict.name(), mu.first, mu.second);
        doubtDensities(dict.name(), rho.first, rho.second);
    }
}

symmTensor readPermeability(const dictionary& dict)
{
    const label nTokens =
        dict.found("permeability") ? dict.lookup("permeability").size() : 0;
    const bool bare =
        nTokens > 0 && dict.lookup("permeability")[0] == token::BEGIN_LIST;
    symmTensor value(Zero);
    if (bare && (nTokens == 8 || nTokens == 11))
    {
        value = nTokens == 8 ? dict.get<symmTensor>("permeability")
                             : symm(dict.get<tensor>("permeability"));
    }
    else
    {
        const vector sides =
            nTokens > 0 && dict.lookup("permeability").last() == token::END_LIST
            ? readVector(dict, "permeability", dimArea)
            : vector::uniform(readNumber(dict, "permeability", dimArea));
        value = symmTensor(sides.x(), 0, 0, sides.y(), 0, sides.z());
    }
    if (!isPositiveDefinite(value))
    {
        refuse(
            dict, "permeability",
            "is not positive definite. Give a positive number in m^2, three along the "
            "axes, or (xx xy xz yy yz zz).");
    }
    return value;
}

} // namespace twoScale
} // namespace Foam
