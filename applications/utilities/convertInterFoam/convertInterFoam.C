// SPDX-License-Identifier: GPL-3.0-or-later

// Writes an interFoam case again as one for allenCahnFoam. interFoamToAllenCahn calls
// it for a copy of the user's case that is in one piece, and in the layout of
// openfoam.com.

#include "application.H"
#include "openCase.H"
#include "atomicFile.H"
#include "fields.H"
#include "firstInterface.H"
#include "fluids.H"

#include "IFstream.H"

#include <regex>

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

//- An interFoam case, which is only read, on its way into a new folder
struct conversion
{
    const fvMesh& mesh;
    const fileName from, to;
    const dictionary properties;
    wordList phases;

    //- interFoam's name of alpha, such as alpha.water
    word alphaName;

    //- What has been chosen for the user, and what has been left behind
    std::vector<std::string> chosen, left;

    conversion(const fvMesh& oldMesh, const fileName& folder)
        : mesh(oldMesh),
          from(mesh.time().path()),
          to(folder),
          properties(
              readDictionary(from / "constant/transportProperties", "the phases"))
    {
        if (!properties.readIfPresent("phases", phases) || phases.size() != 2)
        {
            refuse(
                properties, "phases",
                "must name two fluids, as in an interFoam case: phases (water air);");
        }
        alphaName = "alpha." + phases[0];
        for (const word& name : {alphaName, word("U"), word("p_rgh")})
        {
            if (!fieldExists(name, mesh))
            {
                refuse(
                    mesh.time().timePath() / name,
                    "is missing. Prepare the case as for interFoam first: copy 0.orig "
                    "to 0, and run setFields.");
            }
        }
    }
};

//- A file's bytes, with interFoam's name of alpha changed to ours
std::string renamed(const conversion& copy, const fileName& file)
{
    std::ostringstream bytes;
    bytes << IFstream(file).stdStream().rdbuf();
    std::string text = bytes.str();
    for (std::size_t at = 0; (at = text.find(copy.alphaName, at)) != std::string::npos;)
    {
        text.replace(at, copy.alphaName.size(), "alpha");
    }
    return text;
}

//- A field's file at the start, without its header
dictionary fieldEntries(const conversion& copy, const word& name)
{
    checkEncoding(copy.mesh.time().timePath() / name);
    IFstream stream(copy.mesh.time().timePath() / name);
    fieldObject(name, copy.mesh).readHeader(stream);
    return dictionary(stream);
}

void write(const conversion& copy, const fileName& name, const dictionary& entries)
{
    OStringStream text;
    text.precision(12);
    entries.write(text, false);
    writeText(copy.to / name, foamHeader("dictionary", name.name()) + text.str());
}

void convertWall(conversion& copy, dictionary& condition, const word& patch)
{
    const word type = condition.get<word>("type");
    if (type.find("AlphaContactAngle") == std::string::npos)
    {
        return;
    }
    const scalar given = readNumber(
        condition, condition.found("thetaT0") ? "thetaT0" : "theta0", dimless);
    const scalar angle = min(max(given, scalar(1)), scalar(179));
    copy.chosen.push_back(
        "phaseFieldContactAngle of " + asText(angle) + " degrees on " + patch);
    if (type != "constantAlphaContactAngle")
    {
        copy.left.push_back(type + " on " + patch + ": the angle is constant now.");
    }
    condition.clear();
    condition.set("type", word("phaseFieldContactAngle"));
    setExactly(condition, "theta0", angle);
}

//- Returns the interface's width
scalar writeAlpha(conversion& copy)
{
    dictionary entries(fieldEntries(copy, copy.alphaName));
    for (entry& condition : entries.subDict("boundaryField"))
    {
        if (condition.isDict())
        {
            convertWall(copy, condition.dict(), condition.keyword());
        }
    }
    volScalarField alpha(fieldObject("alpha", copy.mesh), copy.mesh, entries);

    const interfaceChoice choice(alpha, copy.alphaName);
    const scalar width = choice.width;
    copy.chosen.push_back(
        "interfaceWidth " + asText(width) + " m, which is " + choice.reason + ". "
        + copy.alphaName
        + " is now alpha, with a profile of that width and the same volume.");
    if (choice.newLevels > 0)
    {
        dictionary refinement(
            IStringStream("dynamicFvMesh dynamicRefineFvMesh; field alpha; "
                          "lowerRefineLevel 0.001; upperRefineLevel 0.999;")());
        refinement.set("maxRefinement", choice.newLevels);
        write(copy, "constant/dynamicMeshDict", refinement);
        copy.chosen.emplace_back(
            "constant/dynamicMeshDict, which refines the mesh at the interface");
    }
    alpha.primitiveFieldRef() = widened(alpha, width);
    makeFolder(copy.to / copy.mesh.time().timeName());
    writeObject(alpha, copy.to / copy.mesh.time().timeName() / "alpha");
    return width;
}

//- A guess at the interface's speed, from the given velocities and from gravity
scalar speedScale(const conversion& copy, const scalar densityContrast)
{
    const dictionary entries(fieldEntries(copy, "U"));
    scalar speed = max(mag(vectorField("internalField", entries, copy.mesh.nCells())));
    for (const fvPatch& patch : copy.mesh.boundary())
    {
        const dictionary* condition =
            entries.subDict("boundaryField").findDict(patch.name());
        if (condition != nullptr && condition->found("value") && !patch.coupled()
            && patch.size() > 0)
        {
            speed =
                max(speed, max(mag(vectorField("value", *condition, patch.size()))));
        }
    }

    // Friction and the other fluid keep a flow well below the speed of free fall.
    const scalar shareOfFreeFall = 0.1;
    const vector gravity =
        readConstant<vector>("g", dimAcceleration, copy.mesh.time()).value();
    return max(
        speed,
        shareOfFreeFall
            * std::sqrt(
                densityContrast * (cmptMag(gravity) & copy.mesh.bounds().span())));
}

void writeProperties(conversion& copy, const scalar width)
{
    dictionary result;
    forAll(copy.phases, i)
    {
        dictionary fluid(readBlock(
            copy.properties, copy.phases[i],
            "transportModel Newtonian; nu 1e-6; rho 1000;"));
        const scalar rho = readPositive(fluid, "rho", dimDensity);
        if (fluid.getOrDefault<word>("transportModel", "Newtonian") == "Newtonian")
        {
            const scalar nu = readPositive(fluid, "nu", dimViscosity);
            fluid.clear();
            setExactly(fluid, "rho", rho);
            // With dimensions, a thick fluid does not pass for one that is given in cP.
            const scalar thick = 0.25;
            fluid.set(new primitiveEntry(
                word("mu"),
                IStringStream(
                    (rho * nu < thick ? "" : "[1 -1 -1 0 0 0 0] ")
                    + asText(rho * nu, 15) + ';')()));
        }
        else
        {
            fluid.remove("nu");
        }
        result.set(word("fluid" + Foam::name(i + 1)), fluid);
    }
    copy.chosen.push_back(
        "fluid1 is " + copy.phases[0] + ", and fluid2 is " + copy.phases[1]);
    if (copy.properties.isDict("sigma")
        && copy.properties.subDict("sigma").get<word>("type") != "constant")
    {
        refuse(
            copy.properties, "sigma",
            "varies, which allenCahnFoam cannot follow. Give one number.");
    }
    setExactly(
        result, "sigma",
        readNonNegative(
            copy.properties.isDict("sigma") ? copy.properties.subDict("sigma")
                                            : copy.properties,
            "sigma", dimForce / dimLength));
    setExactly(result, "interfaceWidth", width);

    // This follows the advice of docs/displacement.md, for a slow flow or for a fast
    // one.
    const fluids pair(result);
    const scalar slow = 0.01 * pair.sigma / (0.5 * (pair.mu1 + pair.mu2));
    const scalar fast =
        0.3 * speedScale(copy, mag(pair.rho1 - pair.rho2) / max(pair.rho1, pair.rho2));
    const scalar mobility = std::stod(asText(max(slow, fast), 2));
    setExactly(result, "mobility", mobility);
    copy.chosen.push_back(
        "mobility " + asText(mobility) + " m/s, which is "
        + (slow >= fast ? "a hundredth of sigma/mu" : "0.3 of the expected speed"));
    result.set("volumeCorrection", word("cluster"));
    copy.chosen.emplace_back(
        "volumeCorrection cluster, so that each drop keeps its volume");
    write(copy, "constant/transportProperties", result);
}

//- Remove those of the keywords that are there, and add them to a list
void drop(dictionary& dict, const wordList& keywords, wordHashSet& dropped)
{
    for (const word& keyword : keywords)
    {
        if (dict.remove(keyword))
        {
            dropped.insert(keyword);
        }
    }
}

// The user's text stays, with its comments and its #include lines.
void writeControls(conversion& copy)
{
    std::string libraries = "\"libtwoScalePhaseField.so\"";
    for (const fileName& library :
         copy.mesh.time().controlDict().getOrDefault("libs", fileNameList()))
    {
        libraries += " \"" + library + '"';
    }
    writeText(
        copy.to / "system/controlDict",
        std::regex_replace(
            renamed(copy, copy.from / "system/controlDict"),
            std::regex(R"(\binterFoam\s*;)"), "allenCahnFoam;")
            + "\nlibs (" + libraries + ");\n");
}

void writeSchemes(conversion& copy)
{
    dictionary schemes(readDictionary(copy.from / "system/fvSchemes", "the schemes"));
    wordHashSet dropped;
    dictionary& divergence = schemes.subDict("divSchemes");
    drop(
        divergence,
        wordList({"div(phirb,alpha)", "div(((rho*nuEff)*dev2(T(grad(U)))))"}), dropped);
    divergence.set(
        new primitiveEntry(word("div(phi,alpha)"), IStringStream("Gauss linear;")()));
    copy.chosen.emplace_back(
        "div(phi,alpha) Gauss linear, as a diffuse profile needs no limiter");

    dictionary& inTime = schemes.subDict("ddtSchemes");
    if (!inTime.found("default")
        || !wordList({"Euler", "backward", "CrankNicolson"})
                .found(word(inTime.lookup("default"))))
    {
        inTime.set("default", word("Euler"));
        copy.chosen.emplace_back("the ddt scheme Euler");
    }
    if (!dropped.empty())
    {
        copy.left.push_back("system/fvSchemes: " + listed(dropped.sortedToc()));
    }
    write(copy, "system/fvSchemes", schemes);
}

void writeSolution(conversion& copy)
{
    dictionary solution(readDictionary(copy.from / "system/fvSolution", "the solvers"));
    wordHashSet dropped;
    drop(solution, wordList(1, "relaxationFactors"), dropped);
    drop(
        solution.subDictOrAdd("PIMPLE"),
        wordList(
            {"momentumPredictor", "nNonOrthogonalCorrectors", "correctPhi",
             "moveMeshOuterCorrectors", "frozenFlow"}),
        dropped);

    // The old entries for alpha and pcorr go, unless their pattern also serves another
    // field.
    dictionary& solvers = solution.subDict("solvers");
    wordList obsolete;
    for (entry& item : solvers)
    {
        const keyType& key = item.keyword();
        if ((key.match(copy.alphaName) || key.match(copy.alphaName + "Final")
             || key.match("pcorr") || key.match("pcorrFinal"))
            && !key.match("U") && !key.match("p_rgh"))
        {
            obsolete.append(key);
        }
        else if (item.isDict())
        {
            drop(
                item.dict(), wordList({"nAlphaCorr", "nAlphaSubCycles", "cAlpha"}),
                dropped);
        }
    }
    drop(solvers, obsolete, dropped);
    for (const word name : {"alpha", "U"})
    {
        if (!solvers.found(name))
        {
            solvers.set(
                name,
                dictionary(IStringStream("solver PBiCGStab; preconditioner DILU; "
                                         "tolerance 1e-8; relTol 0.01;")()));
            copy.chosen.push_back("the linear solver PBiCGStab for " + name);
        }
    }
    if (!dropped.empty())
    {
        copy.left.push_back("system/fvSolution: " + listed(dropped.sortedToc()));
    }
    write(copy, "system/fvSolution", solution);
}

void copyFiles(conversion& copy)
{
    const word time = copy.mesh.time().timeName();
    const wordList rewritten(
        {copy.alphaName, "transportProperties", "controlDict", "fvSchemes",
         "fvSolution"});
    const wordList unsupported(
        {"MRFProperties", "dynamicMeshDict", "k", "epsilon", "omega", "nut", "nuTilda",
         "pointDisplacement"});
    for (const word& folder : {word("constant"), word("system"), time})
    {
        makeFolder(copy.to / folder);
        for (const fileName& name : readDir(copy.from / folder, fileName::FILE))
        {
            const fileName file(folder / name);
            const word kind = name == "turbulenceProperties"
                ? readDictionary(copy.from / file, "")
                      .getOrDefault<word>("simulationType", "laminar")
                : "laminar";
            const bool refines = name == "dynamicMeshDict"
                && readDictionary(copy.from / file, "")
                        .getOrDefault<word>("dynamicFvMesh", "")
                    == "dynamicRefineFvMesh";
            if (kind != "laminar")
            {
                copy.left.push_back(file + ": " + kind + ". The flow is laminar now.");
            }
            else if (unsupported.found(word(name, false)) && !refines)
            {
                copy.left.push_back(
                    file + ": there is no turbulence, MRF or mesh motion.");
            }
            else if (
                !rewritten.found(word(name, false)) && !isFile(copy.to / file)
                && !(folder == time && name.starts_with("alpha")))
            {
                writeText(copy.to / file, renamed(copy, copy.from / file));
            }
        }
        for (const fileName& name : readDir(copy.from / folder, fileName::DIRECTORY))
        {
            if (name != "uniform" && !cp(copy.from / folder / name, copy.to / folder))
            {
                refuse(
                    copy.from / folder / name,
                    "cannot be copied. Check the free space on the disk.");
            }
        }
    }
}

void list(const char* title, const std::vector<std::string>& items)
{
    Info << nl << title << nl;
    for (const std::string& item : items)
    {
        Info << "    " << item.c_str() << nl;
    }
}

int run(const argList& args)
{
    fileName folder(args[1], false);
    folder = folder.isAbsolute() ? folder : cwd() / folder;
    folder.clean();
    openCase old(args.path());
    conversion copy(old.mesh(), folder);
    writeProperties(copy, writeAlpha(copy));
    writeControls(copy);
    writeSchemes(copy);
    writeSolution(copy);
    copyFiles(copy);
    list("Chosen:", copy.chosen);
    list("Not carried over:", copy.left);
    return 0;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Write an interFoam case, with its mesh and its initial fields, "
                     "again as a new case for allenCahnFoam.");
    argList::noParallel();
    argList::addArgument("newCase", "The folder to write");
    return runApplication(argc, argv, run);
}
