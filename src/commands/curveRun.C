// SPDX-License-Identifier: GPL-3.0-or-later

#include "curveRun.H"
#include "atomicFile.H"
#include "childProcess.H"
#include "curveOptions.H"
#include "heap.H"
#include "imageOptions.H"
#include "input.H"
#include "settingsRecord.H"
#include "SHA1.H"

#include <iterator>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- By default each rank gets at least this many pore voxels or cells. With fewer,
//  starting a rank and exchanging its ghosts would cost more than the rank saves.
const double leastCellsPerRank = 2e4;

//- The arguments as the user gave them, before OpenFOAM has parsed them
std::vector<std::string> typedWords;

//- The record's keyword that counts the releases which have changed the flags' defaults
const char* const defaultsKeyword = "defaults";

//- The dictionaries whose settings the record holds
const char* const recordedFiles[] = {
    "constant/transportProperties", "system/fvSolution", "system/relPermSweepDict",
    "system/setPhaseFieldDict", "system/surfaceCellDict"};

//- The record's keyword for the settings of one of them
word entriesOf(const fileName& file)
{
    return file.name() + "Entries";
}

//- The last part of a path, which may end in a slash
std::string titleOf(const std::string& path)
{
    const std::string name = path.substr(0, path.find_last_not_of('/') + 1);
    return name.substr(name.rfind('/') + 1);
}

//- A dictionary's digests. The limit of iterations and the keeping of fields change no
//  result, and are left out.
settingsRecord settingsOf(const word& name, dictionary dict)
{
    dict.remove("keepStates");
    for (entry& block : dict)
    {
        if (block.isDict())
        {
            block.dict().remove("maxIter");
        }
    }
    settingsRecord record;
    record.add(name, dict);
    return record;
}

} // namespace

string digestOf(const std::string& text)
{
    return SHA1(text).digest().str().substr(0, 12);
}

void curveRun::declare(const int argc, char** argv)
{
    typedWords.assign(argv + 1, argv + argc);
    argList::noParallel();
    curveOptions::declare();
}

curveRun::curveRun(const argList& args)
    : args_(args),
      recordFile_(args.path() / "constant/scanRecord"),
      report_{
          "relPermReport", "-case", args.path(),
          "-title=" + titleOf(inputNamedIn(args))},
      overwrite(args.found("overwrite"))
{
    if (args.found("compare"))
    {
        const fileName table(args["compare"], false);
        if (!isFile(table, false))
        {
            refuse(table, "is missing. Give -compare a laboratory's table.");
        }
        report_.push_back("-compare=" + table);
    }
    if (args.found("launcher")
        && args["launcher"].find_first_not_of(" \t") == std::string::npos)
    {
        refuse("-launcher", "is empty. Give a command, such as srun.");
    }
    if (args.found("noRender"))
    {
        report_.emplace_back("-noRender");
    }
}

bool curveRun::hasRecord() const
{
    return isFile(recordFile_);
}

bool curveRun::hasEarlierDefaults() const
{
    return !overwrite && hasRecord()
        && !readDictionary(recordFile_, "the digests of the case")
                .found(defaultsKeyword);
}

bool curveRun::isWritten() const
{
    return record_.found(entriesOf("relPermSweepDict"));
}

bool curveRun::claim(
    const dictionary& geometry, const caseDictionaries& texts, const bool hasResults)
{
    record_ = geometry;
    for (const auto& text : texts)
    {
        record_.add(word(fileName::name(text.first)), digestOf(text.second));
    }
    if (!hasEarlierDefaults())
    {
        record_.add(defaultsKeyword, string("2"));
    }
    makeFolder(args_.path());
    lockFolder(args_.path());
    if (overwrite)
    {
        return false;
    }

    const bool known = hasRecord();
    const dictionary earlier(
        known ? readDictionary(recordFile_, "the digests of the case") : record_);
    checkAgainst(earlier);
    wordList changed;
    for (const word& name : record_.toc())
    {
        if (earlier.getOrDefault<string>(name, "") != record_.get<string>(name))
        {
            changed.append(name);
        }
    }
    // A mesh that the user has made is never given up for that of a surface.
    if ((!known || !changed.empty()) && !hasResults
        && earlier.found("surface") == geometry.found("surface"))
    {
        return false;
    }
    if (!changed.empty())
    {
        refuse(
            args_.path(),
            std::string("holds the case of another ")
                + (geometry.found("image") ? "scan" : "geometry")
                + " or of other flags. These differ: " + listed(changed)
                + ". Name another folder with -case, or replace this one with "
                  "-overwrite.");
    }

    record_ = earlier;

    // The record comes first, so that a case cut short by a kill is known as ours.
    writeRecord();
    return known;
}

void curveRun::checkAgainst(const dictionary& record) const
{
    for (const char* path : recordedFiles)
    {
        const fileName file(args_.path() / path);
        if (!isFile(file) || !record.found(entriesOf(file)))
        {
            continue;
        }
        const wordList changed(
            settingsOf(file.name(), readDictionary(file, "the settings"))
                .changedFrom(record.get<string>(entriesOf(file))));
        if (!changed.empty())
        {
            refuse(
                file,
                "has been edited since this command wrote the case: " + listed(changed)
                    + ". To keep the edit, run the case's Allrun, or relPermSweep and "
                      "relPermReport. To start afresh, add -overwrite.");
        }
    }
}

void curveRun::addSettings(const fileName& file, const dictionary& written)
{
    if (!record_.found(entriesOf(file)))
    {
        record_.add(entriesOf(file), string(settingsOf(file.name(), written).text()));
    }
}

void curveRun::recordSettings(const char* path)
{
    addSettings(path, readDictionary(args_.path() / path, "the settings"));
    writeRecord();
}

void curveRun::recordSettings(const caseDictionaries& texts)
{
    for (const auto& text : texts)
    {
        addSettings(text.first, dictionary(IStringStream(text.second)()));
    }
    // A dictionary that this command does not write counts as it is found.
    for (const char* path : recordedFiles)
    {
        if (isFile(args_.path() / path))
        {
            addSettings(path, readDictionary(args_.path() / path, "the settings"));
        }
    }
    checkAgainst(record_);
    writeRecord();
}

void curveRun::claimMesh(const string& digest, const bool hasResults)
{
    if (hasResults && record_.getOrDefault("mesh", digest) != digest)
    {
        refuse(
            args_.path() / "constant/polyMesh",
            "has changed since this command made the case. Go on with the case's "
            "Allrun, or start afresh with -overwrite.");
    }
    record_.set("mesh", digest);
    writeRecord();
}

void curveRun::writeRecord() const
{
    OStringStream text;
    record_.write(text, false);
    writeText(recordFile_, foamHeader("dictionary", recordFile_.name()) + text.str());

    std::string line = args_.executable();
    for (const std::string& item : typedWords)
    {
        line += ' ' + shellWord(item);
    }
    writeText(args_.path() / "constant/scanCommand", line + '\n');
}

label curveRun::ranksFor(const label asked, const double nCells)
{
    const double useful = std::max(nCells / leastCellsPerRank, 1.0);
    return asked > 0 ? asked : label(std::min(double(availableCores()), useful));
}

int curveRun::sweep(const label ranks, const std::vector<std::string>& flags) const
{
    releaseHeap();
    std::vector<std::string> words{"relPermSweep", "-case", args_.path()};
    words.insert(words.end(), flags.begin(), flags.end());
    if (args_.found("writeFields"))
    {
        words.emplace_back("-writeFields");
    }
    if (ranks > 1)
    {
        // Open MPI would refuse more ranks than it counts cores. Its versions 4 and 5
        // have other names for these settings.
        setEnv("OMPI_MCA_rmaps_base_oversubscribe", "1", false);
        setEnv("OMPI_MCA_hwloc_base_binding_policy", "none", false);
        setEnv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", false);
        setEnv("PRTE_MCA_hwloc_default_binding_policy", "none", false);
        words.insert(words.begin(), {"-n", std::to_string(ranks)});
        std::istringstream launcher(
            args_.found("launcher") ? args_["launcher"] : "mpirun");
        words.insert(words.begin(), std::istream_iterator<std::string>(launcher), {});
        words.emplace_back("-parallel");
    }
    Info << nl << "Solving on " << ranks << (ranks > 1 ? " ranks" : " rank")
         << ". If it is stopped, the same command"
         << (args_.found("overwrite") ? " without -overwrite" : "")
         << " goes on from the last state." << endl;
    return runCommand(words);
}

int curveRun::report() const
{
    return runCommand(report_);
}

} // namespace twoScale
} // namespace Foam
