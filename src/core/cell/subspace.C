// SPDX-License-Identifier: GPL-3.0-or-later

#include "subspace.H"

namespace Foam
{
namespace twoScale
{

vector subspace::add(const vector& direction)
{
    const vector fresh = direction - (projector_ & direction);
    if (magSqr(fresh) <= 1e-6 * magSqr(direction))
    {
        return Zero;
    }
    // Rounded points must not tilt a direction that lies along an axis.
    vector unit = fresh / mag(fresh);
    for (Foam::direction i = 0; i < 3; ++i)
    {
        unit[i] = mag(unit[i]) < 1e-5 ? 0 : unit[i];
    }
    projector_ += sqr(unit / mag(unit));
    return fresh;
}

} // namespace twoScale
} // namespace Foam
