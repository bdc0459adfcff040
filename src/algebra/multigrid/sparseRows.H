// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sparseRows_H
#define twoScale_sparseRows_H

#include "sparseMatrix.H"

#include "DynamicList.H"
#include "labelList.H"
#include "vector.H"

namespace Foam
{
namespace twoScale
{

//- A sparse matrix while it is assembled, with its rows spread over the ranks. All
//  calls but add() are collective.
class sparseRows
{
    using entry = std::pair<label, scalar>;
    std::vector<std::vector<entry>> rows_;

    //- For each rank, the terms of its rows, as row, column and value
    List<DynamicList<vector>> outgoing_;

    //- Each rank's first row, and last the total number of rows
    labelList starts_;

    void addTerm(label row, label column, scalar value);

public:
    //- Begin a new matrix, with nRows on this rank
    void reset(label nRows);

    //- The global number of this rank's first row
    label firstRow() const;

    //- Add to an entry of any rank, given by its global row and column
    void add(const label row, const label column, const scalar value)
    {
        if (value != 0 || row == column)
        {
            addTerm(row, column, value);
        }
    }

    //- Hand the matrix over. Its rows are sorted, and list the ghost columns last.
    sparseMatrix assemble();
};

} // namespace twoScale
} // namespace Foam

#endif
