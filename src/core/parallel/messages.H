// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_messages_H
#define twoScale_messages_H

#include <cstddef>

namespace Foam
{
namespace twoScale
{

//- Start to send bytes to a rank, or to receive exactly those. Pstream::waitRequests
//  ends both. MPI counts in 32 bits, so they travel in pieces of 1 GiB, or of
//  TWOSCALE_LARGEST_MESSAGE bytes if the environment gives that.
void startSending(int rank, const void* data, std::size_t bytes);
void startReceiving(int rank, void* data, std::size_t bytes);

} // namespace twoScale
} // namespace Foam

#endif
