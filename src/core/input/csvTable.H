// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_csvTable_H
#define twoScale_csvTable_H

#include "fileName.H"
#include "scalar.H"

#include <string>
#include <vector>
#include <functional>

namespace Foam
{
namespace twoScale
{

//- A table as programs and spreadsheets save it: commas, semicolons, tabs or spaces,
//  decimal commas, quotes, any letter case, and comments or a title on top
class csvTable
{
    const fileName file_;
    char separator_ = ',';
    std::vector<std::string> names_;
    std::vector<std::vector<std::string>> rows_;
    std::vector<label> lineNumbers_;

    //- The line of a cell whose number has a decimal point; -1 if none has
    label rowWithPoint_ = -1;

protected:
    //- A function that gives a column's canonical name from its cell in the header
    using namer = std::function<std::string(const std::string&)>;

    //- An empty table
    explicit csvTable(const fileName& file) : file_(file) {}

    //- Take the rows below the first line that has the key column
    void parse(const std::string& text, const std::string& key, const namer& nameOf);

    void setNames(std::vector<std::string> names) { names_ = std::move(names); }
    void addRow(std::vector<std::string> cells, label lineNumber);
    void removeFirstRow();

public:
    //- The header is the first line that has the key column
    csvTable(const fileName& file, const std::string& key);

    const fileName& file() const { return file_; }
    label size() const { return label(rows_.size()); }

    const std::vector<std::string>& names() const { return names_; }

    //- The index of the column of that name; -1 if there is none
    label column(const std::string& name) const;

    const std::string& text(const label row, const label column) const
    {
        return rows_[row][column];
    }

    //- A cell's number. Refuses anything but a finite number.
    scalar number(label row, label column) const;

    //- Whether a cell holds a number, which may end in a per cent sign
    bool holdsNumber(label row, label column) const;

    //- A row's line in the file, counted from 1
    label lineNumber(const label row) const { return lineNumbers_[row]; }

    [[noreturn]] void refuseRow(label row, const std::string& message) const;
};

} // namespace twoScale
} // namespace Foam

#endif
