// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sweepTable_H
#define twoScale_sweepTable_H

#include "effectiveTensors.H"
#include "historyFile.H"
#include "settingsRecord.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- Add a state's results to its row
void addColumns(tableRow& row, const effectiveTensors& result);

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
    bool earlierModel_ = false;

public:
    //- The setting that counts the releases which have changed a displacement's rules
    static constexpr const char* modelSetting = "displacementRules";

    //- Whether the table was finished by other such rules. It then stays as it is.
    bool isOfEarlierModel() const { return earlierModel_; }

    //- What a reader must know of the sample. The file has them as comments.
    std::vector<std::string> limits;

    //- The fluid that wets in a displacement. A comment tells of it if it is fluid 2.
    label wettingFluid = 1;

    //- Go on with the defaults of the release that has begun the case's table
    static void adoptDefaults(const Time& runTime, bool afresh);

    //- Unless afresh, take over the rows of an earlier run with these settings
    sweepTable(
        const Time& runTime, const settingsRecord& settings, label size, bool afresh);

    const fileName& file() const { return file_; }
    const std::string& settings() const { return settings_; }
    bool has(const label state) const { return rows_.count(state) > 0; }
    bool converged(const label state) const
    {
        return has(state) && converged_.at(state);
    }

    //- The text of a solved state in a column
    std::string cell(label state, const std::string& name) const;

    void set(label state, const tableRow& row, bool converged);

    //- Print the main columns
    void print() const;
};

} // namespace twoScale
} // namespace Foam

#endif
