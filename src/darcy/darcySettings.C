// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcySettings.H"
#include "openCase.H"
#include "closure.H"
#include "fields.H"
#include "fixedRate.H"
#include "rateTable.H"
#include "rockModel.H"
#include "unitSlips.H"
#include "unusedInput.H"
#include "zeroCapillaryPressure.H"
#include "quaternion.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

wordList zoneKeywords()
{
    return {
        "closure",
        "closureCoeffs",
        "porosity",
        "permeability",
        "leverett",
        "sigma",
        "angle",
        "axis",
        "drift",
        "file",
        "units",
        "branch",
        "hysteresis",
        "poreCase",
        "phaseProblem",
        "saturationTolerance",
        "gradientTolerance"};
}

dictionary readProperties(const Time& runTime)
{
    dictionary dict(readDictionary(
        caseFile(runTime, "constant/twoScaleProperties"),
        "the closure, such as: closure table; file \"<constant>/relPerm.csv\"; "
        "porosity 0.3;"));
    wordList keywords(zoneKeywords());
    keywords.append(wordList(
        {"zones", "sources", "pRefCell", "pRefPoint", "pRefValue", "fluid1", "fluid2",
         "capillarity", "centrifuge", "flowModel"}));
    checkKeywords(dict, keywords);
    return dict;
}

void warnIfGiven(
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

tensor readRotation(const dictionary& dict)
{
    const vector axis = readVector(dict, "axis", dimless, vector(0, 0, 1));
    if (mag(axis) == 0)
    {
        refuse(dict, "axis", "has no length. Give a direction such as (0 0 1).");
    }
    return dict.found("angle")
        ? quaternion(axis / mag(axis), degToRad(readNumber(dict, "angle", dimless))).R()
        : tensor::I;
}

scalar readPorosity(const dictionary& dict)
{
    readPositive(dict, "porosity", dimless);
    return readFraction(dict, "porosity");
}

symmTensor readPermeability(const dictionary& dict)
{
    const label nTokens =
        dict.found("permeability") ? dict.lookup("permeability").size() : 0;
    const bool bare =
        nTokens > 0 && dict.lookup("permeability")[0] == token::BEGIN_LIST;
    symmTensor value(Zero);
    if (bare && (nTokens == 8 || nTokens == 11))
    {
        value = nTokens == 8 ? dict.get<symmTensor>("permeability")
                             : symm(dict.get<tensor>("permeability"));
    }
    else
    {
        const vector sides =
            nTokens > 0 && dict.lookup("permeability").last() == token::END_LIST
            ? readVector(dict, "permeability", dimArea)
            : vector::uniform(readNumber(dict, "permeability", dimArea));
        value = symmTensor(sides.x(), 0, 0, sides.y(), 0, sides.z());
    }
    if (!isPositiveDefinite(value))
    {
        refuse(
            dict, "permeability",
            "is not positive definite. Give a positive number in m^2, three along the "
            "axes, or (xx xy xz yy yz zz).");
    }
    return value;
}

bool isPositiveDefinite(const symmTensor& permeability)
{
    const symmTensor k(permeability / (cmptMax(cmptMag(permeability)) + VSMALL));
    return k.xx() > 0 && k.xx() * k.yy() > sqr(k.xy()) && det(k) > 0;
}

void doubtUnits(
    const dictionary& dict, const fileName& source, const scalar permeability)
{
    const auto both = [&](const word& keyword, const dimensionSet& dimensions)
    {
        return std::make_pair(
            readPositive(dict.subOrEmptyDict("fluid1"), keyword, dimensions, 0),
            readPositive(dict.subOrEmptyDict("fluid2"), keyword, dimensions, 0));
    };
    const auto mu = both("mu", dimPressure * dimTime), rho = both("rho", dimDensity);
    if (doubtPermeability(dict, source, permeability, min(mu.first, mu.second)))
    {
        doubtViscosities(dict, mu.first, mu.second);
        doubtDensities(dict, rho.first, rho.second);
    }
}

const labelList& cellsOfZone(
    const fvMesh& mesh, const dictionary& dict, const word& keyword, const word& zone)
{
    const label index = mesh.cellZones().findZoneID(zone);
    if (index < 0)
    {
        refuse(
            dict, keyword,
            "needs a cellZone '" + zone + "', but the mesh has only: ("
                + listed(mesh.cellZones().names())
                + "). Make it with topoSet, or name a block in blockMeshDict.");
    }
    return mesh.cellZones()[index];
}

darcySettings::darcySettings(const fvMesh& caseMesh)
    : mesh(caseMesh),
      properties(readProperties(mesh.time())),
      zones(readZones()),
      gravity(readConstant<vector>("g", dimAcceleration, mesh.time()).value()),
      buoyancy(gravity != vector::zero || properties.found("centrifuge")),
      capillarity(zones[0].dict.getOrDefault("capillarity", false)),
      twoPressures(chooseTwoPressures())
{
    Info << "The flowModel is " << (twoPressures ? "twoPressures" : "onePressure")
         << endl;
}

std::vector<darcyZone> darcySettings::readZones() const
{
    dictionary common(properties);
    const dictionary named(common.subOrEmptyDict("zones"));
    common.remove("zones");

    std::vector<darcyZone> all;
    List<bool> taken(mesh.nCells(), false);
    for (const word& name : named.toc())
    {
        const dictionary& own = readBlock(named, name, "porosity 0.3;");
        checkKeywords(own, zoneKeywords());
        all.push_back({name, common, own, cellsOfZone(mesh, named, name, name)});
        for (const label cell : all.back().cells)
        {
            if (taken[cell])
            {
                refuse(
                    named, name,
                    "overlaps an earlier zone. Give each cell to one zone.");
            }
            taken[cell] = true;
        }
        all.back().dict.merge(own);
        all.back().dict.name() = own.name();
    }
    const labelList rest(findIndices(taken, false));
    if (onAnyRank(!rest.empty()))
    {
        all.push_back({word::null, common, dictionary(), rest});
    }
    if (!properties.found("capillarity") && !keepsEarlierDefaults()
        && properties.getOrDefault<word>("flowModel", "") != "onePressure")
    {
        chooseCapillarity(all);
    }
    return all;
}

void darcySettings::chooseCapillarity(std::vector<darcyZone>& all) const
{
    std::size_t count = 0;
    for (const darcyZone& zone : all)
    {
        count += std::size_t(
            closure::nameIn(zone.dict) == "table"
            && rockTable(zone.dict, mesh.time().globalPath()).holdsPressures());
    }
    if (count > 0 && count < all.size())
    {
        refuse(
            properties, "capillarity",
            "is missing, and only some zones have a capillary pressure. Give all of "
            "them one, or write 'capillarity false;'.");
    }
    for (darcyZone& zone : all)
    {
        zone.dict.set("capillarity", Switch(count > 0));
    }
    if (count > 0)
    {
        Info << "The table's capillary pressure counts. 'capillarity false;' leaves it "
                "out."
             << endl;
    }
}

bool darcySettings::chooseTwoPressures() const
{
    const word choice = readChoice(
        properties, "flowModel", {"auto", "onePressure", "twoPressures"}, "auto");

    // This names something in the case that needs two pressures, if anything does.
    std::string need = properties.found("centrifuge") ? "'centrifuge'"
        : buoyancy                                    ? "constant/g"
        : capillarity                                 ? "'capillarity'"
                                                      : "";
    bool tablesAlone = true;
    const dictionary* byRate = nullptr;
    for (const darcyZone& zone : zones)
    {
        const word kind = closure::nameIn(zone.dict);
        if (kind != "table" && (buoyancy || capillarity))
        {
            refuse(
                zone.dict, "closure",
                "is " + kind + ", which has one pressure and cannot take " + need
                    + ". Remove that, or sweep the pore case into a table.");
        }
        if (kind != "table" && choice == "twoPressures")
        {
            refuse(
                properties, "flowModel",
                "is twoPressures, which takes only tables, and not the closure " + kind
                    + ". Choose onePressure, or sweep the pore case into a table.");
        }
        tablesAlone = tablesAlone && kind == "table";
        if (kind == "table"
            && rateTable::describes(rockTable(zone.dict, mesh.time().globalPath())))
        {
            byRate = &zone.dict;
        }
        if (kind == "table" && need.empty() && choice != "twoPressures")
        {
            const rockTable table(zone.dict, mesh.time().globalPath());
            if (table.hasHysteresis()
                && (table.isRelative() || table.column("trappedSaturation") >= 0))
            {
                need = "a table's hysteresis, unless 'branch' picks one branch";
            }
            else if (table.isRelative() && rockModel::hasFields(mesh.time()))
            {
                need = "constant/K or constant/porosity";
            }
        }
    }
    if (byRate != nullptr && (!need.empty() || choice == "twoPressures"))
    {
        refuse(
            *byRate, "file",
            "is a table by rate, which has one pressure and cannot take "
                + (need.empty() ? "flowModel twoPressures" : need)
                + ". Remove that, or name the table at rest, relPerm.csv.");
    }
    if (choice == "onePressure" && tablesAlone && !need.empty())
    {
        refuse(
            properties, "flowModel",
            "is onePressure, which cannot take " + need
                + ". Remove that, or choose twoPressures.");
    }
    return choice == "twoPressures" || (tablesAlone && !need.empty());
}

void darcySettings::nameUnusedKeywords() const
{
    const auto nameForModel = [&](const dictionary& dict)
    {
        if (twoPressures)
        {
            warnIfGiven(dict, wordList(1, "drift"), "with two pressures");
        }
        if (!capillarity)
        {
            warnIfGiven(dict, wordList(1, "leverett"), "without 'capillarity true;'");
        }
    };
    nameForModel(properties);
    for (const darcyZone& zone : zones)
    {
        nameForModel(zone.own);
        const dictionary& dict = zone.name.empty() ? properties : zone.own;
        if (zone.dict.get<word>("closure") == "table")
        {
            warnIfGiven(
                dict,
                {"poreCase", "phaseProblem", "saturationTolerance", "gradientTolerance",
                 "closureCoeffs"},
                "on a table");
        }
        else if (zone.dict.get<word>("closure") == "cellProblems")
        {
            warnIfGiven(
                dict,
                {"file", "branch", "units", "permeability", "fluid1", "fluid2",
                 "closureCoeffs"},
                "on cellProblems");
        }
    }
    for (const char* fluid : {"fluid1", "fluid2"})
    {
        const dictionary own(properties.subOrEmptyDict(fluid));
        checkKeywords(own, {"rho", "mu", "name"});
        if (!buoyancy)
        {
            warnIfGiven(own, wordList(1, "rho"), "without constant/g");
        }
    }
    if (twoPressures)
    {
        warnIfGiven(
            mesh.time().controlDict(), wordList(1, "maxCo"),
            "on implicit steps; see 'stepTolerance' in fvSolution");
        warnIfGiven(
            mesh.solutionDict(), wordList(1, "solvers"),
            "with two pressures, which PETSc solves");
    }
    else
    {
        warnIfGiven(mesh.solutionDict(), wordList(1, "darcy"), "with one pressure");
    }
}

void darcySettings::nameUnused(const volScalarField& S, const volScalarField& p) const
{
    const Time& runTime = mesh.time();
    usedInput used;
    used.files = "twoScaleProperties g K porosity";
    used.controls = "adjustTimeStep maxCo maxDeltaT";
    used.solution = "darcy solvers";
    used.solvers = twoPressures ? "" : "p";
    used.nameTheRest(runTime);
    nameUnusedKeywords();
    if (!twoPressures && rockModel::hasFields(runTime))
    {
        refuseIfNew(
            properties.name(),
            "the fields K and porosity cannot act on mobilities. Give a table of kr, "
            "with 'mu' for each fluid, or remove them.");
    }
    forAll(S.boundaryField(), patchi)
    {
        const fvPatchScalarField &own = S.boundaryField()[patchi],
                                 &pressure = p.boundaryField()[patchi];
        const std::string where =
            " on the patch '" + own.patch().name() + "' has no effect ";
        if (isA<zeroCapillaryPressure>(own) && !(capillarity && pressure.fixesValue()))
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
