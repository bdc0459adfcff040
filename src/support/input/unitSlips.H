// SPDX-License-Identifier: GPL-3.0-or-later

// Warnings of values so far from those of real fluids and rocks that they are likely to
// be in a laboratory's units, and not in SI.

#ifndef twoScale_unitSlips_H
#define twoScale_unitSlips_H

#include "fileName.H"
#include "scalar.H"

namespace Foam
{
namespace twoScale
{

//- Whether a pore-scale length [m], such as a voxel or the interface's width, is a real
//  rock's. Cases without dimensions have a cell of size 1, and get no warnings.
bool isPoreSized(scalar length);

// Each names the file, and is given once in a run.

void doubtSurfaceTension(const fileName& file, scalar sigma);
void doubtViscosities(const fileName& file, scalar mu1, scalar mu2);
void doubtDensities(const fileName& file, scalar rho1, scalar rho2);

//- The least viscosity tells a real rock from one without dimensions; it is 0 if
//  unknown. Returns whether the rock is real.
bool doubtPermeability(
    const fileName& file, scalar permeability, scalar leastViscosity);

} // namespace twoScale
} // namespace Foam

#endif
