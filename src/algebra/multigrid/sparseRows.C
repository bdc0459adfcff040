// SPDX-License-Identifier: GPL-3.0-or-later

#include "sparseRows.H"
#include "parallel.H"

#include <algorithm>
#include <numeric>

namespace Foam
{
namespace twoScale
{

void sparseRows::reset(const label nRows)
{
    rows_.assign(nRows, {});
    outgoing_ = List<DynamicList<vector>>(nRanks());
    const labelList sizes(fromEachRank(nRows));
    starts_ = labelList(sizes.size() + 1, 0);
    std::partial_sum(sizes.begin(), sizes.end(), starts_.begin() + 1);
}

label sparseRows::firstRow() const
{
    return starts_[myRank()];
}

void sparseRows::addTerm(const label row, const label column, const scalar value)
{
    const label local = row - firstRow();
    if (local < 0 || local >= label(rows_.size()))
    {
        const label rank =
            std::upper_bound(starts_.begin(), starts_.end(), row) - starts_.begin() - 1;
        outgoing_[rank].append(vector(row, column, value));
        return;
    }

    // Summing an entry's terms at once saves most of the memory. Only the end of a
    // dense row is searched, and assemble() sums the rest.
    const std::size_t longestSearch = 64, usualLength = 8;
    std::vector<entry>& entries = rows_[local];
    for (auto one = entries.end() - std::min(entries.size(), longestSearch);
         one != entries.end(); ++one)
    {
        if (one->first == column)
        {
            one->second += value;
            return;
        }
    }
    entries.reserve(usualLength);
    entries.emplace_back(column, value);
}

sparseMatrix sparseRows::assemble()
{
    for (const List<vector>& fromRank : allToAll(outgoing_))
    {
        for (const vector& term : fromRank)
        {
            addTerm(label(term.x()), label(term.y()), term.z());
        }
    }
    std::size_t nTerms = 0;
    for (const std::vector<entry>& entries : rows_)
    {
        nTerms += entries.size();
    }
    sparseMatrix matrix;
    matrix.nOwnedColumns = int(rows_.size());
    matrix.value.reserve(nTerms);
    std::vector<std::int64_t> columns;
    columns.reserve(nTerms);

    const label first = firstRow(), end = first + label(rows_.size());
    const auto place = [&](const entry& one)
    { return std::make_pair(one.first < first || one.first >= end, one.first); };
    for (std::vector<entry>& entries : rows_)
    {
        std::sort(
            entries.begin(), entries.end(),
            [&](const entry& a, const entry& b) { return place(a) < place(b); });
        for (std::size_t k = 0; k < entries.size(); ++k)
        {
            if (k == 0 || entries[k].first != entries[k - 1].first)
            {
                columns.push_back(entries[k].first);
                matrix.value.push_back(0);
            }
            matrix.value.back() += entries[k].second;
        }
        matrix.start.push_back(int(columns.size()));
    }
    rows_ = std::vector<std::vector<entry>>();
    outgoing_.clear();
    matrix.column = matrix.adoptColumns(columns, first);
    return matrix;
}

} // namespace twoScale
} // namespace Foam
