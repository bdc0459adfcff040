// SPDX-License-Identifier: GPL-3.0-or-later

#include "heap.H"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace Foam
{
namespace twoScale
{

void prepareHeap(const std::size_t bytes)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);

    // The advice to use huge pages still holds after the block is freed, because the
    // settings above stop the heap from shrinking.
    const std::size_t hugePage = std::size_t(2) << 20U;
    void* block = nullptr;
    if (posix_memalign(&block, hugePage, bytes) == 0)
    {
        madvise(block, bytes, MADV_HUGEPAGE);
        std::free(block);
    }
#endif
}

void releaseHeap()
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

} // namespace twoScale
} // namespace Foam
