// SPDX-License-Identifier: GPL-3.0-or-later

#include "tensorReport.H"
#include "atomicFile.H"
#include "cellProblems.H"
#include "input.H"
#include "parallel.H"
#include "Time.H"
#include "principalAxes.H"

#include <iomanip>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A component below this share of a tensor's largest is printed as 0, as it lies
//  beyond the five digits that are shown.
const scalar negligibleComponent = 1e-5;

//- A kr is explained only if it lies this far below 0 or above 1, so that a solver's
//  error draws no remark.
const scalar negativeKrMargin = 1e-6;
const scalar excessKrMargin = 1e-3;

const scalar milliDarcy = 9.869233e-16;

//- Whether a component of a result's tensor has a value
bool isKnown(
    const effectiveTensors& result, const bool relative, const direction i,
    const direction j)
{
    return relative ? result.hasWalls && result.definesKr(i, j) : result.isSolved(i, j);
}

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
            text += isKnown(result, relative, i, j) ? jsonNumber(t(i, j)) : "null";
        }
    }
    return text + "]]";
}

std::string member(
    const std::string& indent, const std::string& name, const bool present,
    const std::string& value)
{
    return indent + '"' + name + "\": " + (present ? value : "null");
}

std::string jsonMobilities(
    const effectiveTensors& result, const effectiveTensors::mobilities& m,
    const bool present, const std::string& indent)
{
    return member(indent, "K1", present, jsonTensor(m.K[0], result)) + ",\n"
        + member(indent, "K2", present, jsonTensor(m.K[1], result)) + ",\n"
        + member(indent, "kr1", present, jsonTensor(m.kr[0], result, true)) + ",\n"
        + member(indent, "kr2", present, jsonTensor(m.kr[1], result, true));
}

//- The four mobilities of a held interface, as a member that follows another
std::string jsonCoupling(const effectiveTensors& result)
{
    if (!result.twoFluids || result.model == interfaceModel::permeable)
    {
        return "";
    }
    std::string text;
    for (const bool relative : {false, true})
    {
        for (label pair = 0; pair < 4; ++pair)
        {
            const label k = pair / 2;
            const effectiveTensors::mobilities& m = result.coupling[pair % 2];
            text +=
                (text.empty() ? "" : ",\n")
                + member(
                    "    ",
                    (relative ? "kr" : "K") + std::to_string(10 * k + pair % 2 + 11),
                    true, jsonTensor(relative ? m.kr[k] : m.K[k], result, relative));
        }
    }
    return ",\n  \"coupling\": {\n" + text + "\n  }";
}

//- Print tensors side by side, in the cell's directions
void printTensors(
    std::ostream& os, const effectiveTensors& result, const wordList& titles,
    const List<tensor>& tensors, const bool relative = false)
{
    const int width = 13;
    os << '\n';
    for (const word& title : titles)
    {
        os << "    " << std::left << std::setw(width * result.axes.size()) << title
           << std::right;
    }
    for (const direction i : result.axes)
    {
        os << '\n';
        for (const tensor& t : tensors)
        {
            os << "    ";
            for (const direction j : result.axes)
            {
                const scalar value =
                    mag(t(i, j)) > negligibleComponent * cmptMax(cmptMag(t)) ? t(i, j)
                                                                             : 0;
                os << std::setw(width)
                   << (isKnown(result, relative, i, j) ? shown(value, 5) : "-");
            }
        }
    }
    os << '\n';
}

std::string shownVector(const vector& v, const int digits)
{
    return '(' + shown(v.x(), digits) + ' ' + shown(v.y(), digits) + ' '
        + shown(v.z(), digits) + ')';
}

void printPrincipal(std::ostream& os, const effectiveTensors& result)
{
    const symmTensor& permeability = result.permeability;
    const scalar size = tr(permeability);
    if (size <= 0 || result.solved != Vector<bool>(true, true, true))
    {
        return;
    }
    os << "\n    Principal values and axes\n";
    for (const auto& mode : principalAxes(permeability / size))
    {
        if (std::any_of(
                result.axes.begin(), result.axes.end(),
                [&](const direction i) { return mag(mode.second[i]) > 0.5; }))
        {
            const scalar value = mag(mode.first) > 1e-12 ? mode.first * size : 0;
            vector axis = mode.second;
            for (scalar& component : axis)
            {
                component = std::round(1e4 * component) / 1e4;
            }
            os << std::setw(17) << shown(value, 5) << " m^2 =" << std::setw(12)
               << shown(value / milliDarcy, 5) << " mD  along " << shownVector(axis, 4)
               << '\n';
        }
    }
}

void printConnectivity(std::ostream& os, const effectiveTensors& result)
{
    if (result.nClosedPores > 0)
    {
        os << "    " << result.nClosedPores << " of " << result.nPores
           << " pores are closed. They count in the porosity and saturation, and carry "
              "no flow.\n";
    }
    label named = 0;
    for (const direction axis : result.axes)
    {
        if (tensor(result.percolating)(axis, axis) <= 1e-8)
        {
            ++named;
            os << "    The pore space does not percolate along "
               << vector::componentNames[axis]
               << ": the permeability is zero there, and kr has no meaning.\n";
        }
    }
    if (named + std::lround(tr(result.percolating)) < result.axes.size())
    {
        os << "    The pore space does not percolate along the principal axis whose "
              "value is zero. kr refers to the other directions.\n";
    }
}

std::string reasonAboveOne(const effectiveTensors& result, const label k)
{
    std::string reason;
    if (result.model == interfaceModel::pinned
        && (k == 0 ? result.viscosityRatio : 1 / result.viscosityRatio) <= 1)
    {
        return "the other fluid drags this one along.";
    }
    if ((k == 0 ? result.viscosityRatio : 1 / result.viscosityRatio) > 1)
    {
        reason = "the other fluid is less viscous, and lubricates this one. ";
    }
    if ((k == 0 ? result.densityRatio : 1 / result.densityRatio) < 1)
    {
        reason += "the other fluid is denser, and the mass flux that it hands on takes "
                  "more volume in this one.";
    }
    return reason.empty() ? "the other fluid moves backwards in eddies, or slips more "
                            "on the walls, and this one makes up for it."
                          : reason;
}

} // namespace

void discardResult(const Time& runTime)
{
    if (myRank() == 0)
    {
        rm(resultFile(runTime));
    }
}

int reportResult(
    const effectiveTensors& result, const Time& runTime, const std::string& fields,
    const std::string& extraJson)
{
    writeJson(result, resultFile(runTime), extraJson);
    printSummary(result);
    Info << "Results: " << resultFile(runTime).c_str() << nl
         << "Fields:  " << fields.c_str() << nl << endl;
    return result.converged ? 0 : 2;
}

int reportResult(
    const effectiveTensors& result, const cellProblems& problems,
    const std::string& extraJson)
{
    const Time& runTime = problems.cell().mesh().time();
    const int status = reportResult(result, runTime, fieldsFolder(runTime), extraJson);
    if (!problems.converged())
    {
        Info << adviceOnConvergence() << endl;
    }
    return status;
}

const char* adviceOnConvergence()
{
    return "The cell problems have not converged. Raise 'maxIter' in the dictionary "
           "cellStokes of system/fvSolution, and check a mesh with checkMesh.";
}

fileName fieldsFolder(const Time& runTime)
{
    return runTime.globalPath() / (Pstream::parRun() ? "processor*" : "")
        / runTime.timeName();
}

fileName resultFile(const Time& runTime, const word& name)
{
    return runTime.globalPath() / "postProcessing" / name / runTime.timeName()
        / "effectiveTensors.json";
}

std::string jsonNumber(const scalar value)
{
    return std::isfinite(value) ? shown(value, 12) : "null";
}

std::string jsonVector(const vector& v)
{
    return '[' + jsonNumber(v.x()) + ", " + jsonNumber(v.y()) + ", " + jsonNumber(v.z())
        + ']';
}

void writeJson(
    const effectiveTensors& result, const fileName& file, const std::string& extra)
{
    if (myRank() != 0)
    {
        return;
    }
    const auto line = [](const char* name, const bool present, const std::string& value)
    { return member("  ", name, present, value) + ",\n"; };
    writeText(
        file,
        "{\n" + line("formatVersion", true, "1")
            + line("converged", true, result.converged ? "true" : "false")
            + line("porosity", true, jsonNumber(result.porosity))
            + line(
                "permeability", result.hasWalls,
                jsonTensor(result.permeability, result))
            + line(
                "interfaceModel", result.twoFluids,
                '"' + interfaceModelNames()[label(result.model)] + '"')
            + line("saturation", result.twoFluids, jsonNumber(result.saturation))
            + line(
                "interfacialArea", result.twoFluids, jsonNumber(result.interfacialArea))
            + line(
                "capillaryPressure", result.twoFluids && result.hasCapillaryPressure,
                jsonNumber(result.capillaryPressure))
            + jsonMobilities(result, result.whole, result.twoFluids, "  ") + ",\n"
            + line("M1", result.twoFluids, jsonVector(result.M[0]))
            + line("M2", result.twoFluids, jsonVector(result.M[1]))
            + "  \"throughFlow\": {\n"
            + jsonMobilities(result, result.throughFlow, result.hasThroughFlow, "    ")
            + "\n  }" + jsonCoupling(result) + extra + "\n}\n");
}

std::string explainKr(const effectiveTensors& result)
{
    std::string text;
    for (label k = 0; k < 2 && result.twoFluids; ++k)
    {
        for (direction i = 0; i < 3; ++i)
        {
            const scalar kr = result.whole.kr[k](i, i);
            const std::string name = "    kr" + std::to_string(k + 1) + '_'
                + tensor::componentNames[4 * i] + " = " + shown(kr, 4);
            if (kr < -negativeKrMargin)
            {
                text += name
                    + " is negative: this fluid sits in eddies, where it moves against "
                      "the forcing."
                    + (result.hasThroughFlow ? " Without them it is "
                               + shown(result.throughFlow.kr[k](i, i), 4) + ".\n"
                                             : "\n");
            }
            else if (kr > 1 + excessKrMargin)
            {
                text += name + " is above 1: " + reasonAboveOne(result, k) + '\n';
            }
        }
    }
    return text;
}

void printSummary(
    const effectiveTensors& result, const periodicCell& cell, const pores& space)
{
    effectiveTensors described(result);
    described.describeMesh(cell, space);
    printSummary(described);
}

void printSummary(const effectiveTensors& result)
{
    std::ostringstream os;
    os << "Effective properties" << (result.converged ? "" : " (NOT CONVERGED)")
       << "\n\n    Porosity " << shown(result.porosity) << '\n';
    printConnectivity(os, result);
    if (result.hasWalls)
    {
        printTensors(
            os, result,
            {word("Permeability [m^2]", false), word("Permeability [mD]", false)},
            {result.permeability, result.permeability / milliDarcy});
        printPrincipal(os, result);
    }
    else
    {
        os << "    The cell has no walls, and so no permeability and no kr.\n";
    }

    if (result.twoFluids)
    {
        os << "\n    Saturation of fluid 1 " << shown(result.saturation)
           << "\n    Interfacial area " << shown(result.interfacialArea) << " 1/m\n";
        if (result.hasCapillaryPressure)
        {
            os << "    Capillary pressure p2 - p1 " << shown(result.capillaryPressure)
               << " Pa\n";
        }
        os << "    Interface model " << interfaceModelNames()[label(result.model)]
           << '\n';
        printTensors(
            os, result,
            {word("K1 [m^2/(Pa s)]", false), word("K2 [m^2/(Pa s)]", false)},
            {result.whole.K[0], result.whole.K[1]});
        if (result.model == interfaceModel::permeable)
        {
            os << "\n    M1 " << shownVector(result.M[0], 5) << " m/s\n    M2 "
               << shownVector(result.M[1], 5) << " m/s\n";
        }
        printTensors(
            os, result, {"kr1", "kr2"}, {result.whole.kr[0], result.whole.kr[1]}, true);
        for (label k = 0; result.model == interfaceModel::pinned && k < 2; ++k)
        {
            const std::string name = "kr" + std::to_string(k + 1);
            printTensors(
                os, result, {name + '1', name + '2'},
                {result.coupling[0].kr[k], result.coupling[1].kr[k]}, true);
        }
        if (result.hasThroughFlow)
        {
            printTensors(
                os, result,
                {word("kr1, through-flow", false), word("kr2, through-flow", false)},
                {result.throughFlow.kr[0], result.throughFlow.kr[1]}, true);
        }
        os << '\n' << explainKr(result);
    }
    Info << os.str().c_str() << endl;
}

} // namespace twoScale
} // namespace Foam
