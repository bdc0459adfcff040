// SPDX-License-Identifier: GPL-3.0-or-later

#include "closure.H"
#include "application.H"
#include "input.H"
#include "parallel.H"
#include "poreClosure.H"
#include "principalAxes.H"
#include "tableClosure.H"
#include "quaternion.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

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

wordList zoneKeywords()
{
    return {
        "closure",
        "porosity",
        "angle",
        "axis",
        "drift",
        "file",
        "branch",
        "poreCase",
        "phaseProblem",
        "saturationTolerance",
        "gradientTolerance"};
}

closure* newClosure(
    const word& name, const dictionary& dict, const fvMesh& mesh,
    const labelList& cells, const vector& flowAxes)
{
    if (readChoice(dict, "closure", {"table", "cellProblems"}) == "table")
    {
        return new tableClosure(dict, mesh, cells, flowAxes);
    }
    return new poreClosure(name, dict, mesh, cells, flowAxes);
}

} // namespace

closure::closure(const dictionary& dict, const labelList& cells, const vector& flowAxes)
    : flowAxes_(flowAxes),
      drift_(dict.getOrDefault("drift", true)),
      dict_(dict),
      cells_(cells),
      rotation_(readRotation(dict))
{
    if (dict.found("porosity"))
    {
        readPositive(dict, "porosity", dimless);
        porosity_ = readFraction(dict, "porosity");
    }
}

PtrList<closure> closure::readAll(const fvMesh& mesh, const vector& flowAxes)
{
    dictionary common(readDarcyProperties(mesh.time()));
    const dictionary zones(common.subOrEmptyDict("zones"));
    common.remove("zones");

    PtrList<closure> all;
    List<bool> taken(mesh.nCells(), false);
    for (const word& name : zones.toc())
    {
        const dictionary& own = readBlock(zones, name, "porosity 0.3;");
        checkKeywords(own, zoneKeywords());
        const labelList& cells = cellsOfZone(mesh, zones, name, name);
        for (const label cell : cells)
        {
            if (taken[cell])
            {
                refuse(
                    zones, name,
                    "overlaps an earlier zone. Give each cell to one zone.");
            }
            taken[cell] = true;
        }
        dictionary merged(common);
        merged.merge(own);
        merged.name() = own.name();
        all.append(newClosure("poreStates_" + name, merged, mesh, cells, flowAxes));
    }

    const labelList rest(findIndices(taken, false));
    if (onAnyRank(!rest.empty()))
    {
        all.append(newClosure("poreStates", common, mesh, rest, flowAxes));
    }
    return all;
}

mobilityState closure::placed(mobilityState state) const
{
    for (label k = 0; k < 2; ++k)
    {
        state.K[k] = porosity_ * (rotation_ & state.K[k] & rotation_.T());
        state.M[k] = (drift_ ? porosity_ : 0) * (rotation_ & state.M[k]);
    }
    return state;
}

bool closure::isPositive(const mobilityState& state) const
{
    const symmTensor used(flowAxes_.x(), 0, 0, flowAxes_.y(), 0, flowAxes_.z());
    const symmTensor total(symm(used & tensor(state.K[0] + state.K[1]) & used));
    const scalar size = mag(total);
    return used == symmTensor::zero
        || (size > 0
            && principalAxes(total / size + symmTensor::I - used).back().first > 1e-12);
}

void closure::writePoreState(label, const fileName&, scalar)
{
    refuse(dict_, "closure", "is table, which keeps no pore states. Use cellProblems.");
}

dictionary readDarcyProperties(const Time& runTime)
{
    dictionary dict(readDictionary(
        caseFile(runTime, "constant/twoScaleProperties"),
        "the closure, such as: closure table; file \"<constant>/relPerm.csv\"; "
        "porosity 0.3;"));
    wordList keywords(zoneKeywords());
    keywords.append(
        wordList({"zones", "sources", "pRefCell", "pRefPoint", "pRefValue"}));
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

} // namespace twoScale
} // namespace Foam
