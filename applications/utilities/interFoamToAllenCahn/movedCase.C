// SPDX-License-Identifier: GPL-3.0-or-later

#include "movedCase.H"
#include "atomicFile.H"
#include "fields.H"
#include "IFstream.H"

namespace Foam
{
namespace twoScale
{

movedCase::movedCase(const fvMesh& mesh, const fileName& to)
    : mesh_(mesh),
      from_(mesh.time().path()),
      to_(to),
      properties_(readDictionary(from_ / "constant/transportProperties", "the phases"))
{
    if (!properties_.readIfPresent("phases", phases_) || phases_.size() != 2)
    {
        refuse(
            properties_, "phases",
            "must name two fluids, as in an interFoam case: phases (water air);");
    }
    alphaName_ = "alpha." + phases_[0];
    for (const word& name : {alphaName_, word("U"), word("p_rgh")})
    {
        if (!fieldExists(name, mesh))
        {
            refuse(
                mesh.time().timePath() / name,
                "is missing. Prepare the case as for interFoam first: copy 0.orig to "
                "0, and run setFields.");
        }
    }
}

std::string movedCase::renamed(const fileName& file) const
{
    std::ostringstream bytes;
    bytes << IFstream(file).stdStream().rdbuf();
    std::string text = bytes.str();
    for (std::size_t at = 0; (at = text.find(alphaName_, at)) != std::string::npos;)
    {
        text.replace(at, alphaName_.size(), "alpha");
    }
    return text;
}

dictionary movedCase::fieldEntries(const word& name) const
{
    checkEncoding(mesh_.time().timePath() / name);
    IFstream stream(mesh_.time().timePath() / name);
    fieldObject(name, mesh_).readHeader(stream);
    return dictionary(stream);
}

void movedCase::write(const fileName& name, const dictionary& entries) const
{
    OStringStream text;
    text.precision(12);
    entries.write(text, false);
    writeText(to_ / name, foamHeader("dictionary", name.name()) + text.str());
}

void movedCase::copyFiles()
{
    const word time = mesh_.time().timeName();
    const wordList rewritten(
        {alphaName_, "transportProperties", "controlDict", "fvSchemes", "fvSolution"});
    const wordList unsupported(
        {"MRFProperties", "dynamicMeshDict", "k", "epsilon", "omega", "nut", "nuTilda",
         "pointDisplacement"});
    for (const word& folder : {word("constant"), word("system"), time})
    {
        makeFolder(to_ / folder);
        for (const fileName& name : readDir(from_ / folder, fileName::FILE))
        {
            const fileName file(folder / name);
            const word kind = name == "turbulenceProperties"
                ? readDictionary(from_ / file, "")
                      .getOrDefault<word>("simulationType", "laminar")
                : "laminar";
            const bool refines = name == "dynamicMeshDict"
                && readDictionary(from_ / file, "")
                        .getOrDefault<word>("dynamicFvMesh", "")
                    == "dynamicRefineFvMesh";
            if (kind != "laminar")
            {
                left.push_back(file + ": " + kind + ". The flow is laminar now.");
            }
            else if (unsupported.found(word(name, false)) && !refines)
            {
                left.push_back(file + ": there is no turbulence, MRF or mesh motion.");
            }
            else if (
                !rewritten.found(word(name, false))
                && !(folder == time && name.starts_with("alpha")))
            {
                writeText(to_ / file, renamed(from_ / file));
            }
        }
        for (const fileName& name : readDir(from_ / folder, fileName::DIRECTORY))
        {
            if (name != "uniform" && !cp(from_ / folder / name, to_ / folder))
            {
                refuse(
                    from_ / folder / name,
                    "cannot be copied. Check the free space on the disk.");
            }
        }
    }
    if (isFile(from_ / "Allrun"))
    {
        left.emplace_back(
            "Allrun and other scripts. The new case has its mesh and its fields.");
    }
}

void movedCase::writeAll()
{
    writeProperties(writeAlpha());
    writeControls();
    writeSchemes();
    writeSolution();
    copyFiles();
}

} // namespace twoScale
} // namespace Foam
