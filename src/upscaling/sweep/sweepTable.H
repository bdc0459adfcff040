// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweepTable_H
#define twoScale_sweepTable_H

#include "effectiveTensors.H"
#include "historyFile.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- Digests of everything that a result depends on, by name
class settingsRecord
{
    std::map<std::string, std::string> digests_;
    std::vector<std::string> newer_;

public:
    void add(const std::string& name, const std::string& text);

    //- Add each entry of a dictionary, under the name prefix/keyword
    void add(const std::string& prefix, const dictionary& dict);

    //- Add a field by a weighted mean, which does not depend on the decomposition
    void
    add(const std::string& name, const periodicCell& cell, const scalarField& values);

    std::string text() const;

    //- Add a setting that the tables of earlier releases lack. Those still resume, with
    //  a warning.
    void addUnlessOlder(const std::string& name, const std::string& text);

    //- The names whose digests differ from those in another record's text
    wordList changedFrom(const std::string& other) const;
};

//- Add a state's results to its row
void addColumns(tableRow& row, const effectiveTensors& result);

//- The same for a result that lacks its axes, which the cell supplies
void addColumns(
    tableRow& row, const effectiveTensors& result, const periodicCell& cell);

//- postProcessing/relPerm/relPerm.csv. It is whole after every state, and is
//  all that a sweep needs to resume.
class sweepTable
{
    const fileName file_;
    const std::string settings_;
    const label size_;
    std::string names_;
    std::map<label, std::string> rows_;
    std::map<label, bool> converged_;

public:
    //- Unless afresh, take over the rows of an earlier run with these settings
    sweepTable(
        const Time& runTime, const settingsRecord& settings, label size, bool afresh);

    const fileName& file() const { return file_; }
    bool has(const label state) const { return rows_.count(state) > 0; }
    bool converged(const label state) const
    {
        return has(state) && converged_.at(state);
    }

    void set(label state, const tableRow& row, bool converged);

    //- Print the main columns
    void print() const;
};

} // namespace twoScale
} // namespace Foam

#endif
