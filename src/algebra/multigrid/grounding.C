// SPDX-License-Identifier: GPL-3.0-or-later

#include "grounding.H"
#include "components.H"
#include "halo.H"
#include "parallel.H"
#include "windings.H"
#include <set>

namespace Foam
{
namespace twoScale
{

void groundFreeParts(sparseMatrix& matrix, const std::vector<bool>& grounded)
{
    // Find the connected parts on this rank, and then join them across the ranks.
    const int n = matrix.nRows();
    components local(n);
    std::vector<std::pair<int, int>> outer;
    for (int row = 0; row < n; ++row)
    {
        for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
        {
            const int column = matrix.column[k];
            if (column < n)
            {
                local.join(row, column);
            }
            else
            {
                outer.emplace_back(row, column);
            }
        }
    }
    std::vector<int> part = local.numbered();
    const int nLocal = countParts(part);
    const int first = int(halo::firstRow(nLocal));
    for (int& number : part)
    {
        number += first;
    }
    part.resize(matrix.nColumns());
    halo(n, matrix.ghostColumns).fill(part.data());

    std::set<std::pair<int, int>> seen;
    DynamicList<labelPair> pairs;
    for (const auto& link : outer)
    {
        if (seen.emplace(part[link.first], part[link.second]).second)
        {
            pairs.append(labelPair(part[link.first], part[link.second]));
        }
    }
    const windings joined(
        sumOverRanks(label(nLocal)), pairs, vectorField(pairs.size(), Zero), 1);

    // In each part that is not grounded, double the largest diagonal. If several ranks
    // have one as large, the first of them does so.
    scalarField isGrounded(joined.open.size(), 0), largestDiagonal(isGrounded);
    labelList choice(largestDiagonal.size(), -1);
    for (int row = 0; row < n; ++row)
    {
        const label whole = joined.poreOfPart[part[row]];
        const double diagonal = matrix.value[matrix.diagonalOf(row)];
        isGrounded[whole] += grounded[row] ? 1 : 0;
        choice[whole] = diagonal > largestDiagonal[whole] ? row : choice[whole];
        largestDiagonal[whole] = max(largestDiagonal[whole], diagonal);
    }
    sumEntriesOverRanks(isGrounded);
    const List<scalarField> offers(fromEachRank(largestDiagonal));
    forAll(choice, whole)
    {
        label best = 0;
        forAll(offers, rank)
        {
            best = offers[rank][whole] > offers[best][whole] ? rank : best;
        }
        if (isGrounded[whole] == 0 && best == myRank())
        {
            matrix.value[matrix.diagonalOf(int(choice[whole]))] *= 2;
        }
    }
}

} // namespace twoScale
} // namespace Foam
