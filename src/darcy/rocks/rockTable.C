// SPDX-License-Identifier: GPL-3.0-or-later

#include "rockTable.H"
#include "input.H"
#include "dimensionSets.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A mobility may be negative by this share of the other fluid's and still pass for a
//  solver's error.
const scalar negativeMobilityShare = 1e-3;

//- Stopping a fluid draws a warning if it still had this share of its greatest
//  mobility. Less is usual at the end of a measured curve.
const scalar noticeableMobilityShare = 0.02;

//- A fluid that still flows at the end of its table is brought to rest over this share
//  of the last interval. A smaller share changes the table less, but gives Newton's
//  method a steeper curve.
const scalar stoppingShare = 0.02;

std::string along(const int axis)
{
    return '_' + std::string(2, char('x' + axis));
}

//- Let fluid k stop at its own end of a branch. Returns the share of its greatest
//  mobility that it had there.
scalar stopAtEnd(saturationBranch& branch, const int k)
{
    const std::size_t end = k == 0 ? 0 : branch.rows.size() - 1,
                      inner = k == 0 ? 1 : end - 1;
    rockValues stopped = branch.rows[end];
    scalar flowing = 0, most = VSMALL;
    for (int axis = 0; axis < 3; ++axis)
    {
        flowing += stopped[mobilityIndex(axis, k, k)];
        stopped[mobilityIndex(axis, k, k)] = stopped[mobilityIndex(axis, 0, 1)] =
            stopped[mobilityIndex(axis, 1, 0)] = 0;
    }
    for (const rockValues& row : branch.rows)
    {
        most =
            max(most,
                row[mobilityIndex(0, k, k)] + row[mobilityIndex(1, k, k)]
                    + row[mobilityIndex(2, k, k)]);
    }
    const scalar near = (1 - stoppingShare) * branch.saturations[end]
        + stoppingShare * branch.saturations[inner];
    const rockValues kept = branch.at(near);
    branch.rows[end] = stopped;
    if (flowing > 0)
    {
        const auto place = std::ptrdiff_t(std::max(end, inner));
        branch.saturations.insert(branch.saturations.begin() + place, near);
        branch.rows.insert(branch.rows.begin() + place, kept);
    }
    return flowing / most;
}

} // namespace

//- An axis that the table lacks takes the first that it has.
label rockTable::findColumn(const std::string& stem, const int axis) const
{
    label column = table_.column(stem + along(axis));
    for (int other = 0; column < 0 && other < 3; ++other)
    {
        column = table_.column(stem + along(other));
    }
    return column < 0 ? table_.column(stem) : column;
}

void rockTable::findColumns(const std::string& prefix)
{
    columns_.fill(-1);
    const bool coupled = findColumn(prefix + "11", 0) >= 0;
    for (int i = 0; i < 12; ++i)
    {
        const int axis = i / 4, k = i / 2 % 2, l = i % 2;
        const std::string stem =
            prefix + std::to_string(k + 1) + (coupled ? std::to_string(l + 1) : "");
        label& column = columns_[mobilityIndex(axis, k, l)];
        column = coupled || k == l ? findColumn(stem, axis) : -1;
        if (column < 0 && k == l)
        {
            refuse(
                file(),
                "the column '" + stem
                    + "' is missing. Give both fluids' curves, such as krw and kro.");
        }
        nAxes = column != columns_[mobilityIndex(0, k, l)] ? 3 : nAxes;
    }
}

void rockTable::scaleColumns()
{
    vector sides(Zero);
    for (int axis = 0; axis < 3; ++axis)
    {
        const label own = findColumn("permeability", axis);
        scalar& side = sides[direction(axis)];
        side = own >= 0 && table_.holdsNumber(0, own) ? table_.value(0, own) : 0;
        if (!relative_ && side <= 0)
        {
            // A table of mobilities needs no permeability, as it cancels between the
            // curves and the flux. The one chosen here would give fluid 1 a largest kr
            // of 1 if it had water's viscosity [Pa s].
            const scalar waterViscosity = 1e-3;
            for (label row = 0; row < table_.size(); ++row)
            {
                side = max(
                    side,
                    table_.hasFailed(row) ? 0
                                          : waterViscosity * porosity
                            * table_.value(row, columns_[mobilityIndex(axis, 0, 0)]));
            }
        }
        for (int kl = 0; kl < 4; ++kl)
        {
            const word fluid(kl < 2 ? "fluid1" : "fluid2");
            factors_[mobilityIndex(axis, kl / 2, kl % 2)] = relative_ ? 1
                    / readPositive(readBlock(dict_, fluid, "mu 1e-3;"), "mu",
                                   dimPressure * dimTime)
                                                                      : porosity
                    / (side + VSMALL);
        }
    }
    permeability = symmTensor(sides.x(), 0, 0, sides.y(), 0, sides.z());
    for (const char* pair : {"xy", "xz", "yz"})
    {
        const label column = table_.column(std::string("permeability_") + pair);
        permeability
            [pair[0] == 'y'       ? symmTensor::YZ
                 : pair[1] == 'y' ? symmTensor::XY
                                  : symmTensor::XZ] =
                column >= 0 && table_.holdsNumber(0, column) ? table_.value(0, column)
                                                             : 0;
    }
}

rockTable::rockTable(const dictionary& dict, const fileName& caseFolder)
    : dict_(dict),
      table_(readTableOf(dict, caseFolder)),
      relative_(usesRelativeColumns(table_, dict))
{
    const label column = table_.column("porosity");
    porosity = column >= 0 && table_.holdsNumber(0, column)
            && (relative_ || !dict.found("porosity"))
        ? table_.value(0, column)
        : relative_ ? 0
                    : readFraction(dict, "porosity");
    findColumns(relative_ ? "kr" : "K");
    scaleColumns();
}

bool rockTable::hasHysteresis() const
{
    return table_.branches().size() == 2 && !dict_.found("branch");
}

// Rows without a pressure get it from a straight line between their neighbours.
void rockTable::readPressures(const labelUList& rows, saturationBranch& branch) const
{
    const label column = table_.column(
        table_.column("entryPressure") >= 0 ? "entryPressure" : "capillaryPressure");
    saturationBranch known;
    known.width = 1;
    label last = -1;
    forAll(rows, i)
    {
        // A mesh's state without an interface has 0 in place of a pressure.
        if (column < 0 || table_.isBlank(rows[i], column)
            || (table_.column("interfacialArea") >= 0
                && mag(branch.saturations[i] - 0.5) > 0.5 - 1e-9
                && table_.value(rows[i], column) == 0))
        {
            continue;
        }
        const scalar pressure = table_.value(rows[i], column);
        if (last >= 0 && pressure > known.rows.back()[0] + 1e-9 * mag(pressure))
        {
            table_.refuseRow(
                rows[i],
                "has a capillary pressure of " + shown(pressure)
                    + " Pa, which rises with the saturation from "
                    + shown(known.rows.back()[0]) + " Pa in row "
                    + std::to_string(table_.lineNumber(last))
                    + ". Give p2 - p1, which must fall; or set 'capillarity false;'.");
        }
        last = rows[i];
        known.saturations.push_back(branch.saturations[i]);
        known.rows.push_back({{pressure}});
    }
    if (known.rows.size() < 2)
    {
        refuse(
            dict_, "capillarity",
            "is true, but " + file()
                + " has no capillary pressure. Add a column Pc, or set it to false.");
    }
    forAll(rows, i)
    {
        branch.rows[i][0] = known.at(branch.saturations[i])[0];
    }
}

saturationBranch rockTable::readBranch(const label number) const
{
    saturationBranch branch;
    const labelList rows(sortedRows(table_, number));
    for (const label row : rows)
    {
        rockValues values{};
        for (std::size_t c = 1; c < values.size(); ++c)
        {
            values[c] =
                columns_[c] < 0 ? 0 : factors_[c] * table_.value(row, columns_[c]);
        }
        for (int axis = 0; axis < 3; ++axis)
        {
            // A solver's tolerance may leave a fluid that is at rest a little below 0.
            scalar &first = values[mobilityIndex(axis, 0, 0)],
                   &second = values[mobilityIndex(axis, 1, 1)];
            if (first + second <= 0
                || min(first, second) < -negativeMobilityShare * max(first, second))
            {
                table_.refuseRow(
                    row,
                    "has a negative kr, or lets neither fluid flow. Correct it, or "
                    "remove the row.");
            }
            first = max(first, scalar(0));
            second = max(second, scalar(0));
        }
        branch.saturations.push_back(table_.value(row, table_.column("saturation")));
        branch.rows.push_back(values);
    }
    if (dict_.getOrDefault("capillarity", false))
    {
        readPressures(rows, branch);
    }
    return branch;
}

saturationBranch rockTable::branch(const label place, const int nAxesWanted) const
{
    saturationBranch result(readBranch(
        hasHysteresis() ? table_.branches()[place] : chosenBranch(table_, dict_)));
    result.width = mobilityIndex(nAxesWanted, 0, 0);
    for (rockValues& row : result.rows)
    {
        std::fill(row.begin() + result.width, row.end(), 0);
    }
    return result;
}

saturationCurves rockTable::curves(const int nAxesWanted) const
{
    saturationBranch branches[2];
    for (label place = 0; place < (hasHysteresis() ? 2 : 1); ++place)
    {
        branches[place] = branch(place, nAxesWanted);
        for (int k = 0; k < 2; ++k)
        {
            // If the flood starts above the drainage's lowest saturation, no cell
            // follows it down to its first row, so fluid 1 need not stop there.
            const bool reached = place == 0 || k == 1
                || branches[1].saturations[0] <= branches[0].saturations[0];
            const scalar share = reached ? stopAtEnd(branches[place], k) : 0;
            if (share > noticeableMobilityShare)
            {
                warn(
                    file() + ": fluid " + std::to_string(k + 1) + " still flows at the "
                    + (k == 0 ? "lowest" : "highest")
                    + " saturation. It is made to stop there.");
            }
        }
    }
    if (hasHysteresis() && branches[1].endOfSecondFluid() <= branches[1].saturations[0])
    {
        refuse(
            file(),
            "has a second branch in which fluid 2 never flows. Choose one with "
            "'branch'.");
    }
    return {branches[0], branches[1]};
}

void rockTable::printNotes() const
{
    printNotesOn(table_, dict_);
    if (!relative_)
    {
        nameUnusedWithMobilities(dict_);
    }
    if (hasHysteresis())
    {
        Info << file().c_str()
             << ": branch 1 is taken for drainage and 2 for the flood, with hysteresis "
                "between them"
             << endl;
    }
    for (const std::string& name : table_.names())
    {
        const bool drift = name.size() > 2 && name[0] == 'm' && name[2] == '_';
        const bool oblique = name[0] == 'k' && name.size() > 4
            && name[name.size() - 3] == '_' && name.back() != name[name.size() - 2];
        for (label row = 0; (drift || oblique) && row < table_.size(); ++row)
        {
            if (table_.holdsNumber(row, table_.column(name))
                && table_.number(row, table_.column(name)) != 0)
            {
                warn(
                    file()
                    + ": the drifts M, and the curves' entries off the diagonal, have "
                      "no effect here.");
                return;
            }
        }
    }
}

} // namespace twoScale
} // namespace Foam
