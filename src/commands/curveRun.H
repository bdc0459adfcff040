// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_curveRun_H
#define twoScale_curveRun_H

#include "caseFiles.H"
#include "argList.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- A short digest of a text
string digestOf(const std::string& text);

//- What scanToRelPerm and meshToRelPerm do with the case that they make: know it again,
//  sweep it on all cores, and report. The case's record, constant/scanRecord, holds
//  digests of the geometry and of the dictionaries that the flags have set.
class curveRun
{
    const argList& args_;
    const fileName recordFile_;
    dictionary record_;
    std::vector<std::string> report_;

public:
    //- Whether an earlier case in the folder may be replaced
    bool overwrite;

    //- Offer the curve's flags, and note the command line for the report
    static void declare(int argc, char** argv);

    explicit curveRun(const argList& args);

    //- Whether one of the two commands has made the case
    bool hasRecord() const;

    //- Lock the folder, and return whether it holds this very case, whose geometry has
    //  the given digests. One from other input is refused, unless it may be
    //  overwritten.
    bool claim(const dictionary& geometry, const caseDictionaries& texts);

    //- Refuse a case whose settings have been edited since the command wrote them. The
    //  texts that it has written stand in for a record that lacks them.
    void checkUnedited(const caseDictionaries& texts = {});

    //- Add the digest of the case's mesh. Refuses one that has changed since.
    void claimMesh(const string& digest);

    //- Record the case that was claimed, and the command line
    void writeRecord() const;

    //- The ranks for so many pore voxels or cells, unless a number is asked for
    static label ranksFor(label asked, double nCells);

    //- Run relPermSweep with further flags, and then relPermReport. Both return the
    //  exit status.
    int sweep(label ranks, const std::vector<std::string>& flags = {}) const;
    int report() const;
};

} // namespace twoScale
} // namespace Foam

#endif
