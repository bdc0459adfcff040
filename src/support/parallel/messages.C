// SPDX-License-Identifier: GPL-3.0-or-later

#include "messages.H"
#include "OSspecific.H"
#include "UIPstream.H"
#include "UOPstream.H"

namespace Foam
{
namespace twoScale
{

namespace
{

const auto nonBlocking = UPstream::commsTypes::nonBlocking;

//- Call the visitor with the start and the length of each piece
template<class Visitor>
void forEachPiece(const std::size_t bytes, const Visitor& visit)
{
    const std::size_t largest = largestMessage();
    for (std::size_t start = 0; start < bytes; start += largest)
    {
        visit(start, std::streamsize(std::min(largest, bytes - start)));
    }
}

} // namespace

std::size_t largestMessage()
{
    static const std::size_t given =
        std::strtoull(getEnv("TWOSCALE_LARGEST_MESSAGE").c_str(), nullptr, 10);
    return given > 0 ? given : std::size_t(1) << 30U;
}

void startSending(const int rank, const void* data, const std::size_t bytes)
{
    forEachPiece(
        bytes,
        [&](const std::size_t start, const std::streamsize length)
        {
            UOPstream::write(
                nonBlocking, rank, static_cast<const char*>(data) + start, length);
        });
}

void startReceiving(const int rank, void* data, const std::size_t bytes)
{
    forEachPiece(
        bytes,
        [&](const std::size_t start, const std::streamsize length) {
            UIPstream::read(
                nonBlocking, rank, static_cast<char*>(data) + start, length);
        });
}

} // namespace twoScale
} // namespace Foam
