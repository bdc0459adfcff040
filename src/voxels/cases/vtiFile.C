// SPDX-License-Identifier: GPL-3.0-or-later

#include "vtiFile.H"
#include "atomicFile.H"
#include "parallel.H"
#include "text.H"
#include "base64Layer.H"

#include <sstream>
#include <zlib.h>

namespace Foam
{
namespace twoScale
{

namespace
{

std::string inBase64(const void* bytes, const std::size_t length)
{
    std::ostringstream text;
    base64Layer(text).write(static_cast<const char*>(bytes), std::streamsize(length));
    return text.str();
}

//- Zeros fill the last three bytes, so that blocks can be encoded one by one.
std::vector<Bytef> deflated(const std::vector<Bytef>& bytes)
{
    uLongf length = compressBound(bytes.size());
    std::vector<Bytef> packed(length);
    if (compress2(packed.data(), &length, bytes.data(), bytes.size(), Z_BEST_SPEED)
        != Z_OK)
    {
        throw std::bad_alloc();
    }
    packed.resize(length);
    packed.resize((length + 2) / 3 * 3);
    return packed;
}

} // namespace

vtiFile::vtiFile(const imageSlab& slab, const double voxelSize)
    : slab_(slab),
      voxelSize_(voxelSize),
      sections_(1)
{
}

void vtiFile::add(
    const std::string& name, const std::string& type, const int nComponents,
    const std::size_t voxelBytes, const voxelMask& where,
    const std::function<void(voxelAddress, void*)>& put)
{
    const std::size_t width = slab_.size[0];
    std::vector<Bytef> layer(width * slab_.size[1] * voxelBytes);
    std::vector<std::string> blocks;
    DynamicList<std::uint64_t> lengths;
    for (int z = 0; z < slab_.nLayers; ++z)
    {
        std::fill(layer.begin(), layer.end(), 0);
        where.forEachInLayer(
            z,
            [&](const voxelPlace& place, const voxelAddress at)
            { put(at, &layer[(place[1] * width + place[0]) * voxelBytes]); });
        const std::vector<Bytef> packed(deflated(layer));
        blocks.push_back(inBase64(packed.data(), packed.size()));
        lengths.append(packed.size());
    }

    // VTK expects a table before the blocks. It holds their number, their size before
    // compression, the last one's size if that is shorter (else 0), and the compressed
    // size of each.
    const List<std::uint64_t> all(joinOverRanks(lengths));
    List<std::uint64_t> table(
        {std::uint64_t(all.size()), layer.size(), std::uint64_t(0)});
    table.append(all);
    if (myRank() == 0)
    {
        blocks.insert(
            blocks.begin(),
            "<DataArray Name=\"" + name + "\" type=\"" + type
                + "\" NumberOfComponents=\"" + std::to_string(nComponents)
                + "\" format=\"binary\">" + inBase64(table.cdata(), table.byteSize()));
    }
    sections_.push_back(std::move(blocks));
    sections_.emplace_back(myRank() == 0 ? 1 : 0, "</DataArray>\n");
}

void vtiFile::add(const std::string& name, const voxelMask& set)
{
    add(name, "UInt8", 1, 1, set,
        [](voxelAddress, void* value) { *static_cast<Bytef*>(value) = 1; });
}

void vtiFile::add(
    const std::string& name, const int nComponents, const voxelMask& where,
    const std::function<void(voxelAddress, float*)>& put)
{
    add(name, "Float32", nComponents, nComponents * sizeof(float), where,
        [&](const voxelAddress at, void* values)
        { put(at, static_cast<float*>(values)); });
}

void vtiFile::write(const fileName& file)
{
    std::string extent, spacing;
    for (const label size : slab_.dims)
    {
        extent += " 0 " + std::to_string(size);
        spacing += ' ' + asText(voxelSize_, 15);
    }
    sections_.emplace_back();
    if (myRank() == 0)
    {
        sections_.front().push_back(
            std::string("<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\" "
                        "version=\"1.0\" byte_order=\"")
            + (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "Big" : "Little")
            + "Endian\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
              "<ImageData WholeExtent=\""
            + extent.substr(1) + "\" Origin=\"0 0 0\" Spacing=\"" + spacing.substr(1)
            + "\">\n<Piece Extent=\"" + extent.substr(1) + "\">\n<CellData>\n");
        sections_.back().push_back("</CellData>\n</Piece>\n</ImageData>\n</VTKFile>\n");
    }
    writeInRankOrder(file, sections_);
}

} // namespace twoScale
} // namespace Foam
