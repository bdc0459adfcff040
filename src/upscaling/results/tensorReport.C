// SPDX-License-Identifier: GPL-3.0-or-later

#include "tensorReport.H"
#include "atomicFile.H"
#include "fluidNames.H"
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
                   << (result.isKnown(relative, i, j) ? asText(value, 5) : "-");
            }
        }
    }
    os << '\n';
}

std::string shownVector(const vector& v, const int digits)
{
    return '(' + asText(v.x(), digits) + ' ' + asText(v.y(), digits) + ' '
        + asText(v.z(), digits) + ')';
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
            os << std::setw(17) << asText(value, 5) << " m^2 =" << std::setw(12)
               << asText(value / milliDarcy, 5) << " mD  along " << shownVector(axis, 4)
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

//- A fluid (0 or 1) by its number, and by its name if the case gives one
std::string titleOf(const label fluid)
{
    return "fluid " + std::to_string(fluid + 1)
        + (fluidsHaveNames() ? " (" + fluidName(fluid) + ')' : "");
}

void printDiffusivity(std::ostream& os, const effectiveTensors& result)
{
    const auto& D = result.diffusivity;
    printTensors(os, result, {word("Diffusivity of the pores", false)}, {D[0]});
    for (const direction i : result.axes)
    {
        if (const scalar along = tensor(D[0])(i, i))
        {
            os << "    Along " << vector::componentNames[i]
               << " the formation factor is " << asText(1 / along, 5)
               << ", and the tortuosity factor " << asText(result.porosity / along, 5)
               << ".\n";
        }
    }
    for (label k = 0; k < 2 && result.twoFluids; ++k)
    {
        printTensors(
            os, result, {word("Diffusivity of " + titleOf(k), false)}, {D[k + 1]});
    }
}

void printDriven(std::ostream& os, const effectiveTensors& result)
{
    const effectiveTensors::drivenState& driven = result.driven;
    os << "What flows" << (result.converged ? "" : " (NOT CONVERGED)")
       << "\n\n    Capillary number " << asText(driven.capillaryNumber, 4) << "\n    "
       << (!driven.moving ? "The interfaces are at rest."
               : driven.period > 0
               ? "The interfaces travel, with a period of " + asText(driven.period, 4)
                   + " s."
               : "The interfaces travel, and there is no steady state.")
       << (driven.moving ? " The mean flow has an error of "
                   + asText(100 * driven.error, 2) + " %."
                         : "")
       << '\n';
    for (label k = 0; k < 2; ++k)
    {
        os << "    Apparent kr of " << titleOf(k) << ' '
           << asText(driven.apparentKr[k], 4) << ", Darcy velocity "
           << shownVector(driven.velocity[k], 4) << " m/s\n";
    }
    os << "\nK and kr below are the cell problems' for the last state, and leave out "
          "what surface tension holds back.\n\n";
}

void printSummary(const effectiveTensors& result)
{
    std::ostringstream os;
    if (result.isDriven)
    {
        printDriven(os, result);
    }
    os << "Effective properties" << (result.converged ? "" : " (NOT CONVERGED)")
       << "\n\n    Porosity " << asText(result.porosity) << '\n';
    printConnectivity(os, result);
    if (result.hasWalls)
    {
        printTensors(
            os, result,
            {word("Permeability [m^2]", false), word("Permeability [mD]", false)},
            {result.permeability, result.permeability / milliDarcy});
        printPrincipal(os, result);
    }
    else if (result.hasFlow)
    {
        os << "    The cell has no walls, and so no permeability and no kr.\n";
    }

    if (result.twoFluids)
    {
        os << "\n    Saturation of " << titleOf(0) << ' ' << asText(result.saturation)
           << '\n';
    }
    if (result.twoFluids && result.hasFlow)
    {
        os << "    Interfacial area " << asText(result.interfacialArea) << " 1/m\n";
        if (result.hasCapillaryPressure)
        {
            os << "    Capillary pressure p2 - p1 " << asText(result.capillaryPressure)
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
    if (result.hasDiffusivity)
    {
        printDiffusivity(os, result);
    }
    Info << os.str().c_str() << endl;
}

} // namespace

void reportDiffusion(
    const label region, const stokesPerformance& performance,
    const stokesControls& controls)
{
    if (controls.verbose)
    {
        Info << "Diffusion in "
             << (region == 0 ? "the pores" : titleOf(region - 1)).c_str()
             << (performance.converged ? ": converged in " : ": NOT converged after ")
             << performance.iterations << " iterations" << nl << endl;
    }
}

int reportResult(
    const effectiveTensors& result, const Time& runTime, const std::string& fields,
    const jsonMembers& extra)
{
    writeJson(result, resultFile(runTime), extra);
    printSummary(result);
    Info << "Results: " << resultFile(runTime).c_str() << nl
         << "Fields:  " << fields.c_str() << nl << endl;
    return result.converged ? 0 : 2;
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

std::string explainKr(const effectiveTensors& result)
{
    std::string text;
    for (label k = 0; k < 2 && result.twoFluids && !result.isDriven; ++k)
    {
        for (direction i = 0; i < 3; ++i)
        {
            const scalar kr = result.whole.kr[k](i, i);
            const std::string name = "    kr" + std::to_string(k + 1) + '_'
                + tensor::componentNames[4 * i] + " = " + asText(kr, 4);
            if (kr < -negativeKrMargin)
            {
                text += name
                    + " is negative: this fluid sits in eddies, where it moves against "
                      "the forcing."
                    + (result.hasThroughFlow ? " Without them it is "
                               + asText(result.throughFlow.kr[k](i, i), 4) + ".\n"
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

} // namespace twoScale
} // namespace Foam
