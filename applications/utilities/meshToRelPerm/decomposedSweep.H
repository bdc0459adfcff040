// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_decomposedSweep_H
#define twoScale_decomposedSweep_H

#include "curveRun.H"
#include "meshedCase.H"

namespace Foam
{
namespace twoScale
{

//- Sweep a mesh on the ranks that are asked for, or on as many as pay. It is decomposed
//  for that and joined again afterwards, so the next run may have other ranks. Returns
//  the exit status.
int sweepMesh(
    const curveRun& job, const fileName& folder, const meshFacts& mesh, label asked);

//- Join the states that such a sweep has left on its ranks, even if it was killed
void joinRanks(const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
