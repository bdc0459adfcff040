// SPDX-License-Identifier: GPL-3.0-or-later

#include "sampleResolution.H"
#include "atomicFile.H"
#include "fluidDisplacement.H"
#include "input.H"
#include "meshVoxels.H"
#include "parallel.H"
#include "resultFile.H"

namespace Foam
{
namespace twoScale
{

namespace
{

// The narrowest critical throat [voxels] and the smallest image [pore lengths] that are
// trusted. docs/validation.md has the errors from which these limits were set.
const scalar leastThroatWidth = 4.5;
const scalar leastSizeInPores = 20;

//- The walls of a mesh that a line along each axis enters, for each length of the pores
vector wallsOfMesh(const periodicCell& cell)
{
    vector seen(Zero);
    for (const label patchi : cell.graph().wallPatches())
    {
        seen += sum(cmptMag(cell.mesh().boundaryMesh()[patchi].faceAreas()));
    }
    return sumOverRanks(seen) / (2 * cell.poreVolume());
}

} // namespace

sampleResolution::sampleResolution(
    const poreSample& sample, const direction otherwise,
    const fluidDisplacement* displacement)
    : axis(otherwise),
      voxelSize(sample.voxelSize),
      mesh(sample.mesh && sample.mesh->cells),
      lattice(
          sample.mesh ? !sample.mesh->cell().periods().empty()
                  && sample.mesh->cell().mirrored() == Vector<bool>(false, false, false)
                      : sample.pores->slab().periodic)
{
    // The voxels of a slanted cell are not one period of it.
    const vector ofMesh = mesh ? wallsOfMesh(sample.mesh->cell()) : vector::zero;
    const serialScope alone(sample.mesh != nullptr);
    const imageSlab& slab = sample.pores->slab();
    int inlet = 2 * slab.storageAxis(axis);
    if (displacement != nullptr && displacement->plan().inlet >= 0)
    {
        inlet = displacement->plan().inlet;
        axis = slab.caseAxis(inlet / 2);
        model = displacement->plan().model;
        bulk = displacement->plan().bulk;
        doubt = displacement->doubt();
        residualRange = displacement->residualRange();
        inletLayer = displacement->plan().inletLayer * voxelSize;
    }
    const voxelNumbering pores(voxelNumbering::withGhosts(*sample.pores));
    const poreNetwork* network =
        displacement != nullptr ? displacement->network() : nullptr;
    throatWidth = 2
        * (network != nullptr ? network->criticalRadius
                              : criticalRadius(pores, inscribedSpheres(pores), inlet));

    // Each straight passage through a pore begins at a voxel with solid before it.
    const vector passages(sample.passages());
    int shortest = slab.size[0];
    for (int along = 0; along < 3; ++along)
    {
        if (slab.extendsAlong(along))
        {
            const double onSide = slab.periodic
                ? 0
                : sumOverRanks(sample.pores->onSide(along, 0).count());
            wallsPerLength[slab.caseAxis(along)] =
                (passages[along] - onSide) / max(sample.nPores - onSide, 1.0);
            shortest = std::min(shortest, slab.size[along]);
        }
    }
    wallsPerLength = mesh ? ofMesh * voxelSize : wallsPerLength;
    poreLength = slab.dimension() * sample.nPores / cmptSum(passages);
    sizeInPores = shortest / poreLength;
}

bool sampleResolution::isResolved() const
{
    return throatWidth >= leastThroatWidth;
}

bool sampleResolution::isLargeEnough() const
{
    return lattice || sizeInPores >= leastSizeInPores;
}

std::vector<std::string> sampleResolution::warnings() const
{
    std::vector<std::string> texts;
    if (!isResolved() && mesh)
    {
        texts.push_back(
            "the resolution is too coarse. A critical throat of less than "
            + asText(leastThroatWidth)
            + " cells is hardly wider than the interface, and the wetting fluid loses "
              "its corners early. Use a finer mesh, such as by more -cells.");
    }
    else if (!isResolved())
    {
        texts.push_back(
            "the resolution is too coarse. Below a critical throat of "
            + asText(leastThroatWidth)
            + " voxels the permeability can be off by 5 % and more, and the wetting "
              "fluid "
              "loses its corners early. Use a finer scan, or less -coarsen; -refine "
              "does not help.");
    }
    if (!isLargeEnough())
    {
        texts.push_back(
            std::string("the ") + (mesh ? "mesh" : "image")
            + " is too small to stand for its material. Below "
            + asText(leastSizeInPores)
            + " pores across, another piece of the same material can differ by 30 % "
              "and "
              "more in permeability. Use a larger "
            + (mesh ? "piece" : "scan")
            + ", or compare several pieces and directions.");
    }
    return texts;
}

void sampleResolution::print() const
{
    const char* const unit = mesh ? " cells" : " voxels";
    Info << "The critical throat along " << vector::componentNames[axis] << " is "
         << asText(throatWidth, 3).c_str() << unit << " wide ("
         << asText(1e6 * throatWidth * voxelSize, 3).c_str() << " um)." << nl
         << (lattice    ? "The periodic cell is "
                 : mesh ? "The mesh is "
                        : "The image is ")
         << asText(sizeInPores, 3).c_str() << " pores across, at a mean pore length of "
         << asText(poreLength, 3).c_str() << unit << '.' << endl;
    if (inletLayer > 0)
    {
        Info << "The first " << asText(1e6 * inletLayer, 3).c_str()
             << " um at the inlet are flooded, and the cell problems leave them out."
             << endl;
    }
    for (const std::string& text : warnings())
    {
        warn(text);
    }
    Info
        << (!warnings().empty() ? ""
                : lattice       ? "The curve is that of the cell's endless lattice.\n"
                : mesh          ? "The size is sufficient.\n"
                                : "The resolution and the size are sufficient.\n")
        << endl;
}

void sampleResolution::write(const fileName& file) const
{
    const jsonMembers all{
        {"direction", json(std::string(vector::componentNames[axis]))},
        {"voxelSize", json(voxelSize)},
        {"throatWidth", json(throatWidth)},
        {"poreLength", json(poreLength)},
        {"sizeInPores", json(sizeInPores)},
        {"resolved", json(isResolved())},
        {"largeEnough", json(isLargeEnough())},
        {"displacement", json(model)},
        {"doubt", json(doubt)},
        {"bulk", json(bulk)},
        {"mesh", json(mesh)},
        {"lattice", json(lattice)},
        {"residualRange", json(residualRange)},
        {"inletLayer", json(inletLayer)},
        {"wallsPerLength", json(wallsPerLength)},
        {"breakthroughSaturation", json(breakthroughSaturation)},
        {"breakthroughPressure", json(breakthroughPressure)}};
    if (myRank() == 0)
    {
        writeText(file, json(all) + '\n');
    }
}

} // namespace twoScale
} // namespace Foam
