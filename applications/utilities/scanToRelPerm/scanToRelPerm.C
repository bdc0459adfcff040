// SPDX-License-Identifier: GPL-3.0-or-later

// From a scan to its relative permeabilities: makes the image case, sweeps it on
// all cores, and reports.

#include "application.H"
#include "atomicFile.H"
#include "childProcess.H"
#include "heap.H"
#include "imageCase.H"
#include "input.H"
#include "scanOptions.H"
#include "SHA1.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- By default each rank gets at least this many pore voxels. With fewer, starting a
//  rank and exchanging its ghosts would cost more than the rank saves.
const double leastPoresPerRank = 2e4;

//- Digests of the image and of each dictionary that the flags have set
dictionary describeCase(
    const imageOptions& options, const preparedImage& scan,
    const caseDictionaries& texts)
{
    const imageSlab slab(scan.image.voxels.dims, options.periodic);
    const auto digest = [](const std::string& text)
    { return string(SHA1(text).digest().str().substr(0, 12)); };
    dictionary record;
    record.add(
        "image",
        digest(
            shownDims(slab.dims) + shown(scan.image.voxelSize, 12)
            + sampleShareEntry(scan.image) + (slab.periodic ? " periodic " : " mirror ")
            + std::to_string(scan.image.mask(slab, poreImage::fluid1).checksum()) + ' '
            + std::to_string(scan.image.mask(slab, poreImage::fluid2).checksum())));
    const std::vector<std::uint8_t>& index = scan.image.labels.index.values;
    SHA1 labels(
        shown(options.unresolvedPorosity, 12) + ' '
        + shown(options.unresolvedPermeability, 12) + ' '
        + std::to_string(options.rule.unresolvedValue));
    labels.append(reinterpret_cast<const char*>(index.data()), index.size());
    record.add("labels", digest(labels.digest().str()));
    for (const auto& text : texts)
    {
        record.add(word(fileName::name(text.first)), digest(text.second));
    }
    return record;
}

//- Whether the folder holds this very case. Refuses one from other flags.
bool isSameCase(const fileName& file, const dictionary& record)
{
    if (!isFile(file))
    {
        return false;
    }
    const dictionary earlier(readDictionary(file, "the digests of the case"));
    wordList changed;
    for (const word& name : record.toc())
    {
        if (earlier.getOrDefault<string>(name, "") != record.get<string>(name))
        {
            changed.append(name);
        }
    }
    if (!changed.empty())
    {
        refuse(
            file.path().path(),
            "holds the case of another scan or of other flags. These differ: "
                + listed(changed)
                + ". Name another folder with -case, or replace this one with "
                  "-overwrite.");
    }
    return true;
}

//- Whether a case names its displacementModel, or has yet to. One from an earlier
//  release does not, and goes on with the network and an inlet.
bool namesModel(const fileName& folder)
{
    const fileName file(folder / "system/setPhaseFieldDict");
    return !isFile(file)
        || readDictionary(file, "the drainage")
               .subOrEmptyDict("drainage")
               .found("model");
}

//- Make the case, unless it is there. Returns the number of ranks to run it on.
label makeCase(const argList& args, scanOptions flags)
{
    const imageOptions options(args, "mirror");
    if (options.flooded)
    {
        refuse(
            options.request.file,
            "-boundary inletOutlet is for voxelToFoam and allenCahnFoam. Give mirror "
            "or periodic.");
    }
    const fileName folder(args.path());
    const fileName recordFile(folder / "constant/scanRecord");
    const bool overwrite = args.found("overwrite");
    checkCaseIsNew(folder, overwrite || isFile(recordFile));

    const preparedImage scan(options);
    if (overwrite || !isFile(recordFile) || namesModel(folder))
    {
        flags.curve.chooseDisplacement(scan.image.voxels.dims);
    }
    flags.suit(scan, options);
    const caseDictionaries texts(imageCaseDictionaries(flags.curve));
    const dictionary record(describeCase(options, scan, texts));
    makeFolder(folder);
    lockFolder(folder);

    // The record comes first, so that a case cut short by a kill is known as ours.
    const bool resumes = !overwrite && isSameCase(recordFile, record);
    OStringStream text;
    record.write(text, false);
    const auto writeRecord = [&]() {
        writeText(recordFile, foamHeader("dictionary", recordFile.name()) + text.str());
    };
    if (!overwrite)
    {
        writeRecord();
    }
    if (!resumes || !isImageCase(folder))
    {
        writeImageCase(folder, options, scan, texts, overwrite);
        writeRecord();
    }

    const label useful =
        max(label(double(scan.image.nPores()) / leastPoresPerRank), label(1));
    return min(
        flags.ranks > 0 ? flags.ranks : min(label(availableCores()), useful),
        label(imageSlab(scan.image.voxels.dims, options.periodic).size[2]));
}

//- The command line with these arguments, quoted for a shell
std::string commandLine(const std::vector<std::string>& words)
{
    const char* const plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,/+=:";
    std::string line = "scanToRelPerm";
    for (const std::string& item : words)
    {
        const bool quoted =
            item.empty() || item.find_first_not_of(plain) != std::string::npos;
        line += quoted ? " '" : " ";
        for (const char letter : item)
        {
            line += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
        }
        line += quoted ? "'" : "";
    }
    return line + '\n';
}

//- The last part of a path, which may end in a slash
std::string titleOf(const std::string& path)
{
    const std::string name = path.substr(0, path.find_last_not_of('/') + 1);
    return name.substr(name.rfind('/') + 1);
}

//- The arguments as the user gave them, before OpenFOAM has parsed them
std::vector<std::string> typedWords;

int run(const argList& args)
{
    std::vector<std::string> report{
        "relPermReport", "-case", args.path(), "-title=" + titleOf(scanNamedIn(args))};
    if (args.found("compare"))
    {
        const fileName table(args["compare"], false);
        if (!isFile(table, false))
        {
            refuse(table, "is missing. Give -compare a laboratory's table.");
        }
        report.push_back("-compare=" + table);
    }

    const label ranks = makeCase(args, scanOptions(args));
    writeText(args.path() / "constant/scanCommand", commandLine(typedWords));
    releaseHeap();

    std::vector<std::string> sweep{"relPermSweep", "-case", args.path()};
    if (args.found("writeFields"))
    {
        sweep.emplace_back("-writeFields");
    }
    if (ranks > 1)
    {
        // Open MPI would refuse more ranks than it counts cores.
        setEnv("OMPI_MCA_rmaps_base_oversubscribe", "1", false);
        setEnv("OMPI_MCA_hwloc_base_binding_policy", "none", false);
        sweep.insert(sweep.begin(), {"mpirun", "-np", std::to_string(ranks)});
        sweep.emplace_back("-parallel");
    }
    Info << nl << "Solving on " << ranks << (ranks > 1 ? " ranks" : " rank")
         << ". If it is stopped, the same command"
         << (args.found("overwrite") ? " without -overwrite" : "")
         << " goes on from the last state." << endl;
    const int status = runCommand(sweep);
    return status != 0 ? status : runCommand(report);
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Compute the relative permeabilities and the capillary pressure of a "
        "segmented scan. A run that was stopped resumes.");
    typedWords.assign(argv + 1, argv + argc);
    argList::noParallel();
    imageOptions::declare("mirror");
    scanOptions::declare();
    return runApplication(argc, argv, run);
}
