// SPDX-License-Identifier: GPL-3.0-or-later

#include "zonePressures.H"
#include "parallel.H"

#include <map>

namespace Foam
{
namespace twoScale
{

zonePressures::zonePressures(
    const stepMatrix& step, const labelList& multiplierOf, const label nMultipliers)
    : zoneOf_(step.nCells),
      nZones_(nMultipliers + 1)
{
    labelList zoneOfColumn(step.rows.nColumns());
    forAll(zoneOf_, i)
    {
        zoneOf_[i] = multiplierOf[i] < 0 ? nMultipliers : multiplierOf[i];
        zoneOfColumn[step.nPerCell() * i + step.iQ()] = zoneOf_[i];
    }
    halo(step.rows.nRows(), step.rows.ghostColumns).fill(zoneOfColumn.data());

    // Each rank sums its own terms first, or it would send one for each face.
    std::map<std::pair<label, label>, scalar> byPressure, byMultiplier;
    scalarField sizes(nZones_, 0);
    forAll(zoneOf_, i)
    {
        sizes[zoneOf_[i]] += step.diagonal(i, step.iQ());
        step.forEntries(
            i, step.iQ(),
            [&](const stepMatrix::entry& one)
            {
                if (one.which == step.iQ())
                {
                    byPressure[{zoneOf_[i], zoneOfColumn[one.column]}] += one.value;
                }
                else if (one.which == step.iMultiplier())
                {
                    byMultiplier[{zoneOf_[i], one.cell}] += one.value;
                }
            });
    }
    sumEntriesOverRanks(sizes);
    const label nRows = myRank() == nRanks() - 1 ? nZones_ : 0;
    sparseRows driving;
    driving.reset(nRows);
    factors_.reset(nRows);
    for (const auto& term : byPressure)
    {
        factors_.add(term.first.first, term.first.second, term.second);
    }
    for (const auto& term : byMultiplier)
    {
        driving.add(term.first.first, term.first.second, term.second);
    }
    for (label zone = 0; zone < nRows; ++zone)
    {
        factors_.add(zone, zone, sizes[zone] > 0 ? 0 : 1);
    }
    driving_ = driving.assemble();
    regular_ = onAnyRank(!byMultiplier.empty())
        && factors_.factorise([](label) { return 1.0; }, false)
            == sparseFactors::outcome::positiveDeterminant;
}

scalarField zonePressures::operator()(const double* multipliers) const
{
    scalarField pressures(driving_.nRows(), 0);
    if (regular_)
    {
        forAll(pressures, zone)
        {
            pressures[zone] = -driving_.rowTimes(zone, multipliers);
        }
        pressures = factors_.solve(pressures);
    }
    pressures.resize(nZones_, 0);
    sumEntriesOverRanks(pressures);
    return scalarField(pressures, zoneOf_);
}

} // namespace twoScale
} // namespace Foam
