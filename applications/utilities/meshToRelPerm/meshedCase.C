// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshedCase.H"
#include "application.H"
#include "atomicFile.H"
#include "curveRun.H"
#include "input.H"
#include "lengths.H"
#include "pores.H"
#include "fvMesh.H"
#include "SHA1.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- In a file of ours, all from this line on is ours.
const char* const ourMark = "Written by meshToRelPerm, which replaces what follows.\n";

//- The interface's width in cells. It needs three, wherever it lies.
const scalar cellsPerWidth = 3.1;

//- Whether a file is missing or holds our mark
bool isFree(const fileName& file)
{
    return !isFile(file) || readText(file).find(ourMark) != std::string::npos;
}

//- The part of a dictionary's text that the user has written
std::string usersText(const fileName& file)
{
    const std::string text = isFile(file) ? readText(file) : "";
    return text.substr(0, text.find(std::string("// ") + ourMark));
}

//- Write a dictionary's entries, after the user's own if those are to stay
void writeEntries(const fileName& file, const std::string& entries, const bool adds)
{
    if (!isFree(file))
    {
        fileName copy(file + ".orig", false);
        for (label n = 2; exists(copy); ++n)
        {
            copy = fileName(file + ".orig" + std::to_string(n), false);
        }
        copyIfPresent(file, copy);
        Info << "Your " << file.name().c_str()
             << (adds ? " gains entries" : " is replaced") << ". It is kept as "
             << copy.c_str() << endl;
    }
    const std::string users = adds ? trimmed(usersText(file)) : "";
    writeText(
        file,
        (users.empty() ? foamHeader("dictionary", file.name()) : users + "\n\n") + "// "
            + ourMark + entries);
}

//- The entries of transportProperties that the flags give, or that the user's lack
std::string
fluidEntries(const argList& args, const curveSettings& curve, const scalar spacing)
{
    // OpenFOAM finds a file's includes from its path, so the user's part is read in
    // place.
    const fileName file(args.path() / "constant/transportProperties");
    const std::string users = usersText(file);
    if (!users.empty())
    {
        checkEncoding(file);
    }
    IStringStream stream(users);
    stream.name() = file;
    const dictionary given(stream);

    std::string text;
    const auto add =
        [&](const word& keyword, const word& option, const std::string& value)
    {
        if (!given.found(keyword) || args.found(option))
        {
            text += keyword + std::string(16 - keyword.size(), ' ') + value + '\n';
        }
        else
        {
            Info << "'" << keyword << "' is that of your transportProperties." << endl;
        }
    };
    add("fluid1", "viscosities",
        "{ mu " + shown(curve.mu1, 12) + "; }  // water, in Pa s");
    add("fluid2", "viscosities", "{ mu " + shown(curve.mu2, 12) + "; }  // oil");
    add("sigma", "sigma", shown(curve.sigma, 12) + ";  // N/m");
    add("interfaceModel", "interfaceModel", curve.interfaceModel + ';');
    add("interfaceWidth", "",
        shown(cellsPerWidth * spacing, 3) + ";  // m: " + shown(cellsPerWidth)
            + " cells");
    return text;
}

//- Write a script, or if the user has one of that name, one that ends in .relPerm
void writeScript(const fileName& usual, const std::string& lines)
{
    const fileName file(isFree(usual) ? usual : fileName(usual + ".relPerm", false));
    if (isFree(file))
    {
        writeText(
            file,
            std::string("#!/bin/bash\n# ") + ourMark
                + "cd \"$(dirname \"$0\")\" || exit 1\n"
                  ". \"${TWOSCALE_DIR:?Source etc/bashrc of "
                  "twoScaleFoam}/etc/runFunctions\" || exit 1\n\n"
                + lines);
        chMod(file, 0755);
    }
}

//- Whether the case has times after 0 that are not a sweep's states
bool hasOwnTimes(const fileName& folder)
{
    const instantList times(Time::findTimes(folder));
    return std::any_of(
        times.begin(), times.end(),
        [&](const instant& time)
        {
            const fileName marks(folder / time.name() / "uniform");
            return time.value() > 0 && !isFile(marks / "viewOfTimeZero")
                && !isFile(folder / time.name() / "trapped");
        });
}

} // namespace

meshFacts::meshFacts(const fileName& folder, const curveOptions& flags)
{
    for (const instant& time : Time::findTimes(folder))
    {
        if (time.value() > 0 && isDir(folder / time.name() / "polyMesh"))
        {
            refuse(
                folder / time.name(),
                "holds a later mesh than constant/polyMesh. Run snappyHexMesh with "
                "-overwrite, or remove that folder.");
        }
    }
    openCase theCase(folder);
    const fvMesh& mesh = theCase.mesh();
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    cell.checkRepeats();
    for (const word& name : flags.minerals)
    {
        if (!graph.wallPatches().found(mesh.boundaryMesh().findPatchID(name)))
        {
            refuse(
                folder / "constant/polyMesh/boundary",
                "has no wall '" + name
                    + "' for -mineralAngles or -mineralDrainageAngles. Give the name "
                      "of a wall patch.");
        }
    }

    nCells = mesh.nCells();
    scalar volume = 0;
    forAll(mesh.faceNeighbour(), face)
    {
        const scalar distance =
            mag(mesh.cellCentres()[mesh.faceOwner()[face]]
                - mesh.cellCentres()[mesh.faceNeighbour()[face]]);
        volume += distance * mag(mesh.faceAreas()[face]);
        spacing += sqr(distance) * mag(mesh.faceAreas()[face]);
    }
    if (spacing == 0)
    {
        refuse(folder / "constant/polyMesh", "has no neighbouring cells. Refine it.");
    }
    spacing /= volume;

    const pores space(cell);
    for (direction axis = 0; axis < 3; ++axis)
    {
        percolates[axis] = space.percolating().reaches(axis);
        dims[axis] = cell.axes().found(axis)
            ? 2 + label(cell.bounds().span()[axis] / spacing)
            : 1;
    }
    if (percolates == Vector<bool>(false, false, false))
    {
        refuse(
            folder / "constant/polyMesh",
            "has no pore that runs through the cell. Make two opposite sides cyclic or "
            "symmetryPlane patches.");
    }
    SHA1 sum(std::to_string(nCells) + ' ' + listed(mesh.boundaryMesh().types()));
    sum.append(
        reinterpret_cast<const char*>(mesh.points().cdata()), mesh.points().byteSize());
    digest = digestOf(sum.digest().str());
    Info << "The mesh has " << nCells << " cells of about "
         << shownLength(spacing).c_str() << ", and a porosity of "
         << shown(cell.porosity(), 4).c_str() << '.' << endl;
}

void completeSystem(const fileName& folder)
{
    caseDictionaries texts(meshCaseDictionaries(curveSettings()));
    for (const char* name :
         {"system/controlDict", "system/fvSchemes", "system/fvSolution"})
    {
        if (!isFile(folder / name))
        {
            writeEntries(folder / name, texts[name], false);
        }
    }
}

caseDictionaries curveDictionaries(const curveSettings& curve)
{
    caseDictionaries texts(imageCaseDictionaries(curve));
    texts.erase("system/controlDict");
    texts.erase("system/setPhaseFieldDict");
    texts["system/relPermSweepDict"] =
        "distribution\n{\n    " + curve.drainage() + "\n}\n" + curve.sweep();
    return texts;
}

void writeCurveCase(
    const argList& args, const curveSettings& curve, const meshFacts& mesh,
    const bool meshes)
{
    const fileName folder(args.path());
    caseDictionaries texts(curveDictionaries(curve));
    writeEntries(folder / "system/fvSolution", texts["system/fvSolution"], true);
    writeEntries(
        folder / "constant/transportProperties",
        fluidEntries(args, curve, mesh.spacing), true);

    writeScript(
        folder / "Allrun",
        std::string(meshes ? "startCase\nmeshSurface\n" : "")
            + "loudly relPermSweep -restart\nloudly relPermReport\n");
    if (meshes)
    {
        writeScript(folder / "Allclean", "cleanCase\n");
    }
    markForParaView(folder);

    const bool keeps = !hasOwnTimes(folder);
    if (!keeps)
    {
        warn("the states are not kept for ParaView, as the case has time folders of "
             "another run.");
    }
    writeEntries(
        folder / "system/relPermSweepDict",
        texts["system/relPermSweepDict"] + "\nkeepStates  " + (keeps ? "true" : "false")
            + ";  // each as a time, for ParaView\n",
        false);
}

bool isCurveCase(const fileName& folder)
{
    const fileName last(folder / "system/relPermSweepDict");
    return isFile(last) && isFree(last);
}

} // namespace twoScale
} // namespace Foam
