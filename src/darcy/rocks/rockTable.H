// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rockTable_H
#define twoScale_rockTable_H

#include "zoneTables.H"
#include "saturationCurves.H"
#include "dictionary.H"
#include "symmTensor.H"

namespace Foam
{
namespace twoScale
{

/*
A zone's table, as curves of kr/mu and Pc that go with a permeability.

    file          "<constant>/curves.inc";  // ours, a laboratory's, or SWOF
    units         METRIC;                   // optional: of SWOF; or FIELD, LAB
    branch        2;                        // optional: one alone, without hysteresis
    fluid1        { mu 1e-3; }              // Pa s; not for a table of mobilities
    fluid2        { mu 5e-3; }
    capillarity   true;                     // optional: whether Pc counts
*/
class rockTable
{
    const dictionary& dict_;
    const curveTable table_;

    //- Whether the curves come from kr and the viscosities, and not from mobilities
    bool relative_ = false;

    //- For each of a row's values: its column or -1, and the factor on that
    std::array<label, 13> columns_{};
    rockValues factors_{};

    label findColumn(const std::string& stem, int axis) const;
    void findColumns(const std::string& prefix);
    void scaleColumns();
    void readPressures(const labelUList& rows, saturationBranch& branch) const;
    saturationBranch readBranch(label number) const;

public:
    //- 1 if the curves are the same along all axes, else 3
    int nAxes = 1;

    //- The rock's own, along its axes, if the table gives them; else 0
    scalar porosity = 0;
    symmTensor permeability = Zero;

    rockTable(const dictionary& dict, const fileName& caseFolder);

    const fileName& file() const { return table_.file(); }
    bool isRelative() const { return relative_; }

    //- Whether it has two branches, and none has been chosen
    bool hasHysteresis() const;

    //- The first or second branch (place 0 or 1) as the table has it, with values for
    //  the given number of axes
    saturationBranch branch(label place, int nAxesWanted) const;

    //- The curves for the solver, in which each fluid stops flowing at its end of the
    //  table
    saturationCurves curves(int nAxesWanted) const;

    //- Print what was assumed, and what has no effect
    void printNotes() const;
};

} // namespace twoScale
} // namespace Foam

#endif
