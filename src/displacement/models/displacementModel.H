// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementModel_H
#define twoScale_displacementModel_H

#include "branchOrders.H"
#include "voxelDisplacement.H"
#include "runTimeSelectionTables.H"
#include "typeInfo.H"

namespace Foam
{
namespace twoScale
{

/*
Says in which order oil drains the pores of a mesh or an image, and water floods them
again. It is selected by name:

    drainage { model phaseField; ... }

A library adds another with

    addToRunTimeSelectionTable(displacementModel, myModel, plan);

All calls are collective over the ranks that share the model's space.
*/
class displacementModel
{
public:
    //- The pores as the case has them, and as voxels. For an image these are the same.
    //  A mesh's voxels are a sample, which each rank holds whole and uses within a
    //  serialScope.
    struct pores
    {
        const poreSpace& own;
        const poreSpace& voxels;
    };

    TypeName("displacementModel");
    declareRunTimeSelectionTable(
        autoPtr, displacementModel, plan,
        (const pores& given, const displacementPlan& plan), (given, plan));

    //- The names in the table
    static wordList names();

    static autoPtr<displacementModel>
    New(const word& name, const pores& given, const displacementPlan& plan);

    virtual ~displacementModel() = default;

    //- The one of the given spaces whose elements the orders hold
    virtual const poreSpace& space() const = 0;

    virtual const drainageOrder& drainage() const = 0;

    //- Only if the plan has a flood
    virtual const floodOrder& flood() const = 0;

    //- The voxels' pore network, if the model has made one. Corner flow needs it too.
    virtual const voxelDisplacement* network() const { return nullptr; }

    //- Why the model does not suit these pores; empty if it does
    virtual std::string doubt() const { return ""; }
};

} // namespace twoScale
} // namespace Foam

#endif
