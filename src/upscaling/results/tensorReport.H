// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_tensorReport_H
#define twoScale_tensorReport_H

// The effective tensors for programs and for people.

#include "resultFile.H"
#include "stokesControls.H"

namespace Foam
{
namespace twoScale
{

//- Print how the diffusion problem of the pores (0) or of a fluid has ended, if asked
void reportDiffusion(
    label region, const stokesPerformance& performance, const stokesControls& controls);

//- Write the result, and print its summary and where its fields are. Returns the
//  exit status.
int reportResult(
    const effectiveTensors& result, const Time& runTime, const std::string& fields,
    const jsonMembers& extra = {});

const char* adviceOnConvergence();

//- Where a mesh's fields of the current time lie
fileName fieldsFolder(const Time& runTime);

//- Sentences on why a kr lies outside [0, 1]; empty if none does
std::string explainKr(const effectiveTensors& result);

} // namespace twoScale
} // namespace Foam

#endif
