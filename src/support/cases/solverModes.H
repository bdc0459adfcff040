// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_solverModes_H
#define twoScale_solverModes_H

// The flags -postProcess and -dry-run of the solvers that march in time.

#include "openCase.H"

namespace Foam
{
namespace twoScale
{

//- Offer both flags. With -postProcess, offer those that choose its times and
//  functions.
void addSolverModes(int argc, char** argv);

//- With -dry-run, end the run after one step, and keep its output from the real run's
void prepareDryRun(const argList& args, Time& runTime);

//- Whether the step's fields are to be written
bool isWriteTime(const argList& args, const Time& runTime);

//- For -postProcess. At each chosen time the function makes the solver's fields, and
//  calls its argument while they exist. That runs the function objects.
void postProcess(
    const argList& args, openCase& theCase,
    const std::function<void(const std::function<void()>&)>& withFields);

} // namespace twoScale
} // namespace Foam

#endif
