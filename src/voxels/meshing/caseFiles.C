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

std::string vectorText(const vector& v)
{
    return '(' + shown(v.x(), 15) + ' ' + shown(v.y(), 15) + ' ' + shown(v.z(), 15)
        + ')';
}

void writeCaseFiles(
    const fileName& folder, const poreImage& image, const scalar voxelSize,
    const scalar totalPorosity, const Vector<bool>& percolates)
{
    const auto write = [&](const fileName& name, const std::string& text)
    { writeText(folder / name, foamHeader("dictionary", name.name()) + text); };
    write(
        "system/controlDict",
        "application     cellStokesFoam;\n"
        "libs            (\"libtwoScalePhaseField.so\");\n\n"
        "startFrom       startTime;\nstartTime       0;\nstopAt          "
        "endTime;\nendTime         1;\n"
        "deltaT          1;\nwriteControl    timeStep;\nwriteInterval   "
        "1;\nwriteFormat     binary;\n");
    write(
        "system/fvSchemes",
        "// The cell problems bring their own discretisation.\n"
        "ddtSchemes {}\ngradSchemes {}\ndivSchemes {}\nlaplacianSchemes "
        "{}\ninterpolationSchemes {}\nsnGradSchemes {}\n");
    write("system/fvSolution", "cellStokes\n{\n    tolerance   1e-4;\n}\n");

    const labelVector& dims = image.voxels.dims;
    const direction longest = std::max_element(dims.begin(), dims.end()) - dims.begin();
    labelVector split(labelVector::one);
    split[longest] = 2;
    write(
        "system/decomposeParDict",
        "numberOfSubdomains 2;\nmethod hierarchical;\ncoeffs { n " + shownDims(split)
            + "; }\n");

    const direction inlet =
        std::find(percolates.begin(), percolates.end(), true) - percolates.begin();
    write(
        "system/setPhaseFieldDict",
        std::string("drainage { inlet ") + vector::componentNames[inlet]
            + "Min; wetting fluid1; }\nsaturation  0.5;\n");
    write(
        "system/relPermSweepDict",
        "// The distribution is that of setPhaseFieldDict.\n"
        "variable    saturation;\nfrom        1;\nto          0.1;\nstates      10;\n");

    write(
        "constant/transportProperties",
        "// Water and a light oil. Change them to your fluids.\n"
        "fluid1 { rho 1000; mu 1e-3; }\nfluid2 { rho 1000; mu 2e-3; }    // unequal "
        "densities: see docs/model.md\n"
        "sigma           0.03;\ninterfaceWidth  "
            + shown(3 * voxelSize, 12) + ";    // three voxels\nmobility        1;\n");
    write(
        "constant/cellProperties",
        "// The whole image, with the pores that were dropped\n"
        "cellSize        "
            + vectorText(voxelSize * vector(dims.x(), dims.y(), dims.z()))
            + ";\ntotalPorosity   " + shown(totalPorosity, 12) + ";\n");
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
