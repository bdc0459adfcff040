// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyZones.H"
#include "application.H"
#include "input.H"
#include "parallel.H"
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
        "angle",
        "axis",
        "drift",
        "file",
        "units",
        "branch",
        "poreCase",
        "phaseProblem",
        "saturationTolerance",
        "gradientTolerance"};
}

} // namespace

tensor darcyZone::rotationIn(const dictionary& dict)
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

dictionary readDarcyProperties(const Time& runTime)
{
    dictionary dict(readDictionary(
        caseFile(runTime, "constant/twoScaleProperties"),
        "the closure, such as: closure table; file \"<constant>/relPerm.csv\"; "
        "porosity 0.3;"));
    wordList keywords(zoneKeywords());
    keywords.append(wordList(
        {"zones", "sources", "pRefCell", "pRefPoint", "pRefValue", "fluid1", "fluid2",
         "capillarity", "centrifuge"}));
    checkKeywords(dict, keywords);
    return dict;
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

std::vector<darcyZone> readZones(const fvMesh& mesh)
{
    dictionary common(readDarcyProperties(mesh.time()));
    const dictionary zones(common.subOrEmptyDict("zones"));
    common.remove("zones");

    std::vector<darcyZone> all;
    List<bool> taken(mesh.nCells(), false);
    for (const word& name : zones.toc())
    {
        const dictionary& own = readBlock(zones, name, "porosity 0.3;");
        checkKeywords(own, zoneKeywords());
        all.push_back({name, common, own, cellsOfZone(mesh, zones, name, name)});
        for (const label cell : all.back().cells)
        {
            if (taken[cell])
            {
                refuse(
                    zones, name,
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
    return all;
}

} // namespace twoScale
} // namespace Foam
