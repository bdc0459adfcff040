// SPDX-License-Identifier: GPL-3.0-or-later

#include "fixedPoint.H"
#include "parallel.H"
#include "petscObjects.H"
#include "Pstream.H"

#include <petscsnes.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- SNES works on the state times the weights.
struct iteration
{
    scalarField& state;
    const scalarField weights;
    const std::function<bool(scalarField&)>& correct;
    bool stopped, diverged;
};

PetscErrorCode evaluate(SNES, Vec weighted, Vec result, void* context)
{
    iteration& self = *static_cast<iteration*>(context);
    const PetscScalar* x = nullptr;
    check(VecGetArrayRead(weighted, &x));
    forAll(self.state, i)
    {
        self.state[i] = x[i] / self.weights[i];
    }
    check(VecRestoreArrayRead(weighted, &x));

    scalarField correction(self.state.size(), 0);
    self.stopped = !self.correct(correction);

    // PETSc's least squares would fail at a NaN, and end the run.
    if (onAnyRank(!std::isfinite(sumMag(correction))))
    {
        self.stopped = self.diverged = true;
        correction = 0;
    }
    PetscScalar* f = nullptr;
    check(VecGetArrayWrite(result, &f));
    forAll(correction, i)
    {
        f[i] = -self.weights[i] * correction[i];
    }
    return VecRestoreArrayWrite(result, &f);
}

PetscErrorCode hasStopped(
    SNES, PetscInt, PetscReal, PetscReal, PetscReal, SNESConvergedReason* reason,
    void* context)
{
    *reason = static_cast<iteration*>(context)->stopped ? SNES_CONVERGED_ITS
                                                        : SNES_CONVERGED_ITERATING;
    return PetscErrorCode(0);
}

} // namespace

bool iterateWithAnderson(
    scalarField& state, const scalarField& weights,
    const std::function<bool(scalarField&)>& correct)
{
    // An unknown without weight must still be recovered from its product with it.
    const scalar leastWeight = 1e-30;
    iteration self{
        state, scalarField(max(weights, leastWeight)), correct, false, false};
    scalarField weighted(self.weights * state);

    MPI_Comm ranks = petscCommunicator(Pstream::parRun());
    owned<Vec, VecDestroy> x;
    wrapArray(weighted.data(), ranks, state.size(), x.address());
    owned<SNES, SNESDestroy> solver;
    check(SNESCreate(ranks, solver.address()));
    check(SNESSetType(solver, SNESANDERSON));

    // PETSc would reserve room for thirty earlier iterates, more than Newton's method
    // takes.
    check(PetscOptionsSetValue(nullptr, "-snes_anderson_m", "13"));
    check(SNESSetFromOptions(solver));
    check(SNESSetFunction(solver, nullptr, evaluate, &self));
    check(SNESSetConvergenceTest(solver, hasStopped, &self, nullptr));
    check(SNESSolve(solver, nullptr, x));
    return self.stopped && !self.diverged;
}

} // namespace twoScale
} // namespace Foam
