// SPDX-License-Identifier: GPL-3.0-or-later

#include "sparseMatrix.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

int sparseMatrix::diagonalOf(const int row) const
{
    const auto found =
        std::find(column.begin() + start[row], column.begin() + start[row + 1], row);
    return int(found - column.begin());
}

std::vector<int> sparseMatrix::adoptColumns(
    const std::vector<std::int64_t>& global, const std::int64_t firstOwned)
{
    const auto isForeign = [&](const std::int64_t number)
    { return number < firstOwned || number >= firstOwned + nOwnedColumns; };
    ghostColumns.clear();
    std::copy_if(
        global.begin(), global.end(), std::back_inserter(ghostColumns), isForeign);
    std::sort(ghostColumns.begin(), ghostColumns.end());
    ghostColumns.erase(
        std::unique(ghostColumns.begin(), ghostColumns.end()), ghostColumns.end());

    std::vector<int> local;
    local.reserve(global.size());
    for (const std::int64_t number : global)
    {
        const auto ghost = [&]()
        {
            return std::lower_bound(ghostColumns.begin(), ghostColumns.end(), number)
                - ghostColumns.begin();
        };
        local.push_back(
            int(isForeign(number) ? nOwnedColumns + ghost() : number - firstOwned));
    }
    return local;
}

} // namespace twoScale
} // namespace Foam
