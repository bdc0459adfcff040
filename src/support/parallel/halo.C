// SPDX-License-Identifier: GPL-3.0-or-later

#include "halo.H"
#include "messages.H"
#include "parallel.H"

#include <algorithm>
#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

std::vector<std::int64_t> rankOffsets(const int nOwned)
{
    std::vector<std::int64_t> offsets(1, 0);
    for (const label size : fromEachRank(label(nOwned)))
    {
        offsets.push_back(offsets.back() + size);
    }
    return offsets;
}

//- One message in each direction between two ranks
class transfer
{
    std::vector<char> sent_;
    std::vector<char> received_;

public:
    void start(
        const int rank, const char* rows, const std::size_t rowSize,
        const std::vector<int>& send, const std::size_t nReceive)
    {
        received_.resize(nReceive * rowSize);
        sent_.resize(send.size() * rowSize);
        for (std::size_t i = 0; i < send.size(); ++i)
        {
            std::memcpy(&sent_[i * rowSize], rows + send[i] * rowSize, rowSize);
        }
        startReceiving(rank, received_.data(), received_.size());
        startSending(rank, sent_.data(), sent_.size());
    }

    const char* received() const { return received_.data(); }
};

} // namespace

halo::halo(const int nOwned, const std::vector<std::int64_t>& sources)
{
    const std::vector<std::int64_t> offsets = rankOffsets(nOwned);
    List<DynamicList<label>> wanted(nRanks());
    std::vector<std::vector<int>> ghosts(nRanks());
    int ghost = nOwned;
    for (const std::int64_t source : sources)
    {
        const label rank = label(
            std::upper_bound(offsets.begin(), offsets.end(), source) - offsets.begin()
            - 1);
        wanted[rank].append(label(source - offsets[rank]));
        ghosts[rank].push_back(ghost++);
    }

    const List<List<label>> shared(allToAll(wanted));
    forAll(shared, rank)
    {
        partner other{
            int(rank), {shared[rank].begin(), shared[rank].end()}, ghosts[rank]};
        if (rank == myRank())
        {
            self_ = std::move(other);
        }
        else if (!other.shared.empty() || !other.ghosts.empty())
        {
            others_.push_back(std::move(other));
        }
    }
}

std::int64_t halo::firstRow(const int nOwned)
{
    return rankOffsets(nOwned)[myRank()];
}

void halo::fillBytes(char* rows, const std::size_t rowSize) const
{
    const label firstRequest = Pstream::nRequests();
    std::vector<transfer> transfers(others_.size());
    for (std::size_t k = 0; k < others_.size(); ++k)
    {
        const partner& other = others_[k];
        transfers[k].start(
            other.rank, rows, rowSize, other.shared, other.ghosts.size());
    }
    // A copy of a constant size needs no call.
    const auto copyOwn = [=](const std::size_t size)
    {
        const int* source = self_.shared.data();
        for (const int ghost : self_.ghosts)
        {
            std::memcpy(rows + ghost * size, rows + *source++ * size, size);
        }
    };
    rowSize == 4 ? copyOwn(4) : rowSize == 8 ? copyOwn(8) : copyOwn(rowSize);
    if (others_.empty())
    {
        return;
    }
    Pstream::waitRequests(firstRequest);
    for (std::size_t k = 0; k < others_.size(); ++k)
    {
        const char* row = transfers[k].received();
        for (const int ghost : others_[k].ghosts)
        {
            std::memcpy(rows + ghost * rowSize, row, rowSize);
            row += rowSize;
        }
    }
}

template<class Number>
void halo::addUp(Number* rows, const int width) const
{
    const std::size_t n = width;
    const auto add = [=](const std::size_t row, const Number* values)
    {
        for (std::size_t i = 0; i < n; ++i)
        {
            rows[row * n + i] += values[i];
        }
    };

    const label firstRequest = Pstream::nRequests();
    std::vector<transfer> transfers(others_.size());
    for (std::size_t k = 0; k < others_.size(); ++k)
    {
        const partner& other = others_[k];
        transfers[k].start(
            other.rank, reinterpret_cast<const char*>(rows), n * sizeof(Number),
            other.ghosts, other.shared.size());
    }
    for (std::size_t i = 0; i < self_.ghosts.size(); ++i)
    {
        add(self_.shared[i], rows + self_.ghosts[i] * n);
    }
    if (others_.empty())
    {
        return;
    }
    Pstream::waitRequests(firstRequest);
    for (std::size_t k = 0; k < others_.size(); ++k)
    {
        const auto* values = reinterpret_cast<const Number*>(transfers[k].received());
        for (const int row : others_[k].shared)
        {
            add(row, values);
            values += n;
        }
    }
}

void halo::accumulate(double* rows, const int width) const
{
    addUp(rows, width);
}

void halo::accumulate(float* rows, const int width) const
{
    addUp(rows, width);
}

} // namespace twoScale
} // namespace Foam
