// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageCase.H"
#include "atomicFile.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"
#include "OSspecific.H"

#include <fstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The bytes that all the bit masks of a solve take for each voxel of the slab, solid
//  or not. They allow for sixteen masks.
const double bytesPerAddress = 2;

//- An allowance for the memory that a process needs before it holds an image: that of
//  the libraries, MPI and PETSc
const double bytesOfProcess = 1e8;

imageSlab wholeImage(const dictionary& properties)
{
    checkKeywords(
        properties,
        {"formatVersion", "dims", "voxelSize", "boundary", "totalPorosity", "labels",
         "unresolved", "sampleShare", "measuredPorosity"});
    if (readCount(properties, "formatVersion", 1) != 1)
    {
        refuse(
            properties, "formatVersion",
            "is that of a later release. Use that release.");
    }
    const vector dims = readVector(properties, "dims", dimless);
    if (cmptMin(dims) < 1 || cmptMax(dims) > 1e7
        || std::count(dims.begin(), dims.end(), 1) > 1)
    {
        refuse(properties, "dims", "is no image's size. Run voxelToFoam again.");
    }
    return {
        labelVector(label(dims.x()), label(dims.y()), label(dims.z())),
        readChoice(properties, "boundary", {"periodic", "mirror"}) == "periodic"};
}

//- Call the visitor with the number and the bytes of each of a slab's layers
template<class Visitor>
void forEachStoredLayer(
    const fileName& file, const imageSlab& slab, const std::uint8_t largest,
    const Visitor& visit)
{
    if (double(fileSize(file)) != slab.nVoxels())
    {
        refuse(
            file,
            "is missing, or does not hold a byte for each of the " + dimsText(slab.dims)
                + " voxels. Run voxelToFoam again.");
    }
    std::vector<std::uint8_t> layer(std::size_t(slab.size[0]) * slab.size[1]);
    const auto length = std::streamsize(layer.size());
    std::ifstream stream(file, std::ios::binary);
    stream.seekg(length * slab.firstLayer);
    for (int z = 0; z < slab.nLayers; ++z)
    {
        stream.read(reinterpret_cast<char*>(layer.data()), length);
        if (!stream || *std::max_element(layer.begin(), layer.end()) > largest)
        {
            refuse(
                file,
                "cannot be read, or holds values above " + std::to_string(largest)
                    + ". Check its permissions, or run voxelToFoam again.");
        }
        visit(z, layer);
    }
}

} // namespace

imageCase::imageCase(const fileName& caseFolder)
    : folder_(caseFolder / "constant/image"),
      properties_(readDictionary(folder_ / "imageProperties", "the image's size")),
      slab_(wholeImage(properties_)),
      voxelSize(readPositive(properties_, "voxelSize", dimLength)),
      floorAndLid(caseFolder, slab_.isFlat())
{
    distributeLayers();
    checkMemoryFor(0);
    pores = read("solid.raw", 0);
    nPores = sumOverRanks(pores.count());
    if (nPores == 0)
    {
        refuse(folder_ / "solid.raw", "has no pore space. Run voxelToFoam again.");
    }
    poreVolume = nPores;
    sampleShare = readPositive(properties_, "sampleShare", dimless, 1);
    properties_.readIfPresent("labels", labels);
    if (properties_.found("unresolved"))
    {
        readUnresolved(readBlock(properties_, "unresolved", "label 2;"));
    }

    if (properties_.found("measuredPorosity"))
    {
        const double measured = readFraction(properties_, "measuredPorosity")
            * sampleShare * slab_.nVoxels();
        unseenVolume = std::max(measured - poreVolume, 0.0);
        poreVolume = std::max(poreVolume, measured);
    }
}

void imageCase::readUnresolved(const dictionary& dict)
{
    checkKeywords(dict, {"label", "porosity", "permeability"});
    const label place = labels.find(label(readNumber(dict, "label", dimless)));
    if (place < 0)
    {
        refuse(
            dict, "label", "is none of the image's 'labels'. Run voxelToFoam again.");
    }
    unresolved = readLabel(place);
    unresolvedPermeability = readPositive(dict, "permeability", dimArea);
    unresolvedPorosity = readFraction(dict, "porosity");
    poreVolume += unresolvedPorosity * sumOverRanks(unresolved.count());
}

voxelMask imageCase::readLabel(const label place) const
{
    // One kind of solid needs no file.
    return labels.size() == 1 && !properties_.found("unresolved")
        ? read("solid.raw", 1)
        : read("labels.raw", std::uint8_t(place + 1), std::uint8_t(labels.size()));
}

void imageCase::distributeLayers()
{
    const int nLayers = slab_.size[2];
    if (nRanks() > nLayers)
    {
        refuse(
            folder_,
            "has " + std::to_string(nLayers) + " layers to share out among "
                + std::to_string(nRanks()) + " ranks. Use fewer ranks.");
    }
    if (nRanks() == 1)
    {
        return;
    }
    // Each rank counts the pore voxels of an even share.
    slab_.distribute(std::vector<double>(nLayers, 1));
    scalarField counts(nLayers, 0);
    forEachStoredLayer(
        folder_ / "solid.raw", slab_, 1,
        [&](const int z, const std::vector<std::uint8_t>& layer) {
            counts[slab_.firstLayer + z] =
                scalar(std::count(layer.begin(), layer.end(), 0));
        });
    sumEntriesOverRanks(counts);
    slab_.distribute({counts.begin(), counts.end()});
}

voxelMask imageCase::read(
    const word& name, const std::uint8_t value, const std::uint8_t largest) const
{
    voxelMask mask(slab_);
    forEachStoredLayer(
        folder_ / name, slab_, largest,
        [&](const int z, const std::vector<std::uint8_t>& layer)
        { mask.setLayer(z, layer.data(), value); });
    return mask;
}

void imageCase::checkMemoryFor(const double bytesPerPore) const
{
    // This leaves room in 32 bits for the ghosts.
    const double mostPores = 2.1e9, count = pores.count() + unresolved.count();
    checkCount(folder_, "pore voxels", count, mostPores);
    checkMemory(
        folder_,
        nPores > 0 ? asText(nPores, 3) + " pore voxels"
                   : dimsText(slab_.dims) + " voxels",
        bytesOfProcess + bytesPerAddress * double(slab_.stride[2]) * (slab_.nLayers + 3)
            + bytesPerPore * count,
        "Make the image smaller with -crop or -coarsen, solve fewer -directions, or "
        "use "
        "more machines with -parallel.");
}

voxelGrid<std::uint8_t> imageCase::readGrid(const word& name) const
{
    voxelGrid<std::uint8_t> grid(
        isFile(folder_ / name, false) ? slab_.dims : labelVector(Zero));
    std::ifstream(folder_ / name, std::ios::binary)
        .read(
            reinterpret_cast<char*>(grid.values.data()),
            std::streamsize(grid.values.size()));
    return grid;
}

void imageCase::makeSolid(const voxelMask& voxels)
{
    for (const word name : {"solid.raw", "fluid1.raw", "labels.raw"})
    {
        std::fstream file(
            folder_ / name, std::ios::binary | std::ios::in | std::ios::out);
        std::string layer(std::size_t(slab_.size[0]) * slab_.size[1], ' ');
        const auto length = std::streamsize(layer.size());
        for (int z = 0; z < slab_.nLayers && file.is_open(); ++z)
        {
            bool changes = false;
            voxels.forEachInLayer(
                z,
                [&](const voxelPlace& at, voxelAddress)
                {
                    if (!changes)
                    {
                        file.seekg(z * length).read(&layer[0], length);
                    }
                    changes = true;
                    layer[std::size_t(at[1]) * slab_.size[0] + at[0]] =
                        char(name == "solid.raw");
                });
            if (changes && !file.seekp(z * length).write(layer.data(), length).flush())
            {
                refuse(folder_ / name, "cannot be written. Free some disk space.");
            }
        }
    }
    pores = pores.without(voxels);
}

bool imageCase::holdsFluids() const
{
    return isFile(folder_ / "fluid1.raw", false);
}

voxelMask imageCase::readFluid1() const
{
    return read("fluid1.raw", 1).within(pores);
}

void imageCase::writeFluid1(const voxelMask& fluid1) const
{
    const std::size_t width = slab_.size[0];
    std::vector<std::vector<std::string>> layers(1);
    for (int z = 0; z < slab_.nLayers; ++z)
    {
        std::string bytes(width * slab_.size[1], '\0');
        fluid1.forEachInLayer(
            z,
            [&](const voxelPlace& at, voxelAddress)
            { bytes[at[1] * width + at[0]] = 1; });
        layers[0].push_back(std::move(bytes));
    }
    writeInRankOrder(folder_ / "fluid1.raw", layers);
}

} // namespace twoScale
} // namespace Foam
