// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_settingsRecord_H
#define twoScale_settingsRecord_H

#include "periodicCell.H"
#include <map>
#include <vector>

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

} // namespace twoScale
} // namespace Foam

#endif
