// SPDX-License-Identifier: GPL-3.0-or-later

// From a surface or a mesh to its relative permeabilities: meshes the surface, writes
// the case, sweeps it on all cores, and reports.

#include "application.H"
#include "childProcess.H"
#include "decomposedSweep.H"
#include "input.H"
#include "ownFiles.H"
#include "surfaceInput.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- Remove an earlier sweep, so that nothing of it can pass for the new one's.
void clearSweep(const fileName& folder)
{
    joinRanks(folder);
    removeFiles(outputOfSweep(folder), folder);
    if (isCurveCase(folder))
    {
        removeFiles({folder / "system/relPermSweepDict"}, folder);
    }
}

//- Choose what depends on the mesh, write the case unless it is there, and run it
int finish(
    const argList& args, curveRun& job, curveOptions& flags, const meshFacts& mesh)
{
    if (job.hasEarlierDefaults() && !args.found("directions") && !args.found("inlet"))
    {
        flags.curve.directions.clear();
        flags.preferAxis(firstOpenAxis(mesh.percolates));
    }
    flags.chooseDirections(args.path() / "constant/polyMesh", mesh.percolates);
    flags.curve.chooseDisplacement(mesh.dims);
    job.claimMesh(mesh.digest, !outputOfSweep(args.path()).empty());
    const bool hasSweep = isFile(args.path() / "system/relPermSweepDict");
    if (!isCurveCase(args.path()) && !(hasSweep && job.isWritten()))
    {
        writeCurveCase(args, flags.curve, mesh, args.size() > 1);
    }
    job.recordSettings();
    joinRanks(args.path());
    const int status = sweepMesh(job, args.path(), mesh, flags.ranks);
    return status != 0 ? status : job.report();
}

int fromSurface(const argList& args, curveRun& job, curveOptions& flags)
{
    const fileName folder(args.path());
    const surfaceInput surface(args);
    checkCaseIsNew(folder, job.overwrite || job.hasRecord());

    // A case that has not got beyond meshing holds nothing to resume, or to lose.
    const bool resumes = job.claim(
        surface.digests(), curveDictionaries(flags.curve),
        isFile(folder / "system/relPermSweepDict") || !outputOfSweep(folder).empty());
    if (!resumes)
    {
        clearSweep(folder);
        clearCase(folder);
        job.writeRecord();
    }
    if (!isDir(folder / "constant/polyMesh") || !resumes || !job.hasMesh())
    {
        completeSystem(folder);
        surface.write(folder, !resumes, job.overwrite);
        job.recordSettings("system/surfaceCellDict");
        const int status = runFunction(folder, "meshSurface");
        if (status != 0)
        {
            return status;
        }
    }
    return finish(args, job, flags, meshFacts(folder, flags));
}

int fromMesh(const argList& args, curveRun& job, curveOptions& flags)
{
    const fileName folder(args.path());
    if (!isDir(folder / "constant/polyMesh"))
    {
        refuse(
            folder,
            "holds no mesh. Name an STL or OBJ file, or run blockMesh or snappyHexMesh "
            "-overwrite first.");
    }
    const bool swept = !outputOfSweep(folder).empty();
    if (swept && !job.hasRecord() && !job.overwrite)
    {
        refuse(
            folder,
            "holds the results of another sweep. Move postProcessing/relPerm, or "
            "replace them with -overwrite.");
    }
    surfaceInput::nameUnused(args);
    completeSystem(folder);
    const meshFacts mesh(folder, flags);
    if (!job.claim(dictionary(), curveDictionaries(flags.curve), swept))
    {
        clearSweep(folder);
    }
    return finish(args, job, flags, mesh);
}

int run(const argList& args)
{
    curveRun job(args);
    curveOptions flags(args);
    if (job.hasEarlierDefaults())
    {
        flags.preferAxis(0);
    }
    return args.size() > 1 ? fromSurface(args, job, flags) : fromMesh(args, job, flags);
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote(
        "Compute the relative permeabilities and the capillary pressure of an STL or "
        "OBJ surface, or of a case's own mesh. A run that was stopped resumes.");
    surfaceInput::declare();
    argList::addBoolOption(
        "overwrite", "Replace an earlier run's results, and with a surface its mesh");
    curveRun::declare(argc, argv);
    return runApplication(argc, argv, run);
}
