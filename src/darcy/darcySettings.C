// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcySettings.H"
#include "application.H"
#include "fixedRate.H"
#include "fields.H"
#include "rockModel.H"
#include "unusedInput.H"
#include "zeroCapillaryPressure.H"
#include "zoneTables.H"
#include "closure.H"

namespace Foam
{
namespace twoScale
{

namespace
{

void nameUnused(
    const dictionary& dict, const wordList& keywords, const std::string& reason)
{
    for (const word& keyword : keywords)
    {
        if (dict.found(keyword))
        {
            warn(dict.name() + ": '" + keyword + "' has no effect " + reason + '.');
        }
    }
}

} // namespace

vector readGravity(const Time& runTime)
{
    return readConstant<vector>("g", dimAcceleration, runTime).value();
}

bool needsTwoPressures(const fvMesh& mesh)
{
    const Time& runTime = mesh.time();
    const dictionary properties(readDarcyProperties(runTime));
    const bool capillarity = properties.getOrDefault("capillarity", false),
               spins = properties.found("centrifuge"),
               gravity = spins || readGravity(runTime) != vector::zero;
    bool needed = capillarity || gravity, tablesAlone = true;
    for (const darcyZone& zone : readZones(mesh))
    {
        const word kind = closure::nameIn(zone.dict);
        if (kind != "table")
        {
            if (capillarity || gravity)
            {
                refuse(
                    zone.dict, "closure",
                    "is " + kind + ", which has one pressure and cannot take "
                        + (spins         ? "'centrifuge'"
                               : gravity ? "constant/g"
                                         : "'capillarity'")
                        + ". Remove that, or sweep the pore case into a table.");
            }
            tablesAlone = false;
            continue;
        }
        const curveTable table(readTableOf(zone.dict, runTime.globalPath()));
        const bool relative = usesRelativeColumns(table, zone.dict);
        const bool loop = table.branches().size() == 2 && !zone.dict.found("branch")
            && (relative || table.column("trappedSaturation") >= 0);
        needed = needed || loop || (relative && rockModel::hasFields(runTime));
    }
    return needed && tablesAlone;
}

void nameUnusedDarcySettings(
    const volScalarField& S, const volScalarField& p, const bool twoPressures)
{
    const Time& runTime = S.time();
    usedInput used;
    used.files = "twoScaleProperties g K porosity";
    used.controls = "adjustTimeStep maxCo maxDeltaT";
    used.solution = "darcy solvers";
    used.solvers = twoPressures ? "" : "p";
    used.nameTheRest(runTime);

    const dictionary properties(readDarcyProperties(runTime));
    for (const darcyZone& zone : readZones(S.mesh()))
    {
        const dictionary& dict = zone.name.empty() ? properties : zone.own;
        if (zone.dict.get<word>("closure") == "table")
        {
            nameUnused(
                dict,
                {"poreCase", "phaseProblem", "saturationTolerance", "gradientTolerance",
                 "closureCoeffs"},
                "on a table");
        }
        else if (zone.dict.get<word>("closure") == "cellProblems")
        {
            nameUnused(
                dict,
                {"file", "branch", "units", "permeability", "fluid1", "fluid2",
                 "closureCoeffs"},
                "on cellProblems");
        }
        nameUnused(
            dict, wordList(1, twoPressures ? "drift" : "leverett"),
            twoPressures ? "with two pressures" : "without 'capillarity true;'");
    }
    for (const char* fluid : {"fluid1", "fluid2"})
    {
        const dictionary own(properties.subOrEmptyDict(fluid));
        checkKeywords(own, {"rho", "mu"});
        if (readGravity(runTime) == vector::zero && !properties.found("centrifuge"))
        {
            nameUnused(own, wordList(1, "rho"), "without constant/g");
        }
    }
    if (twoPressures)
    {
        nameUnused(
            runTime.controlDict(), wordList(1, "maxCo"),
            "on implicit steps; see 'stepTolerance' in fvSolution");
        nameUnused(
            S.mesh().solutionDict(), wordList(1, "solvers"),
            "with two pressures, which PETSc solves");
    }
    else
    {
        nameUnused(S.mesh().solutionDict(), wordList(1, "darcy"), "with one pressure");
        if (rockModel::hasFields(runTime))
        {
            warn("constant/K and constant/porosity have no effect on mobilities. A "
                 "table of kr takes them, with 'mu' for each fluid.");
        }
    }
    for (const char* name : {"K", "porosity"})
    {
        if (isFile(caseFile(runTime, fileName("0") / name)))
        {
            warn(
                std::string("0/") + name
                + " has no effect. Move it into the folder constant.");
        }
    }
    forAll(S.boundaryField(), patchi)
    {
        const fvPatchScalarField &own = S.boundaryField()[patchi],
                                 &pressure = p.boundaryField()[patchi];
        const std::string where =
            " on the patch '" + own.patch().name() + "' has no effect ";
        if (isA<zeroCapillaryPressure>(own)
            && !(
                properties.getOrDefault("capillarity", false) && pressure.fixesValue()))
        {
            warn(
                "zeroCapillaryPressure" + where
                + "without 'capillarity true;' and a fixed p there.");
        }
        if (own.fixesValue() && !own.coupled() && isA<fixedRate>(pressure)
            && refCast<const fixedRate>(pressure).inflow().givesFraction())
        {
            warn("the value of S" + where + "beside 'fraction1'.");
        }
    }
}

} // namespace twoScale
} // namespace Foam
