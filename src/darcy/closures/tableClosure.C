// SPDX-License-Identifier: GPL-3.0-or-later

#include "tableClosure.H"
#include "rockTable.H"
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

//- The curve with more knots, which lie on monotone cubics through the given ones. The
//  cubics are Hermite's, with Fritsch and Butland's slopes.
mobilityCurve smoothed(const std::vector<mobilityState>& knots)
{
    const label last = label(knots.size()) - 1;
    const auto width = [&](const label i)
    { return knots[i + 1].saturation - knots[i].saturation; };
    const auto secant = [&](const label i, const label c)
    { return (knots[i + 1].component(c) - knots[i].component(c)) / width(i); };
    const auto slope = [&](const label i, const label c) -> scalar
    {
        if (last == 1)
        {
            return secant(0, c);
        }
        const bool end = i == 0 || i == last;
        const label near = i == 0 ? 0 : i - 1;
        const label far = i == 0 ? 1 : i == last ? i - 2 : i;
        const scalar a = secant(near, c), b = secant(far, c);
        const scalar h = width(near), k = width(far);
        if (end)
        {
            const scalar parabola = a + h * (a - b) / (h + k);
            return sign(a) * min(max(sign(a) * parabola, scalar(0)), 3 * mag(a));
        }
        return a * b > 0 ? 3 * (h + k) * a * b / ((h + 2 * k) * b + (2 * h + k) * a)
                         : 0;
    };

    // More knots follow the cubics more closely, but Godunov's flux must visit each one
    // between two cells' saturations.
    const scalar knotsPerUnitSaturation = 400;
    mobilityCurve fine;
    for (label i = 0; i < last; ++i)
    {
        const label parts = label(std::ceil(knotsPerUnitSaturation * width(i)));
        for (label part = 0; part < parts; ++part)
        {
            const scalar t = scalar(part) / parts;
            mobilityState state(knots[i]);
            state.saturation += t * width(i);
            for (label c = 0; c < mobilityState::size; ++c)
            {
                state.component(c) += width(i) * t
                    * (t * (3 - 2 * t) * secant(i, c)
                       + (1 - t) * ((1 - t) * slope(i, c) - t * slope(i + 1, c)));
            }
            fine.knots.push_back(state);
        }
    }
    fine.knots.push_back(knots.back());
    return fine;
}

} // namespace

tableClosure::tableClosure(
    const word&, const dictionary& dict, const fvMesh& mesh, const labelList& cells,
    const vector& flowAxes)
    : closure(dict, cells, flowAxes)
{
    const rockTable table(dict, mesh.time().globalPath());
    const labelList rows(table.chosenRows());
    file_ = table.file();
    porosity_ = table.porosity();
    table.printNotes();
    const mobilityCurve given(table.mobilities());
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

    curve_ = smoothed(given.knots);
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
