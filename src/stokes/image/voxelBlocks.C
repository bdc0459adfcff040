// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelMultigrid.H"
#include "components.H"
#include "parallel.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The connected parts of one pattern of a cube's voxels: their number, and the part of
//  each voxel. The voxel at (x, y, z) is bit x + 2y + 4z of the pattern.
struct cubeParts
{
    int count = 0;
    std::array<std::uint8_t, 8> partOf{};
};

std::vector<cubeParts> allCubes()
{
    std::vector<cubeParts> cubes(256);
    for (int pattern = 0; pattern < 256; ++pattern)
    {
        const auto has = [=](const int corner) { return (pattern >> corner & 1) != 0; };
        components parts(8);
        for (int corner = 0; corner < 8; ++corner)
        {
            for (const int step : {1, 2, 4})
            {
                if (has(corner) && has(corner | step))
                {
                    parts.join(corner, corner | step);
                }
            }
        }
        const std::vector<int> part = parts.numbered();
        std::vector<int> number(8, -1);
        cubeParts& cube = cubes[pattern];
        for (int corner = 0; corner < 8; ++corner)
        {
            if (has(corner))
            {
                int& known = number[part[corner]];
                known = known < 0 ? cube.count++ : known;
                cube.partOf[corner] = std::uint8_t(known);
            }
        }
    }
    return cubes;
}

//- Group the voxels of the four rows that begin at this y and z
twoScaleVectorised void groupRows(
    const voxelNumbering& nodes, const voxelMask& apart,
    const std::vector<cubeParts>& cubes, const int y, const int z, blockMap& blocks)
{
    const imageSlab& s = nodes.slab();
    voxelAddress start[4];
    int node[4];
    for (int row = 0; row < 4; ++row)
    {
        start[row] = s.address(0, y + row % 2, z + row / 2);
        node[row] = nodes.from(start[row]);
    }

    // The mask is read a word at a time. A row's first word starts two voxels before x
    // = 0.
    for (int base = -2; base < s.size[0]; base += 64)
    {
        const int length = std::min(s.size[0] - base, 64);
        const std::uint64_t inside = (~std::uint64_t(0) >> (64 - length))
            & (base < 0 ? ~std::uint64_t(3) : ~std::uint64_t(0));
        std::uint64_t bits[4], apartBits[4];
        for (int row = 0; row < 4; ++row)
        {
            bits[row] = y + row % 2 < s.size[1] && z + row / 2 < s.nLayers
                ? nodes.mask().words[(start[row] + base) / 64] & inside
                : 0;
            apartBits[row] = bits[row] == 0 || apart.words.empty()
                ? 0
                : bits[row] & apart.words[(start[row] + base) / 64];
        }
        for (std::uint64_t left = bits[0] | bits[1] | bits[2] | bits[3]; left != 0;)
        {
            const int shift = __builtin_ctzll(left) & ~1;
            left &= ~(std::uint64_t(3) << shift);
            unsigned pattern = 0, second = 0;
            for (int row = 0; row < 4; ++row)
            {
                pattern |= (bits[row] >> shift & 3U) << 2 * row;
                second |= (apartBits[row] >> shift & 3U) << 2 * row;
            }
            const cubeParts& cube = cubes[pattern & ~second];
            const cubeParts& rest = cubes[second];
            for (int corner = 0; corner < 8; ++corner)
            {
                // The spare node 0 takes what belongs to no voxel.
                const int present = int(pattern >> corner & 1U);
                blocks.blockOf[present * node[corner / 2]] = blocks.nBlocks
                    + cube.partOf[corner]
                    + int(second >> corner & 1U) * (cube.count + rest.partOf[corner]);
                node[corner / 2] += present;
            }
            for (int part = 0; part < cube.count + rest.count; ++part)
            {
                blocks.places.push_back({{(base + shift) / 2, y / 2, z / 2}});
                if (!apart.words.empty())
                {
                    blocks.second.push_back(part >= cube.count);
                }
            }
            blocks.nBlocks += cube.count + rest.count;
        }
    }
    blocks.blockOf[0] = 0;
}

} // namespace

blockMap
findBlocks(const voxelNumbering& nodes, const int drivenAxis, const voxelMask& apart)
{
    static const std::vector<cubeParts> cubes = allCubes();
    const imageSlab& s = nodes.slab();
    blockMap blocks;
    largeArray<int>& blockOf = blocks.blockOf = largeArray<int>(nodes.size());
    blocks.places.reserve(nodes.size() / 3);
    blocks.places.resize(1);
    if (!apart.words.empty())
    {
        blocks.second.push_back(false);
    }
    for (int z = 0; z < s.nLayers; z += 2)
    {
        for (int y = 0; y < s.size[1]; y += 2)
        {
            groupRows(nodes, apart, cubes, y, z, blocks);
        }
    }
    if (drivenAxis >= 0)
    {
        nodes.mask().forEachOnSide(
            drivenAxis, 1,
            [&](const voxelAddress at)
            { blockOf[nodes[at + s.stride[drivenAxis]]] = blockOf[nodes[at]]; });
    }

    // A ghost in a layer of another rank gets a ghost of that rank's block.
    nodes.fill(blockOf.data());
    const List<std::int64_t> firstBlocks(fromEachRank(halo::firstRow(blocks.nBlocks)));
    for (int end = 0; end < 2; ++end)
    {
        const int rank = s.nextRank(end);
        const int z = end == 0 ? -1 : s.nLayers;
        for (int i = nodes.layerStart(z); i < nodes.layerStart(z + 1); ++i)
        {
            if (rank >= 0 && rank != myRank() && blockOf[i] != 0)
            {
                blockOf[i] = blocks.ghostFor(firstBlocks[rank] + blockOf[i]);
            }
        }
    }
    return blocks;
}

} // namespace twoScale
} // namespace Foam
