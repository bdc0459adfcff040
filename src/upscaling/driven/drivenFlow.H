// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_drivenFlow_H
#define twoScale_drivenFlow_H

#include "fluids.H"
#include "transportMeter.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

//- A fluid counts as held below this apparent kr.
const scalar heldKr = 1e-3;

//- How long a driven flow goes on
struct drivenLimits
{
    //- The interfaces are at rest below this share of one fluid's mean speed.
    scalar restTolerance;

    //- The relative error of the mean flow at which it is steady in the mean
    scalar meanTolerance;

    //- The longest time [s], and the most steps
    scalar time;
    label steps;

    //- It is enough to know whether this fluid, 0 or 1, flows; -1 if the mean is wanted
    label untilFree;

    bool verbose;
};

/*
The flow that a Darcy-scale pressure gradient drives through a periodic cell, with
allenCahnFoam's steps and without inertia. It ends when the state is steady, periodic,
or steady in the mean.

The mobility of the phase field follows the interface's speed, so that it keeps the
profile in a jump, and lets little through a meniscus at rest.
*/
struct drivenFlow
{
    //- Each fluid's <alpha_k v>, averaged over time, and at the end each cell's v [m/s]
    fluidVectors velocity = fluidVectors(vector::zero);
    vectorField field;

    //- Whether the interfaces travel, the period if they repeat [s], and the relative
    //  error of the mean
    bool moving = false;
    scalar period = 0, error = 0;

    label steps = 0;

    //- What went wrong; empty if nothing did
    std::string failure;

    drivenFlow() = default;

    //- Move alpha. The speed is the mean one that the gradient would give one fluid,
    //  and the properties are the cell's. Collective.
    drivenFlow(
        const periodicCell& cell, volScalarField& alpha, const dictionary& properties,
        const fluids& pair, const vector& gradient, scalar speed,
        const drivenLimits& limits);
};

} // namespace twoScale
} // namespace Foam

#endif
