// SPDX-License-Identifier: GPL-3.0-or-later

#include "unusedInput.H"
#include "openCase.H"
#include "input.H"

#include <fstream>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

const char* const stockControls =
    "application startFrom startTime stopAt endTime deltaT writeControl writeInterval "
    "writeFrequency purgeWrite writeFormat writePrecision writeCompression "
    "writeVersion timeFormat timePrecision graphFormat runTimeModifiable libs "
    "functions profiling DebugSwitches InfoSwitches OptimisationSwitches "
    "DimensionedConstants DimensionSets printExecutionFormat errors useNamePrefix ";

const char* const stockSolverControls =
    "solver preconditioner smoother tolerance relTol maxIter minIter nSweeps "
    "nPreSweeps nPostSweeps nFinestSweeps preSweepsLevelMultiplier "
    "postSweepsLevelMultiplier maxPreSweeps maxPostSweeps cacheAgglomeration "
    "agglomerator nCellsInCoarsestLevel mergeLevels directSolveCoarsest "
    "interpolateCorrection scaleCorrection processorAgglomerator coarsestLevelCorr "
    "type log norm";

bool isListed(const std::string& list, const std::string& item)
{
    return (' ' + list + ' ').find(' ' + item + ' ') != std::string::npos;
}

std::string textOf(const fileName& file)
{
    return isFile(file, false) ? readText(file) : "";
}

//- Whether the dictionary's file has $keyword, $:keyword or the like
bool isMacro(const dictionary& dict, const word& keyword)
{
    const std::string text = textOf(dict.topDict().name());
    for (std::size_t at = text.find('$'); at != std::string::npos;
         at = text.find('$', at + 1))
    {
        const std::size_t start =
            std::min(text.find_first_not_of("{:./", at + 1), text.size());
        if (text.compare(start, keyword.size(), keyword) == 0)
        {
            return true;
        }
    }
    return false;
}

void nameEntries(const dictionary& dict, const wordList& keywords)
{
    wordList unused;
    for (const word& keyword : keywords)
    {
        if (!isMacro(dict, keyword))
        {
            unused.append(keyword);
        }
    }
    if (!unused.empty())
    {
        nameIgnored(dict.name() + ": " + listed(unused));
    }
}

//- The entries that are found for some names, of which a pattern may serve several
std::set<const entry*> entriesFor(const dictionary& dict, const std::string& names)
{
    std::set<const entry*> found;
    for (const std::string& name : split(names, ' '))
    {
        found.insert(dict.findEntry(word(name, false), keyType::REGEX));
    }
    return found;
}

void nameOtherSolvers(const dictionary& solvers, const std::string& fields)
{
    const std::set<const entry*> used(entriesFor(solvers, fields));
    wordList others;
    for (const entry& item : solvers)
    {
        if (used.count(&item) == 0)
        {
            others.append(item.keyword());
        }
        else if (item.isDict())
        {
            nameOtherEntries(item.dict(), stockSolverControls);
        }
    }
    nameEntries(solvers, others);
}

//- Whether a scheme is what our own discretisation amounts to
bool isUsual(const entry& scheme)
{
    const ITstream& tokens = scheme.stream();
    return std::all_of(
        tokens.begin(), tokens.end(),
        [](const token& item)
        {
            return item.isWord()
                && isListed(
                       "none Euler steadyState Gauss linear corrected",
                       item.wordToken());
        });
}

void nameOtherSchemes(const dictionary& schemes, const std::string& terms)
{
    std::string sections = "fluxRequired wallDist";
    for (const std::string kind :
         {"ddt", "grad", "div", "laplacian", "interpolation", "snGrad"})
    {
        sections += ' ' + kind + "Schemes";
        const dictionary* section = schemes.findDict(kind + "Schemes");
        if (section == nullptr)
        {
            continue;
        }
        std::set<const entry*> used;
        for (const std::string& term : split(terms, ' '))
        {
            if (term.find((kind == "interpolation" ? "flux" : kind) + '(') == 0)
            {
                const entry* own =
                    section->findEntry(word(term, false), keyType::REGEX);
                used.insert(own != nullptr ? own : section->findEntry("default"));
            }
        }
        wordList others;
        for (const entry& item : *section)
        {
            if (used.count(&item) == 0
                && !(item.keyword() == "default" && item.isStream() && isUsual(item)))
            {
                others.append(item.keyword());
            }
        }
        nameEntries(*section, others);
    }
    nameOtherEntries(schemes, sections);
}

//- Name the dictionaries in constant that are neither read nor named by those that are
void nameOtherFiles(const Time& runTime, const std::string& files)
{
    const fileName folder(caseFile(runTime, "constant"));
    std::string known = textOf(caseFile(runTime, "system/controlDict"));
    for (const std::string& name : split(files, ' '))
    {
        // A field may be large, and names no other file.
        known += name == "K" || name == "porosity" ? "" : textOf(folder / name);
    }
    fileNameList names(readDir(folder, fileName::FILE, false));
    sort(names);
    for (const fileName& name : names)
    {
        std::string start(4096, ' ');
        std::ifstream(folder / name).read(&start[0], std::streamsize(start.size()));
        const bool isInput = start.find("FoamFile") != std::string::npos
            || name.ends_with("Properties") || name.ends_with("Dict");
        if (isInput && !isListed(files + " cellProperties scanRecord", name)
            && known.find(name + '"') == std::string::npos
            && name.find(".orig") == std::string::npos)
        {
            nameIgnored(folder / name);
        }
    }
}

} // namespace

void nameIgnored(const std::string& what, const std::string& reason)
{
    const std::string folder = getEnv("FOAM_CASE") + '/';
    Info << "Ignored: "
         << what.substr(what.find(folder) == 0 ? folder.size() : 0).c_str() << " ("
         << (reason.empty() ? "not used by " + getEnv("FOAM_EXECUTABLE") : reason)
                .c_str()
         << ')' << endl;
}

void nameOtherEntries(const dictionary& dict, const std::string& used)
{
    wordList others;
    for (const word& keyword : dict.toc())
    {
        if (!isListed(used, keyword))
        {
            others.append(keyword);
        }
    }
    nameEntries(dict, others);
}

void usedInput::nameTheRest(const Time& runTime) const
{
    const auto read = [&](const char* name)
    {
        const fileName file(caseFile(runTime, name));
        return isFile(file) ? readDictionary(file, "") : dictionary();
    };
    nameOtherFiles(runTime, files);
    dictionary control(runTime.controlDict());
    control.name() = caseFile(runTime, "system/controlDict");
    nameOtherEntries(control, stockControls + controls);
    nameOtherSchemes(read("system/fvSchemes"), schemes);

    const dictionary settings(read("system/fvSolution"));
    nameOtherEntries(settings, solution + (solvers.empty() ? "" : " solvers cache"));
    if (!solvers.empty() && settings.isDict("solvers"))
    {
        nameOtherSolvers(settings.subDict("solvers"), solvers);
    }
}

} // namespace twoScale
} // namespace Foam
