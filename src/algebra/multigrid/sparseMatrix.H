// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sparseMatrix_H
#define twoScale_sparseMatrix_H

#include <cstdint>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- One rank's rows of a distributed matrix, in compressed form. Columns below
//  nOwnedColumns are the rank's own; the others index ghostColumns.
struct sparseMatrix
{
    std::vector<int> start{0};
    std::vector<int> column;
    std::vector<double> value;

    int nOwnedColumns = 0;

    //- The global number of each column that another rank owns
    std::vector<std::int64_t> ghostColumns;

    int nRows() const { return int(start.size()) - 1; }
    int nColumns() const { return nOwnedColumns + int(ghostColumns.size()); }

    //- A column's global number, given that of the rank's first
    std::int64_t globalColumn(const int local, const std::int64_t firstOwned) const
    {
        return local < nOwnedColumns ? firstOwned + local
                                     : ghostColumns[local - nOwnedColumns];
    }

    double rowTimes(const int row, const double* x) const
    {
        double sum = 0;
        for (int k = start[row]; k < start[row + 1]; ++k)
        {
            sum += value[k] * x[column[k]];
        }
        return sum;
    }

    //- Where a row's diagonal is stored
    int diagonalOf(int row) const;

    //- Make ghosts of those global columns that other ranks own, and return
    //  the local number of each
    std::vector<int>
    adoptColumns(const std::vector<std::int64_t>& global, std::int64_t firstOwned);
};

} // namespace twoScale
} // namespace Foam

#endif
