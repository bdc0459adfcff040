// SPDX-License-Identifier: GPL-3.0-or-later

#include "tableClosure.H"
#include "rockTable.H"
#include "input.H"
#include "Time.H"
#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(tableClosure, 0);
addToRunTimeSelectionTable(closure, tableClosure, dictionary);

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
                "the column '" + mobilityState::componentName(c)
                    + "' is missing. Give both fluids' mobilities, in m^2/(Pa s): K = "
                      "kr permeability/(porosity mu).");
        }
    }
    return columns;
}

mobilityCurve
fromMobilities(const curveTable& table, const labelUList& rows, const dictionary& dict)
{
    printNotesOn(table, dict);
    nameUnusedWithMobilities(dict);
    const labelList columns(findColumns(table));
    mobilityCurve curve;
    for (const label row : rows)
    {
        mobilityState state;
        state.saturation = table.value(row, table.column("saturation"));
        forAll(columns, c)
        {
            state.component(c) = columns[c] < 0 ? 0 : table.value(row, columns[c]);
        }
        curve.knots.push_back(state);
    }
    return curve;
}

//- With one pressure, a fluid's mobilities for the two forces add up.
mobilityCurve
fromRelative(const dictionary& dict, const fileName& caseFolder, const scalar porosity)
{
    const rockTable table(dict, caseFolder);
    table.printNotes();
    const symmTensor permeability =
        dict.found("permeability") || table.permeability == symmTensor::zero
        ? readPermeability(dict)
        : table.permeability;
    doubtUnits(dict, dict.name(), cmptMax(permeability));
    const saturationBranch branch(table.branch(0, 3));
    mobilityCurve curve;
    for (std::size_t row = 0; row < branch.rows.size(); ++row)
    {
        mobilityState state;
        state.saturation = branch.saturations[row];
        for (int k = 0; k < 2; ++k)
        {
            const auto own = [&](const int axis)
            {
                return branch.rows[row][mobilityIndex(axis, k, 0)]
                    + branch.rows[row][mobilityIndex(axis, k, 1)];
            };
            state.K[k] = tensor(own(0), 0, 0, 0, own(1), 0, 0, 0, own(2))
                & permeability / porosity;
        }
        curve.knots.push_back(state);
    }
    return curve;
}

} // namespace

tableClosure::tableClosure(
    const dictionary& dict, const fvMesh& mesh, const labelList& cells,
    const vector& flowAxes)
    : closure(dict, cells, flowAxes),
      file_(readPath(dict, "file", mesh.time().globalPath()))
{
    const curveTable table(readTableOf(dict, mesh.time().globalPath()));
    const labelList rows(sortedRows(table, chosenBranch(table, dict)));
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
    const mobilityCurve given(
        usesRelativeColumns(table, dict)
            ? fromRelative(dict, mesh.time().globalPath(), porosity_)
            : fromMobilities(table, rows, dict));
    forAll(rows, i)
    {
        if (!isPositive(placed(given.knots[i])))
        {
            table.refuseRow(
                rows[i],
                "the total mobility K1 + K2 is not positive definite in the mesh's "
                "directions. Check the signs, and that each direction has its columns, "
                "such as K1_yy and K2_yy.");
        }
    }

    curve_ = given.smoothed();
    for (mobilityState& knot : curve_.knots)
    {
        knot = placed(knot);
        if (!isPositive(knot))
        {
            table.refuseRow(
                rows[given.interval(knot.saturation) + 1],
                "just below this saturation, the interpolated K1 + K2 is not positive "
                "definite. Add rows there.");
        }
    }
}

} // namespace twoScale
} // namespace Foam
