// SPDX-License-Identifier: GPL-3.0-or-later

#include "storedSolutions.H"
#include "openCase.H"
#include "atomicFile.H"
#include "cellProblems.H"
#include "diffuseInterface.H"
#include "diffusionProblems.H"
#include "input.H"
#include "ownFiles.H"
#include "parallel.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Named numbers that change if the mesh, alpha or the fluids do
using fingerprint = std::vector<std::pair<std::string, scalar>>;

fingerprint
fingerprintOf(const periodicCell& cell, const volScalarField* alpha, const fluids* pair)
{
    fingerprint all{{"meshVolume", cell.poreVolume()}, {"meshLength", cell.length()}};
    if (alpha != nullptr)
    {
        // A mean with uneven weights changes with almost any change of alpha. The wave
        // vector is arbitrary, but stored records depend on it.
        const vectorField place(
            (cell.mesh().cellCentres() - cell.bounds().min()) / cell.length());
        const scalarField pattern(2 + sin(place & vector(7.1, 4.3, 5.9)));
        all.emplace_back(
            "alpha", 1 + poreMean(cell.mesh(), alpha->primitiveField() * pattern));
    }
    if (pair != nullptr)
    {
        all.insert(all.end(), {{"mu1", pair->mu1}, {"mu2", pair->mu2}});
    }
    if (pair != nullptr && pair->model == interfaceModel::permeable)
    {
        all.insert(
            all.end(),
            {{"densityRatio", pair->rho1 / pair->rho2},
             {"sigma", pair->sigma},
             {"interfaceWidth", pair->width}});
    }
    return all;
}

bool differs(const fingerprint::value_type& figure, const dictionary& record)
{
    // Stock tools may have rewritten the mesh and the fields with six digits.
    const scalar roundingTolerance = 2e-5;
    const scalar solved =
        record.subOrEmptyDict("solvedFor").getOrDefault<scalar>(word(figure.first), 0);
    return mag(figure.second - solved) > roundingTolerance * mag(solved);
}

} // namespace

bool isSolvedState(
    const word& record, const periodicCell& cell, const volScalarField* alpha)
{
    const fileName file(cell.mesh().time().timePath() / "uniform" / record);
    if (onAnyRank(!isFile(file)))
    {
        return false;
    }
    const dictionary found(readDictionary(file, "the state of the cell problems"));
    const fingerprint now(fingerprintOf(cell, alpha, nullptr));
    return found.subOrEmptyDict("solvedFor").found("alpha") == (alpha != nullptr)
        && std::none_of(
               now.begin(), now.end(),
               [&](const fingerprint::value_type& figure)
               { return differs(figure, found); });
}

std::string digestOfState(const periodicCell& cell, const volScalarField* alpha)
{
    std::string text = std::to_string(sumOverRanks(cell.mesh().nCells()));
    for (const auto& figure : fingerprintOf(cell, alpha, nullptr))
    {
        text += ' ' + asText(figure.second, 7);
    }
    return text;
}

void unlinkUniform(const fileName& folder)
{
    if (type(folder / "uniform", false) == fileName::LINK)
    {
        rm(folder / "uniform");
    }
}

std::string describeSolvedState(
    const periodicCell& cell, const volScalarField* alpha, const fluids* pair)
{
    std::string text = "solvedFor {";
    for (const auto& figure : fingerprintOf(cell, alpha, pair))
    {
        text += ' ' + figure.first + ' ' + asText(figure.second, 12) + ';';
    }
    return text + " }\n";
}

void checkSolvedState(
    const dictionary& record, const periodicCell& cell, const volScalarField* alpha,
    const fluids* pair)
{
    if (!record.isDict("solvedFor"))
    {
        warn(
            record.name()
            + " is from an earlier release, and does not say which mesh and fluids it "
              "was solved for. If they have changed, run cellStokesFoam again.");
        return;
    }
    for (const auto& figure : fingerprintOf(cell, alpha, pair))
    {
        const scalar solved =
            record.subDict("solvedFor").getOrDefault<scalar>(word(figure.first), 0);
        if (differs(figure, record))
        {
            refuse(
                record.name(),
                "'" + figure.first + "' has changed since these fields were solved"
                    + (figure.first == "alpha" ? ""
                                               : ", from " + asText(solved) + " to "
                               + asText(figure.second))
                    + ". Run "
                    + (record.name().name() == "cellProblems" ? "cellStokesFoam"
                                                              : "cellDiffusionFoam")
                    + " again, or change it back.");
        }
    }
}

void claimStateFolder(const Time& runTime)
{
    claimTimeFolder(runTime, "cellState");
}

void writeStateFolder(
    const volScalarField& alpha, const cellProblems& problems, const fileName& source,
    const bool converged, const diffusionProblems* diffusion)
{
    // The new files replace the old ones one by one, so a kill leaves no gap. Old files
    // that have no successor go afterwards. Collated files are written in place.
    const fileName target(alpha.time().timePath());
    if (fileHandler().type() != "uncollated")
    {
        removeTimeFolder(target);
    }
    fileNameList stale;
    writeTimeFolder(
        alpha.mesh(),
        [&](const fileName& folder)
        {
            if (!isFile(folder / "alpha"))
            {
                writeObject(alpha, folder / "alpha");
            }
            copyIfPresent(source / "U", folder / "U");
            problems.write(folder, converged);
            if (diffusion != nullptr && diffusion->isSolved())
            {
                diffusion->write(folder);
            }
            writeText(
                folder / "uniform" / "cellState",
                "Written by cellPhaseFoam or relPermSweep, which may replace it.\n");
            for (const fileName& old : outputOfTime(target))
            {
                if (!exists(folder + old.substr(target.size()), false))
                {
                    stale.append(old);
                }
            }
        });
    removeFiles(stale, target);
}

} // namespace twoScale
} // namespace Foam
