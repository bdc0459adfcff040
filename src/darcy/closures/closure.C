// SPDX-License-Identifier: GPL-3.0-or-later

#include "closure.H"
#include "input.H"
#include "principalAxes.H"
#include "rateClosure.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(closure, 0);
defineRunTimeSelectionTable(closure, dictionary);

word closure::nameIn(const dictionary& dict)
{
    return readChoice(dict, "closure", dictionaryConstructorTablePtr_->sortedToc());
}

closure::closure(const dictionary& dict, const labelList& cells, const vector& flowAxes)
    : flowAxes_(flowAxes),
      drift_(dict.getOrDefault("drift", true)),
      dict_(dict),
      cells_(cells),
      rotation_(readRotation(dict)),
      porosity_(dict.found("porosity") ? readPorosity(dict) : -1)
{
    driftIsChosen = dict.found("drift");
}

autoPtr<closure>
closure::New(const darcyZone& zone, const fvMesh& mesh, const vector& flowAxes)
{
    if (nameIn(zone.dict) == "table")
    {
        const rockTable table(zone.dict, mesh.time().globalPath());
        if (rateTable::describes(table))
        {
            return autoPtr<closure>(
                new rateClosure(zone.dict, table, zone.cells, flowAxes));
        }
    }
    const auto construct = *dictionaryConstructorTablePtr_->cfind(nameIn(zone.dict));
    const word name(zone.name.empty() ? "poreStates" : "poreStates_" + zone.name);
    return construct(name, zone.dict, mesh, zone.cells, flowAxes);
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
    refuse(
        dict_, "closure",
        "is " + type() + ", which keeps no pore states. Use cellProblems.");
}

} // namespace twoScale
} // namespace Foam
