// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_memoryNeeds_H
#define twoScale_memoryNeeds_H

namespace Foam
{
namespace twoScale
{

// The peak memory of each kind of work on a mesh, in bytes for each cell of six
// faces. They were measured on meshes of voxels, and rounded down: work that may
// fit is not refused.

//- OpenFOAM's mesh, with its geometry and addressing
const double bytesOfMesh = 450;

const double bytesToPlaceFluids = 550;
const double bytesToSolveCell = 2200;

//- A sweep also holds the last state, and the phase field's equation
const double bytesToEvolveCell = 3000;

const double bytesOfPoreFlow = 1700;
const double bytesOfImplicitFlow = 22000;
const double bytesOfIterativeFlow = 7000;
const double bytesOfDarcyFlow = 1500;
const double bytesOfTwoPressures = 3200;

} // namespace twoScale
} // namespace Foam

#endif
