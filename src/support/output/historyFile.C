// SPDX-License-Identifier: GPL-3.0-or-later

#include "historyFile.H"
#include "atomicFile.H"
#include "input.H"
#include "parallel.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

void tableRow::add(const std::string& name, const scalar value)
{
    const char* separator = names.empty() ? "" : ",";
    values += separator + (std::isfinite(value) ? asText(value, 15) : "nan");
    names += separator + name;
}

void tableRow::add(const std::string& name, const vector& value)
{
    for (direction i = 0; i < 3; ++i)
    {
        add(name + '_' + vector::componentNames[i], value[i]);
    }
}

historyFile::historyFile(const Time& runTime, const word& name, std::string comment)
    : file_(
        runTime.globalPath() / functionObject::outputPrefix / name / runTime.timeName()
        / "history.csv"),
      comment_(std::move(comment))
{
}

void historyFile::append(const tableRow& row)
{
    if (myRank() != 0)
    {
        return;
    }
    if (!started_)
    {
        writeText(file_, "# " + comment_ + '\n' + row.names + '\n');
        started_ = true;
    }
    appendText(file_, row.values + '\n');
}

} // namespace twoScale
} // namespace Foam
