// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_tensorReport_H
#define twoScale_tensorReport_H

// The effective tensors for programs and for people.

#include "effectiveTensors.H"

namespace Foam
{
namespace twoScale
{

class cellProblems;

//- Remove an earlier run's result, so that it cannot pass for this run's
void discardResult(const Time& runTime);

//- Write the result, and print its summary and where its fields are. Returns the
//  exit status.
int reportResult(
    const effectiveTensors& result, const Time& runTime, const std::string& fields,
    const std::string& extraJson = "");

//- The same for the problems of a mesh
int reportResult(
    const effectiveTensors& result, const cellProblems& problems,
    const std::string& extraJson = "");

const char* adviceOnConvergence();

//- Where a mesh's fields of the current time lie
fileName fieldsFolder(const Time& runTime);

//- postProcessing/<name>/<time>/effectiveTensors.json
fileName resultFile(const Time& runTime, const word& name = "effectiveTensors");

//- A number with 12 digits, or null if it is not finite
std::string jsonNumber(scalar value);
std::string jsonVector(const vector& v);

//- Write on the master. The extra text holds more members, each after a comma.
void writeJson(
    const effectiveTensors& result, const fileName& file,
    const std::string& extra = "");

void printSummary(const effectiveTensors& result);

//- The same for a result that lacks its axes and pores, which the cell supplies
void printSummary(
    const effectiveTensors& result, const periodicCell& cell, const pores& space);

//- Sentences on why a kr lies outside [0, 1]; empty if none does
std::string explainKr(const effectiveTensors& result);

} // namespace twoScale
} // namespace Foam

#endif
