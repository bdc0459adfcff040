// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_flexibleGmres_H
#define twoScale_flexibleGmres_H

#include <functional>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The second argument becomes an operator times the first
using linearMap = std::function<void(const double*, double*)>;

struct krylovOutcome
{
    int iterations;
    bool converged;
};

//- Solve from zero by PETSc's flexible GMRES, until the residual's norm has fallen by a
//  factor. The preconditioner may be an iteration itself.
krylovOutcome solveFlexibly(
    const linearMap& apply, const linearMap& precondition, const std::vector<double>& b,
    std::vector<double>& x, double reduction, int maxIterations, bool parallel);

} // namespace twoScale
} // namespace Foam

#endif
