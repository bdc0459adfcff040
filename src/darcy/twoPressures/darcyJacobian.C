// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyJacobian.H"
#include "halo.H"

#include <numeric>

namespace Foam
{
namespace twoScale
{

darcyJacobian::darcyJacobian(const faceGraph& faces)
    : diagonal_(faces.nCells),
      upper_(faces.size(), -1),
      lower_(faces.nInner)
{
    scalarField number(faces.nCells);
    std::iota(number.begin(), number.end(), scalar(halo::firstRow(faces.nCells)));
    number = faces.nodes(number);
    const auto forEachEntry =
        [&](const std::function<void(label, std::int64_t, label&)>& visit)
    {
        forAll(diagonal_, cell)
        {
            visit(cell, std::llround(number[cell]), diagonal_[cell]);
        }
        forAll(upper_, face)
        {
            if (faces.joined[face])
            {
                visit(
                    faces.owner[face], std::llround(number[faces.neighbour[face]]),
                    upper_[face]);
            }
            if (face < faces.nInner)
            {
                visit(
                    faces.neighbour[face], std::llround(number[faces.owner[face]]),
                    lower_[face]);
            }
        }
    };

    // Across a short period two faces may join the same cells.
    std::vector<std::pair<label, std::int64_t>> entries;
    forEachEntry([&](const label row, const std::int64_t column, label&)
                 { entries.emplace_back(row, column); });
    std::sort(entries.begin(), entries.end());
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    std::vector<int> start(faces.nCells + 1);
    std::vector<std::int64_t> columns;
    for (const auto& entry : entries)
    {
        columns.push_back(entry.second);
        start[entry.first + 1] = int(columns.size());
    }
    forEachEntry(
        [&](const label row, const std::int64_t column, label& place)
        {
            place = label(
                std::lower_bound(
                    columns.begin() + start[row], columns.begin() + start[row + 1],
                    column)
                - columns.begin());
        });
    matrix.reset(new pressureFirstMatrix(start, columns, Pstream::parRun()));
}

} // namespace twoScale
} // namespace Foam
