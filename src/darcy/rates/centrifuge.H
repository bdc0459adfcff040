// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_centrifuge_H
#define twoScale_centrifuge_H

#include "injection.H"
#include "point.H"

namespace Foam
{
namespace twoScale
{

/*
A core that is spun about an axis. At the distance r from it, each fluid feels the force

    rho omega^2 r    [N/m^3].

In constant/twoScaleProperties, where each fluid then needs 'rho':

    centrifuge
    {
        origin  (0 0 0);    // m; any point on the axis
        axis    (0 0 1);
        rpm     table ((0 1000) (3600 1000) (3601 2000));   // or any Function1 of time
    }

The bath of a zeroCapillaryPressure patch spins too. The fixed p on such patches is then
its pressure on the axis.
*/
class centrifuge
{
    point origin_ = Zero;
    vector axis_ = Zero;
    injection speed_;

public:
    const bool exists;

    explicit centrifuge(const dictionary& properties);

    //- The revolutions a minute, as a rate whose corners the steps must stop at
    const injection& speed() const { return speed_; }

    //- omega^2 within a span that holds no corner [1/s^2]
    scalar squaredSpeed(const timeSpan& span) const;

    //- r^2/2 at a point, which is the work on a unit mass from the axis at unit speed
    scalar reach(const point& place) const;
};

} // namespace twoScale
} // namespace Foam

#endif
