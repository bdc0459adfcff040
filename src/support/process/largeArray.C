// SPDX-License-Identifier: GPL-3.0-or-later

#include "largeArray.H"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <map>
#include <new>
#include <sys/mman.h>

namespace Foam
{
namespace twoScale
{

namespace
{

const std::size_t hugePage = std::size_t(2) << 20U;

//- Arrays that all started on a page boundary would compete for the same cache sets. So
//  each starts further into its first huge page than the last, by one small page and
//  nine cache lines of 64 bytes. The offsets repeat after nStaggers arrays.
const std::size_t stagger = 4096 + 576;
const std::size_t nStaggers = 16;

std::size_t mappedSize(const std::size_t bytes)
{
    return (bytes + nStaggers * stagger + hugePage - 1) / hugePage * hugePage;
}

//- A block gets huge pages of its own if it fills at least half of one.
bool isLarge(const std::size_t bytes)
{
    return bytes >= hugePage / 2;
}

//- A pool of whole huge pages. Clearing used pages takes a fifth of the time that the
//  kernel needs for new ones, so freed pages are kept for the next array.
class hugePagePool
{
    std::multimap<std::size_t, char*> idle_;
    std::size_t mapped_ = 0, inUse_ = 0, mostInUse_ = 0;

    //- Idle pages are kept while the pool maps no more than four fifths of its peak
    //  use. The last fifth is left for the heap to grow into.
    std::size_t retentionLimit() const { return mostInUse_ / 5 * 4; }

    //- Return idle pages to the kernel, the smallest ranges first
    void unmapIdleAbove(const std::size_t limit)
    {
        while (!idle_.empty() && mapped_ > limit)
        {
            const auto smallest = *idle_.begin();
            idle_.erase(idle_.begin());
            const std::size_t excess =
                (mapped_ - limit + hugePage - 1) / hugePage * hugePage;
            const std::size_t size = std::min(excess, smallest.first);
            munmap(smallest.second, size);
            mapped_ -= size;
            if (size < smallest.first)
            {
                idle_.emplace(smallest.first - size, smallest.second + size);
            }
        }
    }

    char* map(const std::size_t size)
    {
        // Map a page too many, and keep the part that is aligned.
        void* block = mmap(
            nullptr, size + hugePage, PROT_READ | PROT_WRITE,
            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (block == MAP_FAILED)
        {
            throw std::bad_alloc();
        }
        const std::size_t before = -reinterpret_cast<std::uintptr_t>(block) % hugePage;
        char* start = static_cast<char*>(block) + before;
        munmap(block, before);
        munmap(start + size, hugePage - before);
#ifdef MADV_HUGEPAGE
        madvise(start, size, MADV_HUGEPAGE);
#endif
        mapped_ += size;
        unmapIdleAbove(retentionLimit());
        return start;
    }

public:
    char* take(const std::size_t size)
    {
        inUse_ += size;
        mostInUse_ = std::max(mostInUse_, inUse_);
        const auto fit = idle_.lower_bound(size);
        if (fit == idle_.end())
        {
            return map(size);
        }
        char* start = fit->second;
        if (fit->first > size)
        {
            idle_.emplace(fit->first - size, start + size);
        }
        idle_.erase(fit);
        return static_cast<char*>(std::memset(start, 0, size));
    }

    //- Make a range idle, and merge it with the idle ranges that it adjoins
    void giveBack(char* start, std::size_t size)
    {
        inUse_ -= size;
        for (auto other = idle_.begin(); other != idle_.end();)
        {
            const bool adjoins =
                other->second + other->first == start || start + size == other->second;
            start = adjoins ? std::min(start, other->second) : start;
            size += adjoins ? other->first : 0;
            other = adjoins ? idle_.erase(other) : std::next(other);
        }
        idle_.emplace(size, start);
        unmapIdleAbove(retentionLimit());
    }
};

hugePagePool& pages()
{
    static hugePagePool all;
    return all;
}

} // namespace

void* allocateZeroed(const std::size_t bytes)
{
    if (!isLarge(bytes))
    {
        void* block = std::calloc(bytes + 1, 1);
        return block != nullptr ? block : throw std::bad_alloc();
    }
    static std::size_t count = 0;
    return pages().take(mappedSize(bytes)) + count++ % nStaggers * stagger;
}

void releaseZeroed(void* block, const std::size_t bytes)
{
    if (isLarge(bytes))
    {
        const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % hugePage;
        pages().giveBack(static_cast<char*>(block) - offset, mappedSize(bytes));
    }
    else
    {
        std::free(block);
    }
}

} // namespace twoScale
} // namespace Foam
