// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementModel_H
#define twoScale_displacementModel_H

#include "branchOrders.H"
#include "displacementPlan.H"
#include "imageSpace.H"
#include "poreNetwork.H"
#include "runTimeSelectionTables.H"
#include "typeInfo.H"

namespace Foam
{
namespace twoScale
{

/*
Says in which order oil drains the pores of a mesh or an image, and water imbibes them
again. It is selected by name:

    drainage { model phaseField; ... }

A library adds another with

    addToRunTimeSelectionTable(displacementModel, myModel, plan);

A model does its work in its constructor, which is collective over the ranks that share
the model's space.
*/
class displacementModel
{
public:
    //- The pores as the case has them, and as voxels. For an image these are the same.
    //  A mesh's voxels are a sample, which is replicated.
    struct pores
    {
        const poreSpace& own;
        const imageSpace& voxels;
    };

    TypeName("displacementModel");
    declareRunTimeSelectionTable(
        autoPtr, displacementModel, plan,
        (const pores& given, const displacementPlan& plan), (given, plan));

    //- The names in the table
    static wordList names();

    static autoPtr<displacementModel>
    New(const word& name, const pores& given, const displacementPlan& plan);

    //- The one of the given spaces whose elements the orders hold
    const poreSpace& space;

    //- The second is null unless the plan has a flood.
    std::unique_ptr<drainageOrder> drainage;
    std::unique_ptr<imbibitionOrder> imbibition;

    //- The voxels' pore network, if the model has made one. Corner flow needs it too.
    std::unique_ptr<poreNetwork> network;

    //- Why the model does not suit these pores; empty if it does
    std::string doubt;

    explicit displacementModel(const poreSpace& chosen) : space(chosen) {}
    virtual ~displacementModel() = default;
};

} // namespace twoScale
} // namespace Foam

#endif
