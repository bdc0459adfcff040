// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_curveTable_H
#define twoScale_curveTable_H

#include "csvTable.H"
#include "labelList.H"

namespace Foam
{
namespace twoScale
{

/*
A table of curves against the saturation of fluid 1, which is the water: relPermSweep's,
a laboratory's, or a simulator's deck. All our programs read tables through this class.

The columns get our names. A laboratory's are saturation, kr1, kr2 and
capillaryPressure. Units may stand in the header, in a row below it, or as per cent
signs; values come out as fractions and in SI units.
*/
class curveTable : public csvTable
{
    //- For each column: whether it has one of our names, and what its values are to be
    //  multiplied by
    std::vector<bool> known_;
    std::vector<scalar> factors_;

    //- Whether the file gives fluid 2's saturation in place of fluid 1's
    bool ofSecond_ = false;
    bool isDeck_ = false;

    void readDeck(const std::string& text, const std::string& units);
    void nameColumns();
    void findPerCent(
        const std::string& name, const std::vector<std::string>& group, scalar limit);

public:
    //- What was assumed or left out, for the log
    std::vector<std::string> notes;

    //- The number of states that a sweep has yet to solve
    label nMissing = 0;

    //- Whether a deck gives its tables to regions of rock, and whether nothing says
    //  that they are a drainage and a flood
    bool holdsRegions = false, mayHoldRegions = false;

    //- The units are those of a deck that names none: METRIC, FIELD or LAB
    explicit curveTable(const fileName& file, const std::string& units = "METRIC");

    bool isKnown(const label column) const { return known_[column]; }

    //- Whether a cell is empty, or says that it has no value
    bool isBlank(label row, label column) const;

    //- A cell's value, as a fraction or in SI units. Refuses anything but a finite
    //  number.
    scalar value(label row, label column) const;

    //- Whether a row is a state that has not converged
    bool hasFailed(label row) const;

    //- The numbers of the branches, rising; just 1 if there is no such column
    labelList branches() const;

    //- The rows of one branch. A later branch of a sweep starts with the last row of
    //  the branch before it, which is the turning point.
    labelList rowsOf(label branch) const;
};

} // namespace twoScale
} // namespace Foam

#endif
