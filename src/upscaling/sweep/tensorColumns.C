// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweepTable.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

void addColumns(tableRow& row, const effectiveTensors& result)
{
    row.add("converged", result.converged ? 1 : 0);
    row.add("saturation", result.saturation);
    const auto add = [&](const std::string& name, const scalar value)
    { row.add(name, result.converged ? value : noValue()); };
    const auto addTensor =
        [&](const std::string& name, const tensor& t, const bool relative)
    {
        for (const direction i : result.axes)
        {
            for (const direction j : result.axes)
            {
                if (relative ? result.definesKr(i, j) : result.isSolved(i, j))
                {
                    add(name + '_' + tensor::componentNames[3 * i + j], t(i, j));
                }
            }
        }
    };
    const auto addMobilities =
        [&](const std::string& prefix, const effectiveTensors::mobilities& m)
    {
        addTensor(prefix + "kr1", m.kr[0], true);
        addTensor(prefix + "kr2", m.kr[1], true);
        addTensor(prefix + "K1", m.K[0], false);
        addTensor(prefix + "K2", m.K[1], false);
    };

    if (result.isDriven)
    {
        const effectiveTensors::drivenState& driven = result.driven;
        row.add("capillaryNumber", driven.capillaryNumber);
        for (label k = 0; k < 2; ++k)
        {
            add("apparentKr" + std::to_string(k + 1) + '_'
                    + vector::componentNames[driven.axis],
                driven.apparentKr[k]);
        }
        row.add("moving", driven.moving ? 1 : 0);
        row.add("steady", driven.moving ? 0 : 1);
        row.add("meanError", driven.error);
    }
    add("interfacialArea", result.interfacialArea);
    if (result.hasCapillaryPressure)
    {
        add("capillaryPressure", result.capillaryPressure);
    }
    addMobilities("", result.whole);
    for (label k = 0; k < 2; ++k)
    {
        for (const direction i : result.axes)
        {
            if (result.solved[i])
            {
                add('M' + std::to_string(k + 1) + '_' + vector::componentNames[i],
                    result.M[k][i]);
            }
        }
    }
    for (label pair = 0; result.model != interfaceModel::permeable && pair < 4; ++pair)
    {
        const std::string name = std::to_string(10 * (pair / 2) + pair % 2 + 11);
        addTensor("kr" + name, result.coupling[pair % 2].kr[pair / 2], true);
        addTensor("K" + name, result.coupling[pair % 2].K[pair / 2], false);
    }
    if (result.hasThroughFlow)
    {
        addMobilities("throughFlow_", result.throughFlow);
    }
    for (label region = 0; result.hasDiffusivity && region < 3; ++region)
    {
        addTensor(
            "diffusivity" + (region > 0 ? std::to_string(region) : ""),
            result.diffusivity[region], false);
    }
    add("porosity", result.porosity);
    addTensor("permeability", result.permeability, false);
}

} // namespace twoScale
} // namespace Foam
