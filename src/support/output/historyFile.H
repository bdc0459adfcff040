// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_historyFile_H
#define twoScale_historyFile_H

#include "fileName.H"
#include "vector.H"

#include <limits>
#include <string>

namespace Foam
{
class Time;
}

namespace Foam
{
namespace twoScale
{

//- The value, NaN, that stands for a quantity that is not defined
inline scalar noValue()
{
    return std::numeric_limits<scalar>::quiet_NaN();
}

//- One row of a CSV table, with its header
struct tableRow
{
    std::string names;
    std::string values;

    //- A value that is not finite is written as nan
    void add(const std::string& name, scalar value);

    //- Add a vector as the columns name_x, name_y and name_z
    void add(const std::string& name, const vector& value);
};

//- postProcessing/<name>/<start time>/history.csv, which grows by whole rows
class historyFile
{
    const fileName file_;
    const std::string comment_;
    bool started_ = false;

public:
    historyFile(const Time& runTime, const word& name, std::string comment);

    const fileName& path() const { return file_; }

    //- Only the master writes
    void append(const tableRow& row);
};

} // namespace twoScale
} // namespace Foam

#endif
