// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_messages_H
#define twoScale_messages_H

#include <cstddef>

namespace Foam
{
namespace twoScale
{

//- MPI counts in 32 bits, so long messages travel in pieces of so many bytes: 1 GiB, or
//  TWOSCALE_LARGEST_MESSAGE if the environment gives that
std::size_t largestMessage();

//- Start to send bytes to a rank, or to receive exactly those. Pstream::waitRequests
//  ends both.
void startSending(int rank, const void* data, std::size_t bytes);
void startReceiving(int rank, void* data, std::size_t bytes);

} // namespace twoScale
} // namespace Foam

#endif
