// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_krylov_H
#define twoScale_krylov_H

#include <functional>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- A linear system that is only known by its action, for PETSc's solvers
struct krylovProblem
{
    //- The second argument becomes the operator times the first
    std::function<void(const double*, double*)> apply;

    //- Called with each iteration's residual norm and a way to get its
    //  solution. Returns whether to stop.
    std::function<bool(double, const std::function<const double*()>&)> finished;

    bool parallel;

    //- The number of directions that GMRES keeps; 0 for BiCGStab
    int restart;
};

//- Improve x until the problem is finished or the iterations are spent.
//  Returns the number of iterations, in applications of the operator.
int solveKrylov(
    const krylovProblem& problem, const std::vector<double>& b, std::vector<double>& x,
    int maxIterations);

} // namespace twoScale
} // namespace Foam

#endif
