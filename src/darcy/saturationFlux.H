// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_saturationFlux_H
#define twoScale_saturationFlux_H

#include "mobilityCurve.H"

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
phaseFlux godunovFlux(const mobilityCurve& curve, const vector& area, const vector& gradient, scalar totalFlux, scalar behind, scalar ahead);

//- The same for a sink, which takes the fluids by their mean mobilities
phaseFlux sinkFlux(const mobilityCurve& curve, scalar totalFlux, scalar saturation);

} // namespace twoScale
} // namespace Foam

#endif
