// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_runRecord_H
#define twoScale_runRecord_H

// The solvers' side of a case's record and lock. python/twoscale/record.py describes
// the record, and is its only reader. Whatever overwrites, reports or cleans asks it,
// so that a user's files stay, whatever their names.

#include "fileName.H"

namespace Foam
{
namespace twoScale
{

//- Record a result in postProcessing that is about to be written. Its digest follows
//  when the program ends.
void noteMade(const fileName& file);

//- Lock a case's folder until the program ends, so that no two runs write to it at
//  once. Waits a little for any other run, and then refuses. A command that has started
//  this program may hold the lock for it.
void lockCase(const fileName& folder);

} // namespace twoScale
} // namespace Foam

#endif
