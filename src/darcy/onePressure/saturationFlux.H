// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_saturationFlux_H
#define twoScale_saturationFlux_H

#include "faceGraph.H"
#include "saturationTable.H"

namespace Foam
{
namespace twoScale
{

//- Fluid 1's flux through a face, and how fast it changes with the saturation
struct phaseFlux
{
    scalar value;
    scalar steepness;
};

//- Godunov's flux. At a given total flux and pressure gradient along the face,
//  fluid 1's flux is a function of the saturation alone. The entropy solution
//  takes its least value between the two saturations if they rise along the
//  area vector, and its greatest if they fall, whatever the function's shape.
phaseFlux godunovFlux(
    const mobilityCurve& curve, const vector& area, const vector& gradient,
    scalar totalFlux, scalar behind, scalar ahead);

//- Second-order face values of the saturation, half a step ahead. The minmod
//  limiter is the one that keeps a flux of any shape on its entropy solution.
class limitedSlopes
{
    //- Per node: the gradient, how far the neighbours reach below and above,
    //  and the share of a slope that is left after half a step
    vectorField gradient_;
    scalarField below_, above_, share_;

public:
    limitedSlopes(
        const faceGraph& faces, const scalarField& nodeValues,
        const scalarField& courant);

    //- The limited change from a node to its face, given the vector to the node beyond
    //  and the difference of their values
    scalar toFace(const label node, const vector& delta, const scalar difference) const
    {
        const scalar behind =
            sign(difference) * (2 * (gradient_[node] & delta) - difference);
        const scalar room = difference > 0 ? below_[node] : above_[node];
        return sign(difference) * share_[node]
            * max(min(min(mag(difference), behind), room), scalar(0));
    }
};

//- Fluid 1's flux into a sink, which takes the fluids by their mean mobilities
phaseFlux sinkFlux(const mobilityCurve& curve, scalar totalFlux, scalar saturation);

} // namespace twoScale
} // namespace Foam

#endif
