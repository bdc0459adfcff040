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

    //- Refuse the settings that differ from those that a record has of them
    void checkAgainst(const dictionary& record) const;

    //- Add the settings of a file, unless the record has them
    void addSettings(const fileName& file, const dictionary& written);

public:
    //- Whether the user has asked to replace an earlier case in the folder
    const bool overwrite;

    //- Offer the curve's flags, and note the command line for the report
    static void declare(int argc, char** argv);

    explicit curveRun(const argList& args);

    //- Whether one of the two commands has made the case
    bool hasRecord() const;

    //- Whether the run resumes a case from before all axes and the phase field were the
    //  defaults. The flags then mean what they did for that case.
    bool hasEarlierDefaults() const;

    //- Whether the command that made the claimed case has finished its mesh, and
    //  written all its settings
    bool hasMesh() const { return record_.found("mesh"); }
    bool isWritten() const;

    //- Lock the folder, and return whether it holds this very case, whose geometry has
    //  the given digests. Unless it is to be overwritten, an edited case is refused,
    //  and so is one from other input that has results to lose.
    bool claim(
        const dictionary& geometry, const caseDictionaries& texts,
        bool hasResults = true);

    //- Record the settings that have just been written. The texts stand in for the
    //  files, which may have been edited if the record is an earlier release's.
    void recordSettings(const caseDictionaries& texts = {});

    //- The same for one dictionary, as it is
    void recordSettings(const char* path);

    //- Add the digest of the case's mesh. Refuses one that has changed under results.
    void claimMesh(const string& digest, bool hasResults);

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
