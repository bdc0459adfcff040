// SPDX-License-Identifier: GPL-3.0-or-later

// The part of movedCase.H that writes the dictionaries of the folder system

#include "movedCase.H"
#include "atomicFile.H"
#include "input.H"
#include "Time.H"

#include <regex>

namespace Foam
{
namespace twoScale
{

namespace
{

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

} // namespace

// The user's text stays, with its comments and its #include lines.
void movedCase::writeControls()
{
    std::string libraries = "\"libtwoScalePhaseField.so\"";
    for (const fileName& library :
         mesh_.time().controlDict().getOrDefault("libs", fileNameList()))
    {
        libraries += " \"" + library + '"';
    }
    writeText(
        to_ / "system/controlDict",
        std::regex_replace(
            renamed(from_ / "system/controlDict"), std::regex(R"(\binterFoam\s*;)"),
            "allenCahnFoam;")
            + "\nlibs (" + libraries + ");\n");
}

void movedCase::writeSchemes()
{
    dictionary schemes(readDictionary(from_ / "system/fvSchemes", "the schemes"));
    wordHashSet dropped;
    dictionary& divergence = schemes.subDict("divSchemes");
    drop(
        divergence,
        wordList({"div(phirb,alpha)", "div(((rho*nuEff)*dev2(T(grad(U)))))"}), dropped);
    divergence.set(
        new primitiveEntry(word("div(phi,alpha)"), IStringStream("Gauss linear;")()));
    chosen.emplace_back(
        "div(phi,alpha) Gauss linear, as a diffuse profile needs no limiter");

    dictionary& inTime = schemes.subDict("ddtSchemes");
    if (!inTime.found("default")
        || !wordList({"Euler", "backward", "CrankNicolson"})
                .found(word(inTime.lookup("default"))))
    {
        inTime.set("default", word("Euler"));
        chosen.emplace_back("the ddt scheme Euler");
    }
    if (!dropped.empty())
    {
        left.push_back("system/fvSchemes: " + listed(dropped.sortedToc()));
    }
    write("system/fvSchemes", schemes);
}

void movedCase::writeSolution()
{
    dictionary solution(readDictionary(from_ / "system/fvSolution", "the solvers"));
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
        if ((key.match(alphaName_) || key.match(alphaName_ + "Final")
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
            chosen.push_back("the linear solver PBiCGStab for " + name);
        }
    }
    if (!dropped.empty())
    {
        left.push_back("system/fvSolution: " + listed(dropped.sortedToc()));
    }
    write("system/fvSolution", solution);
}

} // namespace twoScale
} // namespace Foam
