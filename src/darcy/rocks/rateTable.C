// SPDX-License-Identifier: GPL-3.0-or-later

#include "rateTable.H"
#include "darcySettings.H"
#include "input.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Where both fluids are held, fluid 1 keeps this kr.
const scalar leastKr = 1e-7;

label apparentColumn(const curveTable& table, const int fluid)
{
    label found = -1;
    for (const char axis : {'z', 'y', 'x'})
    {
        const label one =
            table.column("apparentKr" + std::to_string(fluid) + '_' + axis);
        found = one >= 0 ? one : found;
    }
    return found;
}

//- A keyword of the zone, or else a column of the table
scalar readProperty(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    const curveTable& table, const std::string& name)
{
    const label column = table.column(name);
    if (!dict.found(keyword) && (column < 0 || table.value(0, column) <= 0))
    {
        refuse(
            table.file(),
            "has no positive '" + name
                + "'. Add that column, or give 'sigma' and each fluid's 'mu' in "
                  "constant/twoScaleProperties.");
    }
    return dict.found(keyword) ? readPositive(dict, keyword, dimensions)
                               : table.value(0, column);
}

} // namespace

vector2D rateSeries::at(const scalar rate) const
{
    const auto above = std::find_if(
        points.begin(), points.end(),
        [=](const point& one) { return one.rate > rate; });
    if (above == points.begin() || above == points.end())
    {
        return (above == points.begin() ? points.front() : points.back()).mobility;
    }
    // Just beyond a threshold the fluids spend their time creeping past the place where
    // they were held, and their mean speed is a square root of the excess.
    const point& below = *(above - 1);
    const bool creeps = below.rate >= threshold && below.rate < 2 * threshold;
    const auto measure = [&](const scalar at)
    { return creeps ? sqrt(1 - sqr(threshold / at)) : log(at); };
    return below.mobility
        + (above->mobility - below.mobility) * (measure(rate) - measure(below.rate))
        / (measure(above->rate) - measure(below.rate));
}

bool rateTable::describes(const curveTable& table)
{
    const label rate = table.column("capillaryNumber");
    bool varies = table.column("K1_xx") < 0 || table.column("mobilisingCa") >= 0;
    for (label row = 1; rate >= 0 && row < table.size(); ++row)
    {
        varies = varies
            || (table.holdsNumber(row, rate)
                && mag(table.value(row, rate) - table.value(0, rate))
                    > 0.01 * table.value(0, rate));
    }
    return rate >= 0 && apparentColumn(table, 1) >= 0 && apparentColumn(table, 2) >= 0
        && varies;
}

rateTable::rateTable(const dictionary& dict, const rockTable& table)
    : file(table.file()),
      permeability(table.permeability()),
      sigma(readProperty(dict, "sigma", dimForce / dimLength, table, "sigma"))
{
    table.printNotes();
    const vector2D viscosity(
        readProperty(
            dict.subOrEmptyDict("fluid1"), "mu", dimPressure * dimTime, table, "mu1"),
        readProperty(
            dict.subOrEmptyDict("fluid2"), "mu", dimPressure * dimTime, table, "mu2"));
    const label threshold = table.column("mobilisingCa");
    std::map<long, rateSeries> series;
    for (label row = 0; row < table.size(); ++row)
    {
        const scalar saturation = table.value(row, table.column("saturation"));
        const scalar rate = table.value(row, table.column("capillaryNumber"));
        if (table.hasFailed(row) || rate <= 0)
        {
            table.refuseRow(
                row,
                "is a failed state, or has no positive capillaryNumber. Run the sweep "
                "again, or remove the row.");
        }
        vector2D kr;
        for (direction k = 0; k < 2; ++k)
        {
            kr[k] = max(table.value(row, apparentColumn(table, k + 1)), scalar(0));
        }
        kr.x() = max(kr.x(), leastKr - kr.y());

        // A sweep keeps its saturation to far more than these four digits.
        rateSeries& own = series[std::lround(1e4 * saturation)];
        own.saturation = saturation;
        own.points.push_back({rate, cmptDivide(kr, viscosity), false});
        if (threshold >= 0 && !table.isBlank(row, threshold))
        {
            own.points.push_back({table.value(row, threshold), Zero, true});
        }
        lowestRate = min(lowestRate, rate);
        highestRate = max(highestRate, rate);
    }
    series.insert({0, {0, {{1, vector2D(0, 1 / viscosity.y()), false}}, 0}});
    series.insert({10000, {1, {{1, vector2D(1 / viscosity.x(), 0), false}}, 0}});
    for (auto& one : series)
    {
        std::vector<rateSeries::point>& points = one.second.points;
        std::stable_sort(
            points.begin(), points.end(),
            [](const rateSeries::point& a, const rateSeries::point& b)
            { return a.rate < b.rate; });
        for (std::size_t i = 0; i < points.size(); ++i)
        {
            if (points[i].isThreshold)
            {
                one.second.threshold = points[i].rate;
                points[i].mobility = i > 0 ? points[i - 1].mobility
                                           : vector2D(leastKr / viscosity.x(), 0);
            }
        }
        knots.push_back(one.second);
    }
}

vector2D rateTable::at(const scalar saturation, const scalar rate) const
{
    const label i = interval(saturation);
    const scalar fraction = share(i, saturation);
    return (1 - fraction) * knots[i].at(rate) + fraction * knots[i + 1].at(rate);
}

} // namespace twoScale
} // namespace Foam
