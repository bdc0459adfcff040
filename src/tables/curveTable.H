// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_curveTable_H
#define twoScale_curveTable_H

#include "fileName.H"
#include "labelList.H"
#include "scalar.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

/*
A table of curves against the saturation of fluid 1, which is the water: relPermSweep's,
a laboratory's, or a simulator's deck. All our programs read tables through this class.

The text may be as programs and spreadsheets save it: with commas, semicolons, tabs or
spaces, decimal commas, quotes, any letter case, and comments or a title on top.

The columns get our names. A laboratory's are saturation, kr1, kr2 and
capillaryPressure. Units may stand in the header, in a row below it, or as per cent
signs; values come out as fractions and in SI units.
*/
class curveTable
{
    const fileName file_;
    std::vector<std::string> names_;
    std::vector<std::vector<std::string>> rows_;
    std::vector<label> lineNumbers_;

    //- The line of a cell whose number has a decimal point; -1 if none has
    label rowWithPoint_ = -1;

    //- For each column: whether it has one of our names, and what its values are to be
    //  multiplied by
    std::vector<bool> known_;
    std::vector<scalar> factors_;

    //- Whether the file gives fluid 2's saturation in place of fluid 1's
    bool ofSecond_ = false;
    bool isDeck_ = false;

    //- Take the rows below the first line that names a saturation
    void readCsv(const std::string& text);
    void readDeck(const std::string& text, const std::string& units);
    void addRow(std::vector<std::string> cells, label lineNumber);
    void nameColumns();
    void findPerCent(
        const std::string& name, const std::vector<std::string>& group, scalar limit);

    //- A cell's number as it is written. Refuses anything but a finite number.
    scalar number(label row, label column) const;

public:
    //- What was assumed or left out, for the log
    std::vector<std::string> notes;

    //- The limits of the sample that a sweep has noted
    std::vector<std::string> limits;

    //- Whether Pa has been assumed
    bool pressureLacksUnit = false;

    //- The number of states that a sweep has yet to solve
    label nMissing = 0;

    //- Whether a deck gives its tables to regions of rock, and whether nothing says
    //  that they are drainage and imbibition
    bool holdsRegions = false, mayHoldRegions = false;

    //- The units are those of a deck that names none: METRIC, FIELD or LAB
    explicit curveTable(const fileName& file, const std::string& units = "METRIC");

    //- A text that stands for the file
    curveTable(const fileName& file, const std::string& text, const std::string& units);

    const fileName& file() const { return file_; }
    label size() const { return label(rows_.size()); }
    const std::vector<std::string>& names() const { return names_; }

    //- The index of the column of that name; -1 if there is none
    label column(const std::string& name) const;

    //- Whether a column has one of our names
    bool isKnown(const label column) const { return known_[column]; }

    //- Whether a cell holds a number, which may end in a per cent sign
    bool holdsNumber(label row, label column) const;

    //- A row's line in the file, counted from 1
    label lineNumber(const label row) const { return lineNumbers_[row]; }

    [[noreturn]] void refuseRow(label row, const std::string& message) const;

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
