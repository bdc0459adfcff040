// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_windings_H
#define twoScale_windings_H

#include "subspace.H"
#include "DynamicList.H"
#include "labelPair.H"
#include "vectorField.H"

namespace Foam
{
namespace twoScale
{

//- Joins the parts of a pore space, which ranks and periodic sides have cut
//  apart, and finds the directions in which each pore runs through the cell
struct windings
{
    labelList poreOfPart;

    //- The translation that puts each part beside the others of its pore
    vectorField offset;

    //- For each pore, the directions in which it meets its own periodic images
    DynamicList<subspace> open;

    //- Collective. Each rank gives pairs of parts that touch, numbered over all
    //  ranks, and the translation of the second. Every pair must be given both
    //  ways round. The length is the cell's.
    windings(
        label nParts, const UList<labelPair>& pairs, const UList<vector>& shifts,
        scalar length);
};

} // namespace twoScale
} // namespace Foam

#endif
