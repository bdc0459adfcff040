// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rockTable_H
#define twoScale_rockTable_H

#include "curveTable.H"
#include "saturationCurves.H"
#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
A zone's table, of kr or of mobilities, from which both models take their curves.

    file          "<constant>/curves.inc";  // ours, a laboratory's, or SWOF
    units         METRIC;                   // optional: of SWOF; or FIELD, LAB
    branch        2;                        // optional: one alone, without hysteresis
    fluid1        { mu 1e-3; }              // Pa s; not for a table of mobilities
    fluid2        { mu 5e-3; }
    capillarity   true;                     // optional: whether Pc counts
    hysteresis    true;                     // if a deck does not say so itself
*/
class rockTable : public curveTable
{
    const dictionary& dict_;
    bool relative_ = false;

    //- A column's value in the first row; 0 if there is none
    scalar constantIn(label column) const;

    //- The column of a quantity along an axis. An axis that the table lacks takes the
    //  first that it has.
    label columnAlong(const std::string& stem, int axis) const;

    //- The column of fluid k's kr or K for a force on fluid l; -1 if there is no such
    //  coupling
    label mobilityColumn(int axis, int k, int l) const;

    //- The rows of a branch by their rising saturations. Refuses failed states and
    //  repeats.
    labelList sortedRows(label branch) const;

    //- Those rows as kr/mu and Pc, which go with permeability()
    saturationBranch readBranch(const labelUList& rows) const;
    void readPressures(const labelUList& rows, saturationBranch& branch) const;

    //- Warn if the table has values that readBranch() leaves out
    void nameUnusedComponents() const;

public:
    rockTable(const dictionary& dict, const fileName& caseFolder);

    //- Whether the curves come from kr and the viscosities, and not from mobilities
    bool isRelative() const { return relative_; }

    //- Whether it has a rock's capillary pressure
    bool holdsPressures() const;

    //- Whether it has two branches, and none has been chosen
    bool hasHysteresis() const;

    //- Those of the rock that the table is for, along its axes; 0 if they are not known
    scalar ownPorosity() const;
    symmTensor ownPermeability() const;

    //- The zone's keywords, or else the table's own
    scalar porosity() const;
    symmTensor permeability() const;

    //- The sorted rows of the branch that the zone asks for
    labelList chosenRows() const;

    //- For one pressure: those rows as K and M
    mobilityCurve mobilities() const;

    //- For two pressures: the curves, in which each fluid stops flowing at its end of
    //  the table
    saturationCurves curves() const;

    //- Print what was assumed, and refuse what would give a wrong result
    void printNotes() const;
};

} // namespace twoScale
} // namespace Foam

#endif
