// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweepRates_H
#define twoScale_sweepRates_H

#include "cellSolver.H"
#include "sweepPlan.H"
#include "sweepTable.H"
#include <functional>

namespace Foam
{
namespace twoScale
{

//- The pressure gradient that gives a state its capillary number, along the first
//  direction in which the pores connect
vector gradientOf(cellSolver& solver, const sweepPlan& plan, label state);

//- The capillary number at which a held fluid begins to flow, if one does so
//  between the last state and this one; NaN otherwise. Of two it is fluid 2's. The
//  callback puts the fluids back where this state began.
scalar mobilisingRate(
    cellSolver& solver, const sweepPlan& plan, const sweepTable& table, label state,
    const effectiveTensors& result, const std::function<void()>& place);

} // namespace twoScale
} // namespace Foam

#endif
