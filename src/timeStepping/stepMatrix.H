// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stepMatrix_H
#define twoScale_stepMatrix_H

#include "sparseMatrix.H"

#include "fvMesh.H"
#include "globalIndex.H"

namespace Foam
{
namespace twoScale
{

//- The order of an implicit step's unknowns. Each cell has U, q, E and alpha, and the
//  multipliers follow the last cell of the last rank.
struct stepLayout
{
    //- The directions of U that are solved for, and their number
    labelList axes;
    label nAxes;

    //- The cells of this rank and of all, and the global number of this rank's first
    label nCells, nAllCells, firstCell;

    explicit stepLayout(const fvMesh& mesh)
        : nAxes(mesh.nSolutionD()),
          nCells(mesh.nCells()),
          nAllCells(returnReduce(nCells, sumOp<label>())),
          firstCell(globalIndex(nCells).toGlobal(0))
    {
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (mesh.solutionD()[axis] > 0)
            {
                axes.append(axis);
            }
        }
    }

    label iQ() const { return nAxes; }
    label iE() const { return nAxes + 1; }
    label iAlpha() const { return nAxes + 2; }
    label nPerCell() const { return nAxes + 3; }

    //- The place that stands for a multiplier
    label iMultiplier() const { return nPerCell(); }

    //- One of the unknowns, in each cell
    scalarField component(const scalarField& state, const label which) const
    {
        scalarField values(nCells);
        forAll(values, i)
        {
            values[i] = state[nPerCell() * i + which];
        }
        return values;
    }

    void
    setComponent(scalarField& state, const label which, const scalarField& values) const
    {
        for (label i = 0; i < nCells; ++i)
        {
            state[nPerCell() * i + which] = values[i];
        }
    }
};

//- The assembled matrix of an implicit step
struct stepMatrix : stepLayout
{
    sparseMatrix rows;

    stepMatrix(const stepLayout& layout, sparseMatrix assembled)
        : stepLayout(layout),
          rows(std::move(assembled))
    {
    }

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
