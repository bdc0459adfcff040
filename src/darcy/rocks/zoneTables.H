// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_zoneTables_H
#define twoScale_zoneTables_H

// What the solvers with one and with two pressures share in reading a zone's rock.

#include "curveTable.H"
#include "dictionary.H"
#include "symmTensor.H"

namespace Foam
{
namespace twoScale
{

//- Read the table that a zone's 'file' names
curveTable readTableOf(const dictionary& dict, const fileName& caseFolder);

//- Print what was assumed in reading a table, and warn of what has no effect
void printNotesOn(const curveTable& table, const dictionary& dict);

//- The rows of a branch by their rising saturations. Refuses failed states and repeats.
labelList sortedRows(const curveTable& table, label branch);

//- The branch that a zone asks for, if the table has several
label chosenBranch(const curveTable& table, const dictionary& dict);

//- Whether a zone is to take kr and the viscosities from its table, and not mobilities
bool usesRelativeColumns(const curveTable& table, const dictionary& dict);

//- Warn of the entries that a table of mobilities has no use for
void nameUnusedWithMobilities(const dictionary& dict);

//- The keyword 'permeability': a number, three along the axes, or a tensor [m^2]
symmTensor readPermeability(const dictionary& dict);

bool isPositiveDefinite(const symmTensor& permeability);

//- Warn if the fluids of a zone, or its largest permeability from some file, seem not
//  to be in SI units
void doubtUnits(const dictionary& dict, const fileName& source, scalar permeability);

} // namespace twoScale
} // namespace Foam

#endif
