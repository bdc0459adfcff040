// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stepMatrix_H
#define twoScale_stepMatrix_H

#include "halo.H"
#include "sparseMatrix.H"

#include "label.H"

namespace Foam
{
namespace twoScale
{

//- The assembled matrix of an implicit step. Each cell has the unknowns U, q, E and
//  alpha in that order, and the multipliers follow the last cell of the last rank.
struct stepMatrix
{
    sparseMatrix rows;

    //- The directions of U, the cells of this rank and of all, and the global number of
    //  this rank's first cell
    const label nAxes, nCells, nAllCells, firstCell;

    label iQ() const { return nAxes; }
    label iE() const { return nAxes + 1; }
    label iAlpha() const { return nAxes + 2; }
    label nPerCell() const { return nAxes + 3; }

    //- The place that stands for a multiplier
    label iMultiplier() const { return nPerCell(); }

    struct entry
    {
        //- The unknown's place in its cell, and that cell's global number. A multiplier
        //  has its own number instead.
        label which, cell;

        //- Its column on this rank
        int column;
        double value;
    };

    //- Call the visitor with each entry in the row of one of a cell's unknowns
    template<class Visitor>
    void forEntries(const label cell, const label which, const Visitor& visit) const
    {
        const label n = nPerCell(), row = n * cell + which;
        for (int k = rows.start[row]; k < rows.start[row + 1]; ++k)
        {
            const auto column =
                label(rows.globalColumn(rows.column[k], std::int64_t(n) * firstCell));
            const bool ofCell = column < n * nAllCells;
            visit(entry{
                ofCell ? column % n : iMultiplier(),
                ofCell ? column / n : column - n * nAllCells, rows.column[k],
                rows.value[k]});
        }
    }

    double diagonal(const label cell, const label which) const
    {
        return rows.value[rows.diagonalOf(nPerCell() * cell + which)];
    }
};

} // namespace twoScale
} // namespace Foam

#endif
