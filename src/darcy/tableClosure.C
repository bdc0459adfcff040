// SPDX-License-Identifier: GPL-3.0-or-later

#include "tableClosure.H"
#include "csvTable.H"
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
labelList findColumns(const csvTable& table)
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

//- The rows of the wanted branch. The way back starts at the turning point.
labelList findRows(const csvTable& table, const dictionary& dict)
{
    const label column = table.column("branch");
    if (column < 0 || !dict.found("branch"))
    {
        return identity(table.size());
    }
    const label wanted = readCount(dict, "branch", 1);
    DynamicList<label> rows;
    for (label row = 0; row < table.size(); ++row)
    {
        const scalar branch = table.number(row, column);
        if (branch == wanted
            || (branch == wanted - 1 && row + 1 < table.size()
                && table.number(row + 1, column) == wanted))
        {
            rows.append(row);
        }
    }
    return rows;
}

} // namespace

tableClosure::tableClosure(
    const dictionary& dict, const fvMesh& mesh, const labelList& cells,
    const vector& flowAxes)
    : closure(dict, cells, flowAxes),
      file_(readPath(dict, "file", mesh.time().globalPath()))
{
    const csvTable table(file_, "saturation");
    const labelList columns(findColumns(table));
    const label converged = table.column("converged");

    std::map<scalar, std::pair<label, mobilityState>> sorted;
    for (const label row : findRows(table, dict))
    {
        if (converged >= 0 && lowerCase(table.text(row, converged)) != "true"
            && (lowerCase(table.text(row, converged)) == "false"
                || table.number(row, converged) != 1))
        {
            table.refuseRow(
                row,
                "is a failed state, which has not converged. Run the sweep again, or "
                "remove the row.");
        }
        mobilityState state;
        state.saturation = table.number(row, table.column("saturation"));
        if (state.saturation < -1e-6 || state.saturation > 1 + 1e-6)
        {
            table.refuseRow(
                row,
                "has the saturation " + shown(state.saturation)
                    + ". Give a fraction in [0, 1], not per cent.");
        }
        forAll(columns, c)
        {
            state.component(c) = columns[c] < 0 ? 0 : table.number(row, columns[c]);
        }

        const auto close = sorted.lower_bound(state.saturation - 1e-9);
        if (close != sorted.end() && close->first < state.saturation + 1e-9)
        {
            table.refuseRow(
                row,
                "has the repeated saturation " + shown(state.saturation) + ", as row "
                    + std::to_string(table.lineNumber(close->second.first))
                    + " has. Remove one"
                    + (table.column("branch") < 0
                           ? "."
                           : ", or choose a 'branch' in twoScaleProperties."));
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
            column < 0 ? readFraction(dict, "porosity") : table.number(0, column);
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
