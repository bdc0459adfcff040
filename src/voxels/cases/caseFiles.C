// SPDX-License-Identifier: GPL-3.0-or-later

#include "caseFiles.H"
#include "atomicFile.H"
#include "input.H"
#include "ownFiles.H"
#include "OSspecific.H"

namespace Foam
{
namespace twoScale
{

namespace
{

std::string exact(const scalar value)
{
    return shown(value, 12);
}

//- The sides of the bounding box of the pores, in voxels
vector poreSpan(const poreImage& image)
{
    labelVector low(image.voxels.dims), high(Zero);
    forEachVoxel(
        image.voxels.dims,
        [&](const labelVector& at)
        {
            if (image.voxels(at) != poreImage::solid)
            {
                low = min(low, at);
                high = max(high, at);
            }
        });
    return vector::one
        + vector(high.x() - low.x(), high.y() - low.y(), high.z() - low.z());
}

} // namespace

void checkCaseIsNew(const fileName& folder, const bool overwrite)
{
    if (overwrite)
    {
        return;
    }
    fileNameList endangered(
        {"system/controlDict", "system/fvSchemes", "system/fvSolution",
         "system/decomposeParDict", "system/setPhaseFieldDict",
         "system/relPermSweepDict", "constant/transportProperties",
         "constant/cellProperties", "constant/polyMesh", "0/alpha"});
    for (const fileName& file : outputOfCase(folder))
    {
        endangered.append(fileName(file.substr(folder.size() + 1), false));
    }
    for (const fileName& part : endangered)
    {
        if (exists(folder / part))
        {
            refuse(
                folder,
                "already holds a case: it has " + part
                    + ". Name another folder with -case, or replace this one with "
                      "-overwrite.");
        }
    }
}

void clearCase(const fileName& folder)
{
    removeFiles(outputOfCase(folder), folder);
}

std::string sampleShareEntry(const poreImage& image)
{
    return image.sampleShare == 1
        ? ""
        : "\n// The share of the box that lies inside the sample\nsampleShare     "
            + shown(image.sampleShare, 12) + ";\n";
}

std::string depthEntry(const scalar depth)
{
    return depth > 0
        ? "depth           " + exact(depth) + ";    // between floor and lid\n"
        : "";
}

std::string vectorText(const vector& v)
{
    return '(' + shown(v.x(), 15) + ' ' + shown(v.y(), 15) + ' ' + shown(v.z(), 15)
        + ')';
}

void curveSettings::chooseDisplacement(const labelVector& dims)
{
    const bool flat = cmptMin(dims) == 1;
    inlet = inlet.empty() && !flat ? "none" : inlet;
    model = !model.empty() ? model : word("phaseField");
}

std::string curveSettings::drainage() const
{
    const std::string along = vector::componentNames[axis];
    const std::string side = inlet.empty() ? along + "Min"
        : inlet == "none"                  ? "none; axis " + along
                                           : std::string(inlet);
    return "drainage { inlet " + side + (model.empty() ? "" : "; model " + model)
        + "; wetting fluid1; contactAngle " + exact(contactAngle) + "; "
        + drainageEntries + '}';
}

std::string curveSettings::sweep() const
{
    return "variable    saturation;\nfrom        1;\nto          "
        + exact(lastSaturation) + ";\nstates      " + std::to_string(states) + ";\n"
        + (floodEntries.empty() ? "\n// For a waterflood from the last state, add:\n// "
                                  "flood { contactAngle 55; }\n"
                                : "flood       { " + floodEntries + "}\n");
}

caseDictionaries imageCaseDictionaries(const curveSettings& curve)
{
    return {
        {"system/controlDict",
         "application     cellStokesFoam;\n\n"
         "startFrom       startTime;\nstartTime       0;\nstopAt          endTime;\n"
         "endTime         1;\ndeltaT          1;\nwriteControl    timeStep;\n"
         "writeInterval   1;\nwriteFormat     binary;\n"},
        {"system/fvSolution",
         "cellStokes\n{\n    tolerance   " + exact(curve.tolerance) + ";\n"
             + (curve.krTolerance > 0
                    ? "    krTolerance " + exact(curve.krTolerance) + ";\n"
                    : "")
             + (curve.directions.empty()
                    ? ""
                    : "    directions  " + curve.directions + ";\n")
             + "}\n"},
        {"system/setPhaseFieldDict", curve.drainage() + "\nsaturation  0.5;\n"},
        {"system/relPermSweepDict",
         "// The distribution is that of setPhaseFieldDict.\n" + curve.sweep()},
        {"constant/transportProperties",
         "// Fluid 1 is the water.\nfluid1 { mu " + exact(curve.mu1)
             + "; }\nfluid2 { mu " + exact(curve.mu2) + "; }\nsigma           "
             + exact(curve.sigma) + ";\ninterfaceModel  " + curve.interfaceModel + ";\n"
             + depthEntry(curve.depth)}};
}

caseDictionaries meshCaseDictionaries(const curveSettings& curve)
{
    caseDictionaries texts(imageCaseDictionaries(curve));
    texts["system/controlDict"] +=
        "\nlibs            (\"libtwoScalePhaseField.so\");\n";
    texts["system/fvSchemes"] =
        "// The cell problems bring their own discretisation.\n"
        "ddtSchemes {}\ngradSchemes {}\ndivSchemes {}\nlaplacianSchemes {}\n"
        "interpolationSchemes {}\nsnGradSchemes {}\n";
    return texts;
}

void writeDictionaries(const fileName& folder, const caseDictionaries& texts)
{
    for (const auto& text : texts)
    {
        const fileName file(folder / text.first);
        writeText(file, foamHeader("dictionary", file.name()) + text.second);
    }
}

caseDictionaries missingFrom(const fileName& folder, caseDictionaries texts)
{
    for (auto text = texts.begin(); text != texts.end();)
    {
        text = isFile(folder / text->first) ? texts.erase(text) : std::next(text);
    }
    return texts;
}

direction firstOpenAxis(const Vector<bool>& percolates)
{
    return direction(
        std::find(percolates.begin(), percolates.end(), true) - percolates.begin());
}

std::string decomposition(const labelVector& dims, const label parts)
{
    const direction longest = std::max_element(dims.begin(), dims.end()) - dims.begin();
    labelVector split(labelVector::one);
    split[longest] = parts;
    return "numberOfSubdomains " + std::to_string(parts)
        + ";\nmethod hierarchical;\ncoeffs { n " + shownDims(split) + "; }\n";
}

void writeCaseFiles(
    const fileName& folder, const poreImage& image, const scalar voxelSize,
    const scalar totalPorosity, const Vector<bool>& percolates, const scalar depth)
{
    curveSettings curve;
    curve.axis = firstOpenAxis(percolates);
    curve.chooseDisplacement(image.voxels.dims);
    caseDictionaries texts(meshCaseDictionaries(curve));

    const labelVector& dims = image.voxels.dims;
    texts["system/decomposeParDict"] = decomposition(dims);

    texts["constant/transportProperties"] =
        "// Water and a light oil. Change them to your fluids.\n"
        "fluid1 { rho 1000; mu 1e-3; }\n"
        "fluid2 { rho 1000; mu 2e-3; }\n"
        "interfaceModel  pinned;    // or noSlip, permeable: see docs/model.md\n"
        "sigma           0.03;\ninterfaceWidth  "
        + shown(3 * voxelSize, 12) + ";    // three voxels\nmobility        1;\n"
        + depthEntry(depth);
    texts["constant/cellProperties"] =
        "// The whole image, with the pores that were dropped\ncellSize        "
        + vectorText(voxelSize * vector(dims.x(), dims.y(), dims.z()))
        + ";\ntotalPorosity   " + shown(totalPorosity, 12)
        + ";\n\n// The mesh's bounds, which show whether it has been scaled "
          "since\nmeshSize        "
        + vectorText(voxelSize * poreSpan(image)) + ";\n" + sampleShareEntry(image);
    writeDictionaries(folder, texts);
    markForParaView(folder);
}

std::string describeConnectivity(
    const scalar totalPorosity, const poreImage& image,
    const poreImage::connectivity& found)
{
    std::string text = "Total porosity     " + shown(totalPorosity)
        + "\nConnected porosity " + shown(image.porosity()) + " ("
        + std::to_string(found.nDropped) + " closed pores dropped)\n";
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (!image.isFlat(axis))
        {
            text += std::string("Along ") + vector::componentNames[axis]
                + (found.percolates[axis] ? " the pore space percolates\n"
                                          : " the pore space does not percolate\n");
        }
    }
    return text;
}

} // namespace twoScale
} // namespace Foam
