// SPDX-License-Identifier: GPL-3.0-or-later

#include "resultFile.H"
#include "atomicFile.H"
#include "input.H"
#include "parallel.H"
#include "principalAxes.H"
#include "Time.H"

namespace Foam
{
namespace twoScale
{

namespace
{

std::string
jsonTensor(const tensor& t, const effectiveTensors& result, const bool relative = false)
{
    std::string text;
    for (direction i = 0; i < 3; ++i)
    {
        text += i == 0 ? "[[" : "], [";
        for (direction j = 0; j < 3; ++j)
        {
            text += j == 0 ? "" : ", ";
            text += result.isKnown(relative, i, j) ? json(t(i, j)) : "null";
        }
    }
    return text + "]]";
}

jsonMembers jsonMobilities(
    const effectiveTensors& result, const effectiveTensors::mobilities& m,
    const bool present)
{
    const auto given = [&](const tensor& t, const bool relative)
    { return present ? jsonTensor(t, result, relative) : "null"; };
    return {
        {"K1", given(m.K[0], false)},
        {"K2", given(m.K[1], false)},
        {"kr1", given(m.kr[0], true)},
        {"kr2", given(m.kr[1], true)}};
}

//- The four mobilities of a held interface
jsonMembers jsonCoupling(const effectiveTensors& result)
{
    jsonMembers members;
    for (const bool relative : {false, true})
    {
        for (label pair = 0; pair < 4; ++pair)
        {
            const label k = pair / 2;
            const effectiveTensors::mobilities& m = result.coupling[pair % 2];
            members.emplace_back(
                (relative ? "kr" : "K") + std::to_string(10 * k + pair % 2 + 11),
                jsonTensor(relative ? m.kr[k] : m.K[k], result, relative));
        }
    }
    return members;
}

} // namespace

jsonMembers discardResult(const Time& runTime)
{
    jsonMembers members;
    if (myRank() != 0 || !isFile(resultFile(runTime)))
    {
        return members;
    }
    // As json() writes them, each begins a line with two spaces and its name in quotes.
    const std::string text = readText(resultFile(runTime)), start = "\n  \"";
    for (std::size_t at = text.find(start); at != std::string::npos;)
    {
        const std::size_t name = at + start.size(), colon = text.find("\": ", name);
        at = text.find(start, name);
        const std::size_t end = at == std::string::npos ? text.rfind("\n}") : at - 1;
        if (colon < end)
        {
            members.emplace_back(
                text.substr(name, colon - name),
                text.substr(colon + 3, end - colon - 3));
        }
    }
    rm(resultFile(runTime));
    return members;
}

jsonMembers carriedOver(
    const jsonMembers& replaced, const effectiveTensors& result,
    const std::string& digest)
{
    jsonMembers kept{{"solvedFor", json(digest)}};
    const auto has = [&](const jsonMembers::value_type& member)
    { return std::find(replaced.begin(), replaced.end(), member) != replaced.end(); };
    if (has(kept[0]) && has({"converged", "true"}))
    {
        std::copy_if(
            replaced.begin(), replaced.end(), std::back_inserter(kept),
            [&](const jsonMembers::value_type& member)
            {
                return member.first != "converged"
                    && (member.first.rfind("diffusivity", 0) == 0) == result.hasFlow;
            });
    }
    return kept;
}

fileName resultFile(const Time& runTime, const word& name)
{
    return runTime.globalPath() / "postProcessing" / name / runTime.timeName()
        / "effectiveTensors.json";
}

std::string json(const scalar value)
{
    return std::isfinite(value) ? asText(value, 12) : "null";
}

std::string json(const bool value)
{
    return value ? "true" : "false";
}

std::string json(const std::string& text)
{
    return '"' + text + '"';
}

std::string json(const vector& v)
{
    return '[' + json(v.x()) + ", " + json(v.y()) + ", " + json(v.z()) + ']';
}

std::string json(const jsonMembers& members, const std::string& indent)
{
    std::string text;
    for (const auto& member : members)
    {
        text += (text.empty() ? "{\n  " : ",\n  ") + indent + json(member.first) + ": "
            + member.second;
    }
    return text + '\n' + indent + '}';
}

void writeJson(
    const effectiveTensors& result, const fileName& file, const jsonMembers& extra)
{
    const bool two = result.twoFluids && result.hasFlow;
    jsonMembers all{
        {"formatVersion", "1"},
        {"converged", json(result.converged)},
        {"porosity", json(result.porosity)},
        {"permeability",
         result.hasWalls ? jsonTensor(result.permeability, result) : "null"},
        {"interfaceModel",
         two ? json(interfaceModelNames()[label(result.model)]) : "null"},
        {"saturation", result.twoFluids ? json(result.saturation) : "null"},
        {"interfacialArea", two ? json(result.interfacialArea) : "null"},
        {"capillaryPressure",
         two && result.hasCapillaryPressure ? json(result.capillaryPressure) : "null"}};
    if (result.isDriven)
    {
        const effectiveTensors::drivenState& driven = result.driven;
        all.insert(
            all.begin() + 2,
            {{"capillaryNumber", json(driven.capillaryNumber)},
             {"apparentKr1", json(driven.apparentKr[0])},
             {"apparentKr2", json(driven.apparentKr[1])},
             {"moving", json(driven.moving)},
             {"steady", json(!driven.moving)},
             {"period", driven.period > 0 ? json(driven.period) : "null"},
             {"meanError", json(driven.error)},
             {"darcyVelocity1", json(driven.velocity[0])},
             {"darcyVelocity2", json(driven.velocity[1])}});
    }
    const jsonMembers whole(jsonMobilities(result, result.whole, two));
    all.insert(all.end(), whole.begin(), whole.end());
    all.emplace_back("M1", two ? json(result.M[0]) : "null");
    all.emplace_back("M2", two ? json(result.M[1]) : "null");
    all.emplace_back(
        "throughFlow",
        json(jsonMobilities(result, result.throughFlow, result.hasThroughFlow), "  "));
    if (two && result.model != interfaceModel::permeable)
    {
        all.emplace_back("coupling", json(jsonCoupling(result), "  "));
    }
    for (label region = 0; result.hasDiffusivity && region < 3; ++region)
    {
        all.emplace_back(
            "diffusivity" + (region > 0 ? std::to_string(region) : ""),
            region == 0 || result.twoFluids
                ? jsonTensor(result.diffusivity[region], result)
                : "null");
    }
    for (const auto& member : extra)
    {
        const auto same = std::find_if(
            all.begin(), all.end(),
            [&](const jsonMembers::value_type& one)
            { return one.first == member.first; });
        same == all.end() ? all.push_back(member) : void(*same = member);
    }
    if (myRank() == 0)
    {
        writeText(file, json(all) + '\n');
    }
}

} // namespace twoScale
} // namespace Foam
