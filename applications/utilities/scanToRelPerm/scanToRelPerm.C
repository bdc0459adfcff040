// SPDX-License-Identifier: GPL-3.0-or-later

// From a scan to its relative permeabilities: makes the image case, sweeps it on
// all cores, and reports.

#include "application.H"
#include "curveRun.H"
#include "imageCase.H"
#include "input.H"
#include "scanOptions.H"
#include "SHA1.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- Digests of the image and of its labels
dictionary describeScan(const imageOptions& options, const preparedImage& scan)
{
    const imageSlab slab(scan.image.voxels.dims, options.periodic);
    dictionary record;
    record.add(
        "image",
        digestOf(
            shownDims(slab.dims) + shown(scan.image.voxelSize, 12)
            + sampleShareEntry(scan.image) + (slab.periodic ? " periodic " : " mirror ")
            + std::to_string(scan.image.mask(slab, poreImage::fluid1).checksum()) + ' '
            + std::to_string(scan.image.mask(slab, poreImage::fluid2).checksum())));
    const std::vector<std::uint8_t>& index = scan.image.labels.index.values;
    SHA1 labels(
        shown(options.unresolvedPorosity, 12) + ' '
        + shown(options.unresolvedPermeability, 12) + ' '
        + std::to_string(options.rule.unresolvedValue)
        + (options.measuredPorosity > 0 ? ' ' + shown(options.measuredPorosity, 12)
                                        : ""));
    labels.append(reinterpret_cast<const char*>(index.data()), index.size());
    record.add("labels", digestOf(labels.digest().str()));
    return record;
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
label makeCase(const argList& args, curveRun& job)
{
    curveOptions flags(args);
    const imageOptions options(args, "mirror");
    if (options.flooded)
    {
        refuse(
            options.request.file,
            "-boundary inletOutlet is for voxelToFoam and allenCahnFoam. Give mirror "
            "or periodic.");
    }
    if (args.found("fluid1Value"))
    {
        warn("-fluid1Value only adds to the pore space, as drainage places the fluids. "
             "cellStokesFoam solves them as they were scanned.");
    }
    const fileName folder(args.path());
    checkCaseIsNew(folder, job.overwrite || job.hasRecord());

    const preparedImage scan(options);
    const bool earlier = job.hasEarlierDefaults();
    if (earlier)
    {
        flags.preferAxis(direction(std::max(int(scan.plugAxis), 0)));
    }
    if (!earlier || namesModel(folder))
    {
        if (earlier && flags.curve.model.empty() && cmptMin(scan.image.voxels.dims) > 1)
        {
            flags.curve.model = "network";
        }
        flags.curve.chooseDisplacement(scan.image.voxels.dims);

        // A sample's own scatter is twenty times this.
        flags.curve.krTolerance = args.found("tolerance") ? 0 : 0.01;
    }
    flags.curve.depth = options.depth;
    suitScan(flags, scan, options);
    const caseDictionaries texts(imageCaseDictionaries(flags.curve));
    const bool resumes = job.claim(describeScan(options, scan), texts);
    if (!resumes || !isImageCase(folder))
    {
        writeImageCase(
            folder, options, scan, resumes ? missingFrom(folder, texts) : texts,
            job.overwrite);
    }
    job.recordSettings(texts);
    return min(
        curveRun::ranksFor(flags.ranks, double(scan.image.nPores())),
        label(imageSlab(scan.image.voxels.dims, options.periodic).size[2]));
}

int run(const argList& args)
{
    curveRun job(args);
    const int status = job.sweep(makeCase(args, job));
    return status != 0 ? status : job.report();
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Compute the relative permeabilities and the capillary pressure of a "
        "segmented scan. A run that was stopped resumes.");
    imageOptions::declare("mirror");
    curveRun::declare(argc, argv);
    return runApplication(argc, argv, run);
}
