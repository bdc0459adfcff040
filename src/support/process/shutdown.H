// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_shutdown_H
#define twoScale_shutdown_H

namespace Foam
{
namespace twoScale
{

//- Have runApplication call this before OpenFOAM shuts MPI down
void atShutdown(void (*action)());

} // namespace twoScale
} // namespace Foam

#endif
