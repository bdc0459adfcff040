// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fieldDrainage_H
#define twoScale_fieldDrainage_H

#include "branchOrders.H"
#include "displacementPlan.H"
#include "invadingField.H"

namespace Foam
{
namespace twoScale
{

/*
The order in which oil drains the pores, by the equilibria of a phase field.

With an inlet, oil enters there. In bulk states it grows from the widest pore on its way
across, always by the easiest way on, and a piece of a rock is fed as outsideOil.H
describes. Until the oil spans, its capillary pressure is the one at which it breaks
through, as a large sample holds no oil below that. Collective.
*/
std::unique_ptr<drainageOrder> drainByField(
    const poreSpace& space, invadingField& field, const displacementPlan& plan);

} // namespace twoScale
} // namespace Foam

#endif
