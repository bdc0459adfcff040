// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stateFolder_H
#define twoScale_stateFolder_H

#include "cellProblems.H"

namespace Foam
{
namespace twoScale
{

//- Write alpha and the cell problems' solutions as the current time folder,
//  with the source folder's U, so that it is a case to go on from
void writeStateFolder(
    const volScalarField& alpha, const cellProblems& problems, const fileName& source,
    bool converged);

//- Stop if that would overwrite what another kind of run has written
void claimStateFolder(const Time& runTime);

} // namespace twoScale
} // namespace Foam

#endif
