// SPDX-License-Identifier: GPL-3.0-or-later

#include "floodCase.H"

#include "atomicFile.H"
#include "caseFiles.H"
#include "input.H"
#include "unitSlips.H"
#include "memoryLimit.H"
#include "memoryNeeds.H"
#include "voxelFlood.H"
#include "voxelMesh.H"
#include "tensor.H"
#include "placeFluids.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The interface's width, in voxels. With fewer it sticks to the grid in a slow flow.
const label interfaceVoxels = 4;

//- The diameter, in voxels, of the largest sphere that passes from the inlet to the
//  outlet. Refuses a throat that the interface cannot pass.
scalar checkedThroat(const poreImage& image, const direction axis)
{
    const imageSlab slab(image.voxels.dims, false);
    const voxelNumbering pores(voxelNumbering::withGhosts(image.poreMask(slab)));
    const scalar throat =
        2 * criticalRadius(pores, inscribedSpheres(pores), 2 * slab.storageAxis(axis));
    const std::string finding =
        "has no way from the inlet to the outlet that is wider than " + shown(throat, 2)
        + " voxels, and the interface takes " + std::to_string(interfaceVoxels)
        + ". Throats need twice that";

    // The throat is measured between the centres of solid voxels, so it is one voxel
    // more than the open gap. Refinement multiplies only the gap.
    const std::string cure = "Refine it by a further factor of "
        + shown(std::ceil((2 * interfaceVoxels - 1) / max(throat - 1, scalar(1))))
        + ", with -refine.";
    if (throat < interfaceVoxels)
    {
        refuse(image.file, finding + ", so these are too narrow. " + cure);
    }
    if (throat < 2 * interfaceVoxels)
    {
        warn(
            image.file + ' ' + finding
            + ", so these are too narrow for accurate entry pressures. " + cure);
    }
    return throat;
}

//- The image between its reservoirs, without the pores that neither of them reaches
poreImage withReservoirs(
    const poreImage& image, const direction axis, const label layers,
    const poreImage::phase injected, const poreImage::phase resident,
    const bool hasFluids)
{
    labelVector shift(Zero);
    shift[axis] = layers;
    poreImage whole(image.file, image.voxels.dims + shift + shift);
    whole.voxelSize = image.voxelSize;
    whole.labels.values = image.labels.values;
    const bool labelled = !image.labels.index.values.empty();
    whole.labels.index =
        voxelGrid<std::uint8_t>(labelled ? whole.voxels.dims : labelVector(Zero));
    forEachVoxel(
        whole.voxels.dims,
        [&](const labelVector& at)
        {
            const labelVector inside(at - shift);
            if (inside[axis] < 0 || inside[axis] >= image.voxels.dims[axis])
            {
                whole.voxels(at) = inside[axis] < 0 ? injected : resident;
                return;
            }
            whole.voxels(at) = hasFluids || image.voxels(inside) == poreImage::solid
                ? image.voxels(inside)
                : resident;
            if (labelled)
            {
                whole.labels.index(at) = image.labels.index(inside);
            }
        });
    const poreImage::connectivity pieces(whole.pieces());
    for (std::size_t i = 0; i < whole.voxels.values.size(); ++i)
    {
        const label piece = pieces.pore.values[i];
        whole.voxels.values[i] =
            piece == pieces.pore.values[0] ? whole.voxels.values[i] : poreImage::solid;
    }
    return whole;
}

std::string exact(const scalar value)
{
    return shown(value, 12);
}

caseDictionaries floodDictionaries(
    const floodOptions& flood, const poreImage& whole, const scalar endTime,
    const scalar mobility)
{
    // The first step is this share of the capillary time of a voxel, h mu/sigma. It
    // need only be safe, as the step then grows by itself.
    const scalar firstStepShare = 0.1;
    const scalar firstStep =
        firstStepShare * whole.voxelSize * min(flood.mu1, flood.mu2) / flood.sigma;

    // A run writes about this many time folders, which trades a smooth animation
    // against disk space. A run to breakthrough is given 1.5 pore volumes and stops
    // early, so both counts write 40 times in a pore volume by default.
    const int nWrites = flood.toBreakthrough ? 60 : 40;
    const scalar interval = std::stod(shown(endTime / nWrites, 2));
    return {
        {"system/controlDict",
         "application     allenCahnFoam;\nlibs            "
         "(\"libtwoScalePhaseField.so\");\n\n"
         "startFrom       latestTime;\nstartTime       0;\nstopAt          "
         "endTime;\nendTime         "
             + exact(interval * std::ceil(endTime / interval - 1e-9))
             + ";\ndeltaT          " + shown(firstStep, 2)
             + ";\nadjustTimeStep  yes;\n\nwriteControl    "
               "adjustableRunTime;\nwriteInterval   "
             + exact(interval)
             + ";\nwriteFormat     binary;\ntimePrecision   12;\n\nfunctions\n{\n    "
               "phaseFieldHistory { type phaseFieldHistory; stopAtBreakthrough "
             + (flood.toBreakthrough ? "true" : "false") + "; }\n}\n"},
        {"system/fvSchemes",
         "ddtSchemes              { default Euler; }\ngradSchemes             { "
         "default Gauss linear; }\n"
         "divSchemes              { default Gauss linear; }\nlaplacianSchemes        { "
         "default Gauss linear corrected; }\n"
         "interpolationSchemes    { default linear; }\nsnGradSchemes           { "
         "default corrected; }\n"},
        {"system/fvSolution",
         "solvers\n{\n    \"(alpha|U).*\" { solver PBiCGStab; preconditioner DILU; "
         "tolerance 1e-7; relTol 0.01; }\n"
         "    \"p_rgh.*\" { solver GAMG; smoother DIC; tolerance 1e-7; relTol 0.05; "
         "}\n}\n\nPIMPLE {}\n"},
        {"system/decomposeParDict", decomposition(whole.voxels.dims)},
        {"constant/transportProperties",
         "fluid1 { rho 1000; mu " + exact(flood.mu1)
             + "; }    // water\nfluid2 { rho 800; mu " + exact(flood.mu2)
             + "; }    // oil\n"
               "sigma            "
             + exact(flood.sigma) + ";\ninterfaceWidth   "
             + exact(interfaceVoxels * whole.voxelSize) + ";\nmobility         "
             + shown(mobility, 3)
             + ";    // see docs/displacement.md\nvolumeCorrection cluster;    // "
               "trapped "
               "drops keep their volumes\n"}};
}

void writeField(
    const fileName& file, const std::string& dimensions, const std::string& zero,
    const std::string& conditions)
{
    writeText(
        file,
        foamHeader(zero == "0" ? "volScalarField" : "volVectorField", file.name())
            + "dimensions      [" + dimensions + " 0 0 0 0];\ninternalField   uniform "
            + zero
            + ";\n\nboundaryField\n{\n    empty { type empty; }\n    symmetryPlane { "
              "type symmetryPlane; }\n"
            + conditions + "}\n");
}

void writeFields(
    const fileName& folder, const floodOptions& flood, const vector& velocity,
    const std::map<label, word>& walls)
{
    const std::string outlet = "    outlet { type zeroGradient; }\n";
    writeField(
        folder / "0/U", "0 1 -1", "(0 0 0)",
        "    inlet { type fixedValue; value uniform " + vectorText(velocity) + "; }\n"
            + outlet + "    voxelWalls { type noSlip; }\n");
    writeField(
        folder / "0/p_rgh", "1 -1 -2", "0",
        "    inlet { type zeroGradient; }\n    outlet { type fixedValue; value uniform "
        "0; }\n    voxelWalls { type zeroGradient; }\n");
    std::string conditions = std::string("    inlet { type fixedValue; value uniform ")
        + (flood.injectsWater ? "1" : "0") + "; }\n" + outlet;
    for (const auto& wall : walls)
    {
        const auto own = flood.mineralAngles.find(wall.first);
        conditions += "    " + wall.second + " { type phaseFieldContactAngle; theta0 "
            + exact(own == flood.mineralAngles.end() ? flood.angle : own->second)
            + "; }\n";
    }
    writeField(folder / "0/alpha", "0 0 0", "0", conditions);
}

} // namespace

void writeFloodCase(
    const fileName& folder, const preparedImage& scan, const imageOptions& options,
    const floodOptions& given, const bool overwrite)
{
    const poreImage& image = scan.image;
    const direction axis = given.axis >= 0 ? given.axis
        : scan.plugAxis >= 0               ? scan.plugAxis
                                           : firstOpenAxis(scan.found.percolates);
    if (image.isFlat(axis) || !scan.found.percolates[axis])
    {
        refuse(
            image.file,
            std::string("has no path from the inlet to the outlet along ")
                + vector::componentNames[axis]
                + ". Give another -direction, or check -poreValue.");
    }
    floodOptions flood(given);
    for (const auto& mineral : given.mineralAngles)
    {
        image.labels.require(mineral.first, image.file, "-mineralAngles");

        // A solid with one label has one wall patch, which takes that label's angle.
        flood.angle = image.labels.index.values.empty() ? mineral.second : flood.angle;
    }

    // A meniscus that bulges out of a pore must not reach the end of its reservoir, so
    // a reservoir is as deep as the critical throat is wide. The lower bound leaves
    // room for the diffuse interface, and the upper one limits the cells that are
    // added.
    const label minLayers = 3 * interfaceVoxels, maxLayers = 12 * interfaceVoxels;
    const label layers =
        max(minLayers,
            label(std::ceil(min(checkedThroat(image, axis), scalar(maxLayers)))));
    const poreImage::phase water = poreImage::fluid1, oil = poreImage::fluid2;
    const poreImage whole(withReservoirs(
        image, axis, layers, flood.injectsWater ? water : oil,
        flood.injectsWater ? oil : water, !options.rule.fluid1Values.empty()));
    checkMeshSize(whole);
    checkMemory(
        image.file, "a flood of its mesh", bytesOfPoreFlow * double(whole.nPores()),
        "Use -crop or -coarsen.");

    if (isPoreSized(image.voxelSize))
    {
        doubtSurfaceTension(image.file, flood.sigma);
        doubtViscosities(image.file, flood.mu1, flood.mu2);
    }

    const scalar section = voxelCount(image.voxels.dims) / image.voxels.dims[axis];
    const scalar porosity =
        (scalar(whole.nPores()) - 2 * layers * section) / voxelCount(image.voxels.dims);
    const scalar injected = flood.injectsWater ? flood.mu1 : flood.mu2;
    const scalar inletArea = section * image.voxelSize
        * (options.depth > 0 ? options.depth : image.voxelSize);
    const scalar speed = flood.rate > 0
        ? flood.rate / inletArea
        : flood.capillaryNumber * flood.sigma / injected;
    const scalar poreTime =
        porosity * image.voxels.dims[axis] * image.voxelSize / speed;

    // The mobility follows "Choosing xi and the mobility" in docs/displacement.md. In a
    // slow flow it is a hundredth of sigma over the mean viscosity, which is 0.02 over
    // their sum. In a fast flow it must keep up with the interface, which moves through
    // the throats at several times the mean speed in the pores.
    const scalar capillaryFactor = 0.02, advectiveFactor = 3;
    const scalar mobility =
        max(capillaryFactor * flood.sigma / (flood.mu1 + flood.mu2),
            advectiveFactor * speed / porosity);

    // The old case goes only when the new one is safely on the disk.
    const fileName draft(folder / ".polyMesh");
    const std::map<label, word> walls(writeFloodMesh(whole, axis, layers, draft));
    if (overwrite)
    {
        clearCase(folder);
    }
    caseDictionaries texts(
        floodDictionaries(flood, whole, flood.poreVolumes * poreTime, mobility));
    if (options.depth > 0)
    {
        texts["constant/transportProperties"] +=
            depthEntry(options.depth) + "depthAngle      " + exact(flood.angle) + ";\n";
    }
    writeDictionaries(folder, texts);
    publishFolder(draft, folder / "constant/polyMesh");
    writeFields(folder, flood, speed * tensor::I.row(axis), walls);
    markForParaView(folder);
    scan.picture.write(folder);
    placeFluids(folder, whole, true);

    Info << (flood.injectsWater ? "Water" : "Oil") << " enters along "
         << vector::componentNames[axis] << " at " << speed << " m/s, or "
         << speed * inletArea << " m^3/s: a capillary number of "
         << injected * speed / flood.sigma << nl << "One pore volume takes " << poreTime
         << " s" << nl << "Wrote " << std::to_string(whole.nPores()).c_str()
         << " cells to " << folder.c_str() << ". Next: allenCahnFoam." << nl << endl;
}

} // namespace twoScale
} // namespace Foam
