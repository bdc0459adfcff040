// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_subspace_H
#define twoScale_subspace_H

#include "symmTensor.H"
#include "tensor.H"

namespace Foam
{
namespace twoScale
{

//- Some orthonormal directions, and the subspace that they span
class subspace
{
    symmTensor projector_ = Zero;

public:
    //- Extend the subspace by a direction. Returns the part of the direction that is
    //  orthogonal to the old subspace, or zero if that part is negligible.
    vector add(const vector& direction);

    const symmTensor& projector() const { return projector_; }

    //- Whether it has a component along an axis
    bool reaches(const direction axis) const
    {
        return tensor(projector_)(axis, axis) > 1e-8;
    }

    label dimension() const { return label(std::lround(tr(projector_))); }
};

} // namespace twoScale
} // namespace Foam

#endif
