// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_flowCase_H
#define twoScale_flowCase_H

#include "fluids.H"
#include "periodicCell.H"
#include "poreFlow.H"
#include "pimpleControl.H"

namespace Foam
{
namespace twoScale
{

/*
A case of allenCahnFoam on a copy of a cell's mesh, with a clock, schemes and solvers of
its own. A uniform pressure gradient drives it, and its fluids have no inertia.
*/
class flowCase
{
    autoPtr<fvMesh> mesh_;
    autoPtr<pimpleControl> pimple_;

public:
    autoPtr<Time> clock;
    autoPtr<poreFlow> flow;

    //- Start from this alpha, with the fluids at rest. The properties are the cell's,
    //  and the speed is about the fastest that the flow will have [m/s]. Collective.
    flowCase(
        const periodicCell& cell, const volScalarField& alpha,
        const dictionary& properties, const fluids& pair, const vector& gradient,
        scalar speed);
    ~flowCase();

    pimpleControl& pimple() { return *pimple_; }
};

} // namespace twoScale
} // namespace Foam

#endif
