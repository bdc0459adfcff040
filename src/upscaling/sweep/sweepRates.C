// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweepRates.H"
#include "drivenFlow.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

vector gradientOf(cellSolver& solver, const sweepPlan& plan, const label state)
{
    const effectiveTensors alone(solver.solveOneFluid());
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (alone.openAndSolved().diag()[axis] > SMALL)
        {
            vector gradient(Zero);
            gradient[axis] = -plan.capillaryNumber(state) * plan.pair(state).sigma
                / alone.permeability.diag()[axis];
            return gradient;
        }
    }
    refuse(
        plan.dict(), "variable",
        "is capillaryNumber, but the pores do not connect along any of the directions "
        "that are solved. Choose another with -directions.");
}

scalar mobilisingRate(
    cellSolver& solver, const sweepPlan& plan, const sweepTable& table,
    const label state, const effectiveTensors& result,
    const std::function<void()>& place)
{
    if (state == 0 || !result.converged || !table.converged(state - 1)
        || plan.capillaryNumber(state) < plan.capillaryNumber(state - 1))
    {
        return std::nan("");
    }
    label freed = -1;
    for (label k = 0; k < 2; ++k)
    {
        const std::string column = "apparentKr" + std::to_string(k + 1) + '_'
            + vector::componentNames[result.driven.axis];
        const bool wasHeld = mag(std::stod(table.cell(state - 1, column))) < heldKr;
        freed = wasHeld && result.driven.apparentKr[k] > heldKr ? k : freed;
    }
    if (freed < 0)
    {
        return std::nan("");
    }
    place();
    const scalar rate = plan.capillaryNumber(state)
        * solver.mobilisingShare(
            plan.pair(state), freed, gradientOf(solver, plan, state),
            plan.capillaryNumber(state - 1) / plan.capillaryNumber(state));
    Info << "Fluid " << freed + 1 << " begins to flow at a capillary number of "
         << asText(rate, 3).c_str() << '.' << endl;
    return rate;
}

} // namespace twoScale
} // namespace Foam
