// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_saddleKrylov_H
#define twoScale_saddleKrylov_H

#include "quad.H"
#include "stokesControls.H"

#include <functional>
#include <vector>

namespace Foam
{
namespace twoScale
{

/*
A symmetric system for velocities and pressures, with the block factorisation

    [ A    G ]     [ 1          0 ] [ A   0 ] [ 1   A^-1 G ]
    [ G^T  0 ]  =  [ G^T A^-1   1 ] [ 0  -S ] [ 0   1      ]

in which multigrid cycles stand for the inverses of A and S. All calls are
collective, and sums are those of all ranks.
*/
class saddleSystem
{
public:
    //- The squared norms of a residual's two parts: the product of each with the
    //  correction that the preconditioner makes of it
    struct sizes
    {
        double momentum, mass;
    };

    //- Conjugate gradients count as stalled after this number of iterations without
    //  progress. They may start afresh this number of times before MINRES takes over.
    struct allowance
    {
        label iterations, restarts;
    };

    virtual ~saddleSystem() = default;

    //- More patience wastes iterations in a true stall, and less hands over to the
    //  slower MINRES without need.
    virtual allowance patience() const
    {
        const label stallIterations = 5, nRestarts = 0;
        return {stallIterations, nRestarts};
    }

    //- The length of a vector
    virtual int size() const = 0;

    //- y becomes the operator times x. Returns x.y.
    virtual double apply(quadArray& x, quadArray& y) = 0;

    //- Solve with the first two factors: z gets the pressure's correction
    virtual sizes correctPressure(const quadArray& residual, quadArray& z) = 0;

    //- Solve with the third factor: z gets the velocities that go with its pressure
    virtual void correctVelocity(const quadArray& residual, quadArray& z) = 0;

    //- Put a first guess for one of the system's forces in x, which holds zeros
    virtual void guess(int force, quadArray& x) = 0;

    //- Add one of the system's forces to y, or find its work on x
    virtual void addForce(int force, quadArray& y) const = 0;
    virtual double work(int force, quadArray& x) const = 0;
};

/*
Solves a saddleSystem until the work f.x of its force has settled. While a residual r
remains, the work is taken as f.x + x.r, whose error is the square of the solution's.

Conjugate gradients come first. The system and its preconditioner are indefinite,
but as both are symmetric the short recurrence holds. It needs about as many
iterations as GMRES, and only four vectors. It can stall, though, where the pressure
balances nearly all of the force. MINRES then takes over, with +S in the
factorisation. That cannot fail, but needs twice the iterations and seven vectors.

The work follows from the recurrence alone. So a solution that nobody wants is not
stored, unless the recurrence stalls or its rounding could matter.
*/
class saddleKrylov
{
public:
    struct problem
    {
        int force;

        //- Unless this is 0, the work need only be within krTolerance of the larger of
        //  the two.
        double leastWork;

        //- The start, or empty for the system's guess. It becomes the solution.
        quadArray x;

        stokesPerformance performance{false, 0};

        //- The work on this solution of each earlier problem's force, and of its own
        std::vector<double> works;

        problem(const int itsForce, const double least)
            : force(itsForce),
              leastWork(least)
        {
        }
    };

private:
    saddleSystem& system_;
    const stokesControls& controls_;
    quadArray residual_, direction_, work_;
    int force_ = 0;
    label iterations_ = 0;
    double leastWork_ = 0;

    //- The largest size that the residual has had, and the work that the last one
    //  promises
    double largestSize_ = 0, remainder_ = 0;

    //- Called with each step that is taken along direction_
    using stepper = std::function<void(double)>;

    void begin(int force, double leastWork);
    double allowedRounding(double work) const;
    double renewResidual(quadArray& x);
    bool findWorksAlone(std::vector<problem>& problems);
    bool conjugateGradients(const stepper& advance, double& work);
    bool minimalResidual(quadArray& x, double& work);

    //- Improve the problem's solution, and find its own force's work
    void solve(problem& one);

public:
    //- The least relative error that single precision can vouch for
    static constexpr double precision = 1e-6;

    saddleKrylov(saddleSystem& system, const stokesControls& controls);

    //- Solve in turn. The solutions may be left out, unless they are to be kept.
    void solveAll(std::vector<problem>& problems, bool keepsSolutions);
};

} // namespace twoScale
} // namespace Foam

#endif
