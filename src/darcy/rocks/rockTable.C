// SPDX-License-Identifier: GPL-3.0-or-later

#include "rockTable.H"
#include "darcySettings.H"
#include "input.H"
#include "parallel.H"
#include "python.H"
#include "rateTable.H"

#include <map>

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

//- Let fluid k stop at its own end of a branch. Returns the share of its greatest
//  mobility that it had there.
scalar stopAtEnd(saturationBranch& branch, const int k)
{
    const auto mobility = [&](const rockState& row)
    {
        return row.values[mobilityIndex(0, k, k)] + row.values[mobilityIndex(1, k, k)]
            + row.values[mobilityIndex(2, k, k)];
    };
    std::vector<rockState>& rows = branch.knots;
    const std::size_t end = k == 0 ? 0 : rows.size() - 1, inner = k == 0 ? 1 : end - 1;
    const scalar flowing = mobility(rows[end]);
    scalar most = VSMALL;
    for (const rockState& row : rows)
    {
        most = max(most, mobility(row));
    }
    const scalar near = (1 - stoppingShare) * rows[end].saturation
        + stoppingShare * rows[inner].saturation;
    const rockState kept{near, valuesAt(branch, near)};
    rockValues& stopped = rows[end].values;
    for (int axis = 0; axis < 3; ++axis)
    {
        stopped[mobilityIndex(axis, k, k)] = stopped[mobilityIndex(axis, 0, 1)] =
            stopped[mobilityIndex(axis, 1, 0)] = 0;
    }
    if (flowing > 0)
    {
        rows.insert(rows.begin() + std::ptrdiff_t(std::max(end, inner)), kept);
    }
    return flowing / most;
}

scalar readViscosity(const dictionary& dict, const int k)
{
    const word fluid(k == 0 ? "fluid1" : "fluid2");
    return readPositive(
        readBlock(dict, fluid, "mu 1e-3;"), "mu", dimPressure * dimTime);
}

//- Whether a zone has any of the entries that turn kr into mobilities
bool givesScales(const dictionary& dict)
{
    return dict.found("permeability") || dict.subOrEmptyDict("fluid1").found("mu")
        || dict.subOrEmptyDict("fluid2").found("mu");
}

//- The column name of a component of a mobilityState, such as K1_xy
std::string componentName(const label i)
{
    return i < 18
        ? 'K' + std::to_string(i / 9 + 1) + '_' + tensor::componentNames[i % 9]
        : 'M' + std::to_string((i - 18) / 3 + 1) + '_' + vector::componentNames[i % 3];
}

//- Each component's column. Each fluid needs a diagonal entry of K.
labelList findColumns(const curveTable& table)
{
    labelList columns(mobilityState::size);
    forAll(columns, c)
    {
        columns[c] = table.column(componentName(c));
    }

    // These are the components xx, yy and zz of K1 and K2 in turn.
    for (const label c : {0, 9, 4, 13, 8, 17})
    {
        const label first = c - c % 9;
        const bool none =
            columns[first] < 0 && columns[first + 4] < 0 && columns[first + 8] < 0;
        if (columns[c] < 0 && (none || columns[(c + 9) % 18] >= 0))
        {
            refuse(
                table.file(),
                "the column '" + componentName(c)
                    + "' is missing. Give both fluids' mobilities, in m^2/(Pa s): K = "
                      "kr permeability/(porosity mu).");
        }
    }
    return columns;
}

//- A displacement's rows are those of a small sample, axis by axis. A core follows the
//  curves that the report makes of them for a simulator.
std::string textOf(const fileName& file)
{
    static std::map<fileName, std::string> texts;
    if (texts.count(file) == 0)
    {
        const std::string text = readText(file);
        const bool displaced = text.rfind("# relPermSweep", 0) == 0
            && text.find(",trappedSaturation") != std::string::npos
            && text.find(",K11_") != std::string::npos;
        string curves(
            displaced && !keepsEarlierDefaults() && myRank() == 0
                ? askPython("report.for_darcy", file)
                : "");
        broadcast(curves);
        texts[file] = curves.empty() ? text : curves;
    }
    return texts[file];
}

} // namespace

rockTable::rockTable(const dictionary& dict, const fileName& caseFolder)
    : curveTable(
        readPath(dict, "file", caseFolder), textOf(readPath(dict, "file", caseFolder)),
        readChoice(dict, "units", {"METRIC", "FIELD", "LAB"}, "METRIC")),
      dict_(dict)
{
    if (holdsRegions && !dict.found("branch"))
    {
        refuse(
            dict, "branch",
            "is missing, and " + file() + " has a table for each of "
                + std::to_string(branches().size())
                + " regions (SATNUM), with no hysteresis. Give the region's number, "
                  "for the whole rock or in each of its 'zones'.");
    }
    if (hasHysteresis()
        && textOf(file()).find("# wetting: fluid2") != std::string::npos)
    {
        refuse(
            dict, "branch",
            "is missing, and in " + file()
                + " fluid 2 wets. Hysteresis needs a fluid 1 that wets. Choose branch "
                  "1 or 2, or compute the table with the fluids swapped.");
    }
    relative_ = rateTable::describes(*this)
        || ((columnAlong("kr1", 0) >= 0 || columnAlong("kr2", 0) >= 0)
            && (columnAlong("K1", 0) < 0 || givesScales(dict)));
}

bool rockTable::holdsPressures() const
{
    // The curvature of prescribed shapes is no curve of a rock.
    const label pressure =
        column("interfacialArea") >= 0 && column("trappedSaturation") < 0
        ? -1
        : column("capillaryPressure");
    for (label row = 0; pressure >= 0 && row < size(); ++row)
    {
        if (holdsNumber(row, pressure) && value(row, pressure) != 0)
        {
            return true;
        }
    }
    return false;
}

bool rockTable::hasHysteresis() const
{
    return branches().size() == 2 && !dict_.found("branch");
}

scalar rockTable::constantIn(const label column) const
{
    return column >= 0 && holdsNumber(0, column) ? value(0, column) : 0;
}

label rockTable::columnAlong(const std::string& stem, const int axis) const
{
    for (const int one : {axis, 0, 1, 2})
    {
        const label found = column(stem + '_' + std::string(2, char('x' + one)));
        if (found >= 0)
        {
            return found;
        }
    }
    return column(stem);
}

label rockTable::mobilityColumn(const int axis, const int k, const int l) const
{
    const std::string prefix = relative_ ? "kr" : "K";
    const bool coupled = columnAlong(prefix + "11", 0) >= 0;
    const std::string stem =
        prefix + std::to_string(k + 1) + (coupled ? std::to_string(l + 1) : "");
    const label found = coupled || k == l ? columnAlong(stem, axis) : -1;
    if (found < 0 && k == l)
    {
        refuse(
            file(),
            "the column '" + stem
                + "' is missing. Give both fluids' curves, such as krw and kro.");
    }
    return found;
}

scalar rockTable::ownPorosity() const
{
    return relative_ ? constantIn(column("porosity")) : porosity();
}

scalar rockTable::porosity() const
{
    const label own = column("porosity");
    if (dict_.found("porosity") || own < 0 || isBlank(0, own))
    {
        return readPorosity(dict_);
    }
    if (value(0, own) <= 0 || value(0, own) > 1)
    {
        refuseRow(
            0,
            "has the porosity " + asText(value(0, own)) + ". Give a fraction above 0.");
    }
    return value(0, own);
}

symmTensor rockTable::ownPermeability() const
{
    vector sides(Zero);
    for (direction axis = 0; axis < 3; ++axis)
    {
        sides[axis] = constantIn(columnAlong("permeability", axis));
        if (!relative_ && sides[axis] <= 0)
        {
            // A table of mobilities needs no permeability, as it cancels between the
            // curves and the flux. The one chosen here would give fluid 1 a largest kr
            // of 1 if it had water's viscosity [Pa s].
            const scalar waterViscosity = 1e-3;
            const scalar factor = waterViscosity * porosity();
            const label first = mobilityColumn(axis, 0, 0);
            for (label row = 0; row < size(); ++row)
            {
                sides[axis] =
                    max(sides[axis], hasFailed(row) ? 0 : factor * value(row, first));
            }
        }
    }
    const auto across = [&](const std::string& axes)
    { return constantIn(column("permeability_" + axes)); };
    return {sides.x(), across("xy"), across("xz"), sides.y(), across("yz"), sides.z()};
}

symmTensor rockTable::permeability() const
{
    const symmTensor own = ownPermeability();
    return relative_ && (dict_.found("permeability") || tr(own) <= 0)
        ? readPermeability(dict_)
        : own;
}

labelList rockTable::sortedRows(const label branch) const
{
    labelList rows(rowsOf(branch));
    for (const label row : rows)
    {
        if (hasFailed(row))
        {
            refuseRow(
                row,
                "is a failed state, which has not converged. Run the sweep again, or "
                "remove the row.");
        }
    }
    const label own = column("saturation");
    const auto saturation = [&](const label row) { return value(row, own); };
    std::stable_sort(
        rows.begin(), rows.end(),
        [&](const label a, const label b) { return saturation(a) < saturation(b); });
    for (label i = 1; i < rows.size(); ++i)
    {
        if (saturation(rows[i]) < saturation(rows[i - 1]) + 1e-9)
        {
            refuseRow(
                rows[i],
                "has the repeated saturation " + asText(saturation(rows[i]))
                    + ", as row " + std::to_string(lineNumber(rows[i - 1]))
                    + " has. Remove one.");
        }
    }
    if (rows.size() < 2)
    {
        refuse(
            file(),
            "has fewer than two rows of data. Give the curves at two or more "
            "saturations.");
    }
    return rows;
}

labelList rockTable::chosenRows() const
{
    const labelList numbers(branches());
    const label chosen =
        numbers.size() > 1 ? readCount(dict_, "branch", -1) : numbers[0];
    if (!numbers.found(chosen))
    {
        refuse(
            dict_, "branch",
            "is missing or out of range, and " + file() + " has "
                + std::to_string(numbers.size())
                + ". Choose 1 for drainage, or 2 for imbibition.");
    }
    return sortedRows(chosen);
}

// Rows without a pressure get it from a straight line between their neighbours.
void rockTable::readPressures(const labelUList& rows, saturationBranch& branch) const
{
    const label own = column("capillaryPressure");
    saturationBranch known;
    label last = -1;
    forAll(rows, i)
    {
        // A mesh's state without an interface has 0 in place of a pressure.
        if (own < 0 || isBlank(rows[i], own)
            || (column("interfacialArea") >= 0
                && mag(branch.knots[i].saturation - 0.5) > 0.5 - 1e-9
                && value(rows[i], own) == 0))
        {
            continue;
        }
        const scalar pressure = value(rows[i], own);
        if (last >= 0 && pressure > known.knots.back().values[0] + 1e-9 * mag(pressure))
        {
            refuseRow(
                rows[i],
                "has a capillary pressure of " + asText(pressure)
                    + " Pa, which rises with the saturation from "
                    + asText(known.knots.back().values[0]) + " Pa in row "
                    + std::to_string(lineNumber(last))
                    + ". Give p2 - p1, which must fall; or set 'capillarity false;'.");
        }
        last = rows[i];
        known.knots.push_back({branch.knots[i].saturation, {{pressure}}});
    }
    if (known.knots.size() < 2)
    {
        refuse(
            dict_, "capillarity",
            "is true, but " + file()
                + " has no capillary pressure. Add a column Pc, or set it to false.");
    }

    // A real rock's Pc rises well above this many Pa. Cases without dimensions have
    // viscosities near 1.
    const scalar leastPressure = 300, mostViscosity = 0.01;
    if (pressureLacksUnit
        && max(known.knots.front().values[0], -known.knots.back().values[0])
            < leastPressure
        && relative_ && readViscosity(dict_, 0) < mostViscosity)
    {
        refuseIfNew(
            file(),
            "its capillary pressure has no unit, and is too small to be in Pa. Write "
            "the unit into the header, such as 'Pc [psi]' or 'Pc [Pa]'.");
    }
    for (rockState& knot : branch.knots)
    {
        knot.values[0] = valuesAt(known, knot.saturation)[0];
    }
}

saturationBranch rockTable::readBranch(const labelUList& rows) const
{
    saturationBranch branch;
    for (const label row : rows)
    {
        branch.knots.push_back({value(row, column("saturation")), {}});
    }
    const symmTensor own = ownPermeability();
    const vector sides(own.xx(), own.yy(), own.zz());
    for (int c = 0; c < 12; ++c)
    {
        const int axis = c / 4, k = c / 2 % 2, l = c % 2;
        const label source = mobilityColumn(axis, k, l);
        const scalar factor = relative_
            ? 1 / readViscosity(dict_, k)
            : porosity() / (sides[direction(axis)] + VSMALL);
        for (label i = 0; source >= 0 && i < rows.size(); ++i)
        {
            branch.knots[i].values[mobilityIndex(axis, k, l)] =
                factor * value(rows[i], source);
        }
    }
    forAll(rows, i)
    {
        rockValues& values = branch.knots[i].values;
        for (int axis = 0; axis < 3; ++axis)
        {
            // A solver's tolerance may leave a fluid that is at rest a little below 0.
            scalar &first = values[mobilityIndex(axis, 0, 0)],
                   &second = values[mobilityIndex(axis, 1, 1)];
            if (first + second <= 0
                || min(first, second) < -negativeMobilityShare * max(first, second))
            {
                refuseRow(
                    rows[i],
                    "has a negative kr, or lets neither fluid flow. Correct it, or "
                    "remove the row.");
            }
            first = max(first, scalar(0));
            second = max(second, scalar(0));
        }
    }
    if (dict_.getOrDefault("capillarity", false))
    {
        readPressures(rows, branch);
    }
    return branch;
}

mobilityCurve rockTable::mobilities() const
{
    const labelList rows(chosenRows());
    mobilityCurve curve;
    curve.knots.resize(rows.size());
    if (!relative_)
    {
        const labelList columns(findColumns(*this));
        forAll(rows, i)
        {
            curve.knots[i].saturation = value(rows[i], column("saturation"));
            forAll(columns, c)
            {
                curve.knots[i].component(c) =
                    columns[c] < 0 ? 0 : value(rows[i], columns[c]);
            }
        }
        return curve;
    }

    const saturationBranch branch(readBranch(rows));
    const symmTensor scale = permeability() / porosity();
    nameUnusedComponents();
    doubtUnits(dict_, dict_.name(), cmptMax(permeability()));
    forAll(rows, i)
    {
        curve.knots[i].saturation = branch.knots[i].saturation;
        const rockValues& values = branch.knots[i].values;
        for (int k = 0; k < 2; ++k)
        {
            // With one pressure, a fluid's mobilities for the two forces add up.
            const auto own = [&](const int axis) {
                return values[mobilityIndex(axis, k, 0)]
                    + values[mobilityIndex(axis, k, 1)];
            };
            curve.knots[i].K[k] =
                tensor(own(0), 0, 0, 0, own(1), 0, 0, 0, own(2)) & scale;
        }
    }
    return curve;
}

saturationCurves rockTable::curves() const
{
    nameUnusedComponents();
    saturationBranch both[2];
    for (label place = 0; place < (hasHysteresis() ? 2 : 1); ++place)
    {
        both[place] =
            readBranch(hasHysteresis() ? sortedRows(branches()[place]) : chosenRows());
        for (int k = 0; k < 2; ++k)
        {
            // If imbibition starts above the drainage's lowest saturation, no cell
            // follows it down to its first row, so fluid 1 need not stop there.
            const bool reached =
                place == 0 || k == 1 || both[1].lowest() <= both[0].lowest();
            const scalar share = reached ? stopAtEnd(both[place], k) : 0;
            if (share > noticeableMobilityShare)
            {
                warn(
                    file() + ": fluid " + std::to_string(k + 1) + " still flows at the "
                    + (k == 0 ? "lowest" : "highest")
                    + " saturation. It is made to stop there.");
            }
        }
    }
    if (hasHysteresis() && endOfSecondFluid(both[1]) <= both[1].lowest())
    {
        refuse(
            file(),
            "has a second branch in which fluid 2 never flows. Choose one with "
            "'branch'.");
    }

    saturationCurves result(both[0], both[1]);
    for (int c = 4; c < 12; ++c)
    {
        const int k = c / 2 % 2, l = c % 2;
        result.nAxes =
            mobilityColumn(c / 4, k, l) != mobilityColumn(0, k, l) ? 3 : result.nAxes;
    }
    return result;
}

void rockTable::nameUnusedComponents() const
{
    for (const std::string& name : names())
    {
        const bool drift = name.size() > 2 && name[0] == 'm' && name[2] == '_';
        const bool oblique = name[0] == 'k' && name.size() > 4
            && name[name.size() - 3] == '_' && name.back() != name[name.size() - 2];
        for (label row = 0; (drift || oblique) && row < size(); ++row)
        {
            if (holdsNumber(row, column(name)) && value(row, column(name)) != 0)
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

void rockTable::printNotes() const
{
    for (const std::string& note : notes)
    {
        Info << file().c_str() << ": " << note.c_str() << endl;
    }
    for (const std::string& limit : limits)
    {
        warn(file() + ": " + limit);
    }
    if (mayHoldRegions && !dict_.found("branch")
        && !dict_.getOrDefault("hysteresis", false))
    {
        refuseIfNew(
            file(),
            "its tables may be regions of rock (SATNUM), or drainage and imbibition. "
            "In constant/twoScaleProperties, choose a region with 'branch', or write "
            "'hysteresis true;'.");
    }
    if (nMissing > 0)
    {
        refuseIfNew(
            file(),
            "is an unfinished sweep: " + std::to_string(nMissing)
                + " of its states are missing. Run it again, and it goes on.");
    }
    if (dict_.found("branch") && branches().size() == 1)
    {
        warn(file() + " has one branch, so 'branch' has no effect.");
    }
    if (hasHysteresis())
    {
        Info << file().c_str()
             << ": branch 1 is taken for drainage and 2 for imbibition, with "
                "hysteresis between them"
             << endl;
    }
    if (!relative_ && givesScales(dict_))
    {
        refuseIfNew(
            dict_.name(),
            "'permeability' and 'mu' cannot act, as the mobilities K1 and K2 hold "
            "both. Remove them, or give a table of kr.");
    }
}

} // namespace twoScale
} // namespace Foam
