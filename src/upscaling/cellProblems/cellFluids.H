// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_cellFluids_H
#define twoScale_cellFluids_H

#include "fluids.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

//- constant/transportProperties for a mesh's cell problems. A held interface needs no
//  densities.
dictionary readCellFluids(const Time& runTime);

//- Tell the user which settings have no effect with a held (pinned or noSlip)
//  interface. The mode is that of the phaseProblem.
void nameUnusedSettings(const volScalarField& alpha, const word& mode);

//- Name the files, schemes and keywords that no cell problem reads
void nameUnusedCellInput(const Time& runTime);

} // namespace twoScale
} // namespace Foam

#endif
