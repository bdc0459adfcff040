// SPDX-License-Identifier: GPL-3.0-or-later

// Refusals of values so far from those of real fluids and rocks that they are likely to
// be in a laboratory's units, and not in SI. A value with dimensions passes.

#ifndef twoScale_unitSlips_H
#define twoScale_unitSlips_H

#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

//- Whether a pore-scale length [m], such as a voxel or the interface's width, is a real
//  rock's. Cases without dimensions have a cell of size 1, and are not doubted.
bool isPoreSized(scalar length);

void doubtSurfaceTension(const dictionary& dict, scalar sigma);
void doubtViscosities(const dictionary& dict, scalar mu1, scalar mu2);
void doubtDensities(const dictionary& dict, scalar rho1, scalar rho2);

//- The least viscosity tells a real rock from one without dimensions; it is 0 if
//  unknown. Returns whether the rock is real.
bool doubtPermeability(
    const dictionary& dict, const fileName& file, scalar permeability,
    scalar leastViscosity);

} // namespace twoScale
} // namespace Foam

#endif
