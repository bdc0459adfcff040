// SPDX-License-Identifier: GPL-3.0-or-later

#include "tableClosure.H"
#include "curveTable.H"
#include "input.H"
#include "Time.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Each component's column. Each fluid needs a diagonal entry of K.
labelList findColumns(const curveTable& table)
{
    labelList columns(mobilityState::size);
    forAll(columns, c)
    {
        columns[c] = table.column(mobilityState::componentName(c));
    }
    for (const label c : {0, 9, 4, 13, 8, 17})
    {
        const label first = c - c % 9;
        const bool none =
            columns[first] < 0 && columns[first + 4] < 0 && columns[first + 8] < 0;
        if (columns[c] < 0 && (none || columns[(c + 9) % 18] >= 0))
        {
            refuse(
                table.file(),
                "the column '" + mobilityState::componentName(c)
                    + "' is missing. Give both fluids' mobilities, in m^2/(Pa s): K = "
                      "kr permeability/(porosity mu).");
        }
    }
    return columns;
}

labelList findRows(const curveTable& table, const dictionary& dict)
{
    const labelList branches(table.branches());
    if (!dict.found("branch") && branches.size() > 1)
    {
        refuse(
            dict, "branch",
            "is missing, and " + table.file()
                + " has several. Choose 1 for drainage, or 2 for the way back.");
    }
    return table.rowsOf(
        branches.size() > 1 ? readCount(dict, "branch", 1) : branches[0]);
}

} // namespace

tableClosure::tableClosure(
    const dictionary& dict, const fvMesh& mesh, const labelList& cells,
    const vector& flowAxes)
    : closure(dict, cells, flowAxes),
      file_(readPath(dict, "file", mesh.time().globalPath()))
{
    const curveTable table(file_);
    for (const std::string& note : table.notes)
    {
        Info << file_.c_str() << ": " << note.c_str() << endl;
    }
    if (table.nMissing > 0)
    {
        warn(
            file_ + " is an unfinished sweep: " + std::to_string(table.nMissing)
            + " of its states are missing.");
    }
    const labelList columns(findColumns(table));

    std::map<scalar, std::pair<label, mobilityState>> sorted;
    for (const label row : findRows(table, dict))
    {
        if (table.hasFailed(row))
        {
            table.refuseRow(
                row,
                "is a failed state, which has not converged. Run the sweep again, or "
                "remove the row.");
        }
        mobilityState state;
        state.saturation = table.value(row, table.column("saturation"));
        forAll(columns, c)
        {
            state.component(c) = columns[c] < 0 ? 0 : table.value(row, columns[c]);
        }

        const auto close = sorted.lower_bound(state.saturation - 1e-9);
        if (close != sorted.end() && close->first < state.saturation + 1e-9)
        {
            table.refuseRow(
                row,
                "has the repeated saturation " + shown(state.saturation) + ", as row "
                    + std::to_string(table.lineNumber(close->second.first))
                    + " has. Remove one.");
        }
        sorted[state.saturation] = {row, state};
    }
    if (sorted.size() < 2)
    {
        refuse(
            file_,
            "has fewer than two rows of data. Give K at two or more saturations.");
    }

    if (porosity_ < 0)
    {
        const label column = table.column("porosity");
        porosity_ =
            column < 0 ? readFraction(dict, "porosity") : table.value(0, column);
        if (porosity_ <= 0 || porosity_ > 1)
        {
            table.refuseRow(
                0,
                "has the porosity " + shown(porosity_) + ". Give a fraction above 0.");
        }
    }
    for (const auto& entry : sorted)
    {
        if (!isPositive(placed(entry.second.second)))
        {
            table.refuseRow(
                entry.second.first,
                "the total mobility K1 + K2 is not positive definite in the mesh's "
                "directions. Check the signs, and that each direction has its columns, "
                "such as K1_yy and K2_yy.");
        }
        curve_.knots.push_back(entry.second.second);
    }
    curve_ = curve_.smoothed();
    for (mobilityState& knot : curve_.knots)
    {
        knot = placed(knot);
        if (!isPositive(knot))
        {
            table.refuseRow(
                sorted.lower_bound(knot.saturation)->second.first,
                "just below this saturation, the interpolated K1 + K2 is not positive "
                "definite. Add rows there.");
        }
    }
}

} // namespace twoScale
} // namespace Foam
