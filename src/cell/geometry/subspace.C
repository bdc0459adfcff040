// SPDX-License-Identifier: GPL-3.0-or-later

#include "subspace.H"

namespace Foam
{
namespace twoScale
{

vector subspace::add(const vector& direction)
{
    // A direction within a milliradian of the subspace adds nothing to it, so that the
    // rounding of a mesh's points cannot raise the dimension.
    const scalar minSineSquared = 1e-6;
    const vector orthogonalPart = direction - (projector_ & direction);
    if (magSqr(orthogonalPart) <= minSineSquared * magSqr(direction))
    {
        return Zero;
    }
    // Rounded points must not tilt a direction that lies along an axis.
    vector unit = orthogonalPart / mag(orthogonalPart);
    for (Foam::direction i = 0; i < 3; ++i)
    {
        unit[i] = mag(unit[i]) < 1e-5 ? 0 : unit[i];
    }
    projector_ += sqr(unit / mag(unit));
    return orthogonalPart;
}

} // namespace twoScale
} // namespace Foam
