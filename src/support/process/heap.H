// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_heap_H
#define twoScale_heap_H

#include <cstddef>

namespace Foam
{
namespace twoScale
{

//- Tell the allocator that large arrays of about this total size will come and
//  go. It then keeps freed memory for the next array, in huge pages if the
//  kernel offers them. Memory that is never used costs nothing.
void prepareHeap(std::size_t bytes);

//- Give the memory that has been freed back to the system
void releaseHeap();

} // namespace twoScale
} // namespace Foam

#endif
