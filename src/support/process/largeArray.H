// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_largeArray_H
#define twoScale_largeArray_H

#include <cstddef>
#include <utility>

namespace Foam
{
namespace twoScale
{

//- Allocate zeroed memory. A large block comes straight from the kernel, in huge pages
//  if it offers them, and stays apart from the heap, which it would fragment.
void* allocateZeroed(std::size_t bytes);
void releaseZeroed(void* block, std::size_t bytes);

//- An array of plain values in memory from allocateZeroed. It can be moved, but not
//  copied.
template<class Type>
class largeArray
{
    Type* data_ = nullptr;
    std::size_t size_ = 0;

public:
    largeArray() = default;

    explicit largeArray(const std::size_t size)
        : data_(static_cast<Type*>(allocateZeroed(size * sizeof(Type)))),
          size_(size)
    {
    }

    largeArray(largeArray&& other) noexcept { *this = std::move(other); }

    largeArray& operator=(largeArray&& other) noexcept
    {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        return *this;
    }

    ~largeArray() { releaseZeroed(data_, size_ * sizeof(Type)); }

    void clear() { *this = largeArray(); }

    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }

    Type* data() { return data_; }
    const Type* data() const { return data_; }
    Type* begin() { return data_; }
    const Type* begin() const { return data_; }
    Type* end() { return data_ + size_; }
    const Type* end() const { return data_ + size_; }
    Type& operator[](const std::size_t i) { return data_[i]; }
    const Type& operator[](const std::size_t i) const { return data_[i]; }
};

} // namespace twoScale
} // namespace Foam

#endif
