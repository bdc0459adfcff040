// SPDX-License-Identifier: GPL-3.0-or-later

#include "sphereCover.H"
#include "parallel.H"
#include "vectorised.H"
#include "voxelStep.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A sphere covers the voxels that are nearer to its centre than its radius.
struct sphere
{
    //- The centre's place in the whole image
    voxelPlace centre;
    int squaredRadius;
};

//- Spheres by their stage
using sphereList = std::vector<std::vector<sphere>>;

int wholeRoot(const int square)
{
    return int(std::sqrt(double(square)));
}

//- Says which spheres lie within a neighbour's. Most do, and need not be drawn.
class nesting
{
    const bool flat_;

    //- The results so far, by squared radius: in an array for the usual sizes, which is
    //  faster, and in a map for the rest, which saves memory
    static const int nTabulated = 1 << 16;
    std::vector<std::array<int, 3>> known_;
    std::map<int, std::array<int, 3>> knownLarge_;

    std::array<int, 3> measure(const int square) const
    {
        std::array<int, 3> furthest{};
        for (int x = wholeRoot(square - 1); x >= 0; --x)
        {
            const int rest = square - 1 - x * x;
            for (int y = flat_ ? wholeRoot(rest) : 0; y <= wholeRoot(rest); ++y)
            {
                const int z = flat_ ? 0 : wholeRoot(rest - y * y);
                const int face = (x + 1) * (x + 1) + y * y + z * z;
                furthest[0] = std::max(furthest[0], face);
                furthest[1] = std::max(furthest[1], face + 2 * y + 1);
                furthest[2] = std::max(furthest[2], face + 2 * (y + z) + 2);
            }
        }
        return furthest;
    }

public:
    explicit nesting(const bool flat) : flat_(flat), known_(nTabulated) {}

    //- The largest squared distance of a sphere's voxels from a neighbour of its
    //  centre: across a face, an edge and a corner
    const std::array<int, 3>& reach(const int square)
    {
        std::array<int, 3>& entry =
            square < int(known_.size()) ? known_[square] : knownLarge_[square];
        return entry[0] > 0 ? entry : entry = measure(square);
    }
};

//- List the spheres that must be drawn: those that cover more than their own voxel, and
//  do not lie within a neighbour's that fills no later
twoScaleVectorised void listSpheres(
    const voxelNumbering& pores, const fillStage* stage, const int* squaredRadius,
    const double swelling, const int closedAxis, sphereList& spheres)
{
    const imageSlab& s = pores.slab();
    const std::vector<voxelStep> neighbours = stepsIn(s);
    nesting nested(s.isFlat());
    const auto squareOf = [&](const int i)
    { return int(std::min(std::ceil(swelling * squaredRadius[i] - 1e-6), 1e9)); };
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            const int square = squareOf(i);
            if (square == 1 || stage[i] == neverFilled)
            {
                return;
            }
            const std::array<int, 3>& reach = nested.reach(square);
            for (const voxelStep& next : neighbours)
            {
                const int j = pores[at + next.step];
                if (squaredRadius[j] > squaredRadius[i] && stage[j] <= stage[i]
                    && squareOf(j) > reach[next.contact]
                    && !next.leaves(s, place, closedAxis))
                {
                    return;
                }
            }
            spheres[stage[i]].push_back(
                {{{place[0], place[1], s.global(place, 2)}}, square});
        });
}

//- Give the other ranks the spheres that reach into their layers
void shareSpheres(const imageSlab& s, sphereList& spheres)
{
    List<DynamicList<label>> outgoing(nRanks());
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        for (const sphere& ball : spheres[stage])
        {
            const int z = ball.centre[2];
            const int radius = wholeRoot(ball.squaredRadius - 1);
            if (z - radius >= s.firstLayer && z + radius < s.firstLayer + s.nLayers)
            {
                continue;
            }
            forAll(outgoing, rank)
            {
                const auto ahead = [&](const int gap) {
                    return gap >= 0 ? gap : s.periodic ? gap + s.size[2] : radius + 1;
                };
                if (rank != myRank()
                    && std::min(
                           ahead(s.firstLayerOf(rank) - z),
                           ahead(z + 1 - s.firstLayerOf(rank + 1)))
                        <= radius)
                {
                    outgoing[rank].append(
                        {stage, ball.centre[0], ball.centre[1], z, ball.squaredRadius});
                }
            }
        }
    }
    for (const List<label>& got : allToAll(outgoing))
    {
        for (label i = 0; i < got.size(); i += 5)
        {
            spheres[got[i]].push_back(
                {{{int(got[i + 1]), int(got[i + 2]), int(got[i + 3])}},
                 int(got[i + 4])});
        }
    }
}

//- Draws spheres row by row, on a mask of the voxels that none has covered yet
class painter
{
    const voxelNumbering& pores_;
    const imageSlab& s_;
    voxelMask bare_;
    fillStage* cover_;
    std::array<bool, 3> wraps_;

    void
    drawRun(const voxelAddress begin, const voxelAddress end, const fillStage stage)
    {
        bare_.forEachBetween(
            begin, end,
            [&](const voxelAddress at)
            {
                bare_.set(at, false);
                fillStage& cover = cover_[pores_.from(at)];
                cover = std::min(cover, stage);
            });
    }

    void
    drawRow(const voxelAddress row, const int x, const int half, const fillStage stage)
    {
        const int width = s_.size[0];
        drawRun(
            row + std::max(x - half, 0), row + std::min(x + half + 1, width), stage);
        if (wraps_[0] && x - half < 0)
        {
            drawRun(row + std::max(x - half + width, 0), row + width, stage);
        }
        if (wraps_[0] && x + half >= width)
        {
            drawRun(row, row + std::min(x + half + 1 - width, width), stage);
        }
    }

    //- Call the visitor with each coordinate that is within a squared distance of a
    //  centre's, and with the part of that square that is left for the other axes
    template<class Visitor>
    void forEachAlong(
        const int axis, const int centre, const int square, const Visitor& visit) const
    {
        const int size = s_.size[axis];
        const int half = wholeRoot(square);
        const int back = std::min(half, wraps_[axis] ? size / 2 : centre);
        const int ahead = std::min(half, wraps_[axis] ? size / 2 : size - 1 - centre);
        for (int step = -back; step <= ahead; ++step)
        {
            const int to = centre + step;
            visit(
                to < 0           ? to + size
                    : to >= size ? to - size
                                 : to,
                square - step * step);
        }
    }

public:
    painter(const voxelNumbering& pores, const int closedAxis, fillStage* cover)
        : pores_(pores),
          s_(pores.slab()),
          bare_(pores.mask().withoutGhosts()),
          cover_(cover)
    {
        for (int axis = 0; axis < 3; ++axis)
        {
            wraps_[axis] = s_.periodic && axis != closedAxis;
        }
    }

    void draw(const sphere& ball, const fillStage stage)
    {
        forEachAlong(
            2, ball.centre[2], ball.squaredRadius - 1,
            [&](const int layer, const int inLayer)
            {
                const int z = layer - s_.firstLayer;
                if (z < 0 || z >= s_.nLayers)
                {
                    return;
                }
                forEachAlong(
                    1, ball.centre[1], inLayer,
                    [&](const int y, const int inRow) {
                        drawRow(
                            s_.address(0, y, z), ball.centre[0], wholeRoot(inRow),
                            stage);
                    });
            });
    }
};

twoScaleVectorised void drawAll(const sphereList& spheres, painter& canvas)
{
    for (int stage = 0; stage < nFillStages; ++stage)
    {
        for (const sphere& ball : spheres[stage])
        {
            canvas.draw(ball, fillStage(stage));
        }
    }
}

} // namespace

largeArray<fillStage> coverBySpheres(
    const voxelNumbering& pores, const largeArray<fillStage>& stage,
    const largeArray<int>& squaredRadius, const double swelling, const int closedAxis)
{
    sphereList spheres(nFillStages);
    listSpheres(
        pores, stage.data(), squaredRadius.data(), swelling, closedAxis, spheres);
    if (nRanks() > 1)
    {
        shareSpheres(pores.slab(), spheres);
    }

    // A sphere of one voxel is not listed, so each voxel starts at its own stage.
    largeArray<fillStage> cover(pores.size());
    std::copy(stage.begin(), stage.end(), cover.begin());
    painter canvas(pores, closedAxis, cover.data());
    drawAll(spheres, canvas);
    return cover;
}

} // namespace twoScale
} // namespace Foam
