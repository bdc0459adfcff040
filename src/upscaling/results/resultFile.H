// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_resultFile_H
#define twoScale_resultFile_H

// Writes effectiveTensors.json, and keeps what an earlier one has of the same state.

#include "effectiveTensors.H"

namespace Foam
{
namespace twoScale
{

//- The members of a JSON object: each name, with its value as JSON
using jsonMembers = std::vector<std::pair<std::string, std::string>>;

//- A number has 12 digits, or is null if it is not finite. Text must need no escapes.
std::string json(scalar value);
std::string json(bool value);
std::string json(const std::string& text);
std::string json(const vector& v);
std::string json(const jsonMembers& members, const std::string& indent = "");

//- Remove an earlier run's result, so that it cannot pass for this run's. Returns its
//  members.
jsonMembers discardResult(const Time& runTime);

//- What a new result takes over from the one that it replaces: the flow's members if it
//  has only diffusivities, and the reverse. Both must be of the state with this digest.
jsonMembers carriedOver(
    const jsonMembers& replaced, const effectiveTensors& result,
    const std::string& digest);

//- postProcessing/<name>/<time>/effectiveTensors.json
fileName resultFile(const Time& runTime, const word& name = "effectiveTensors");

//- Write on the master, with extra members last, or in place of those of their names
void writeJson(
    const effectiveTensors& result, const fileName& file,
    const jsonMembers& extra = {});

} // namespace twoScale
} // namespace Foam

#endif
