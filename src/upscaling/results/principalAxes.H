// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_principalAxes_H
#define twoScale_principalAxes_H

#include "symmTensor.H"
#include "tensor.H"

#include <algorithm>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The eigenvalues and unit eigenvectors, largest first. They are found by Jacobi
//  rotations, because the closed formulas of OpenFOAM v1912 fail on repeated and zero
//  eigenvalues, and both are common here.
inline std::vector<std::pair<scalar, vector>> principalAxes(const symmTensor& t)
{
    tensor values(t);
    tensor axes(tensor::I);

    // Jacobi's method converges quadratically, so ten sweeps over the three planes are
    // ample.
    const label nRotations = 30;
    for (label turn = 0; turn < nRotations; ++turn)
    {
        const direction i = turn % 3;
        const direction j = (turn + 1) % 3;
        // A smaller relative entry off the diagonal is taken for the solver's error,
        // which must not turn the axes of an isotropic tensor.
        const scalar negligibleCoupling = 1e-5;
        if (mag(values(i, j))
            > negligibleCoupling * sqrt(mag(values(i, i) * values(j, j))))
        {
            const scalar angle =
                0.5 * std::atan2(2 * values(i, j), values(i, i) - values(j, j));
            tensor rotation(tensor::I);
            rotation(i, i) = rotation(j, j) = std::cos(angle);
            rotation(i, j) = std::sin(angle);
            rotation(j, i) = -std::sin(angle);
            values = rotation & values & rotation.T();
            axes = rotation & axes;
        }
    }
    std::vector<std::pair<scalar, vector>> modes;
    for (direction i = 0; i < 3; ++i)
    {
        const vector axis = axes.row(i);
        modes.emplace_back(values(i, i), cmptMax(axis) < -cmptMin(axis) ? -axis : axis);
    }
    std::stable_sort(
        modes.begin(), modes.end(),
        [](const std::pair<scalar, vector>& a, const std::pair<scalar, vector>& b)
        { return a.first > b.first; });
    return modes;
}

} // namespace twoScale
} // namespace Foam

#endif
