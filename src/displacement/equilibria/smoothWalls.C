// SPDX-License-Identifier: GPL-3.0-or-later

#include "smoothWalls.H"

#include <cmath>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A wall is followed for this many voxels each way. That spreads a single step to a
//  slope of 6 degrees.
const int reach = 14;

//- It is lost where it rises or falls by more than this in one voxel.
const int steepest = 3;

//- The margin holds all that is followed from a ghost.
const int margin = reach + steepest + 3;

//- The steps of a straight wall scatter about it by a mean square of 1/12. A fit may
//  leave a little more. It takes a parabola only if that explains more than steps
//  could.
const float mostScatter = 0.1F, leastGain = 0.02F;

//- A shorter facet of wall, in voxels, is not fitted.
const int shortestFit = 6;

int marginAlong(const imageSlab& s, const int axis)
{
    return s.extendsAlong(axis) ? margin : 0;
}

//- A coordinate brought into the image, by periodicity or by mirroring
int folded(const imageSlab& s, const int axis, const int coordinate)
{
    const int period = (s.periodic ? 1 : 2) * s.size[axis];
    const int inPeriod = (coordinate % period + period) % period;
    return inPeriod < s.size[axis] ? inPeriod : period - 1 - inPeriod;
}

//- The weighted sums of a least-squares fit to heights h at the places t
struct fitSums
{
    float t[5] = {}, ht[3] = {}, hh = 0;

    void add(const float place, const float height, const int window)
    {
        const float taper = 1 - place * place / float((window + 1) * (window + 1));
        float term = taper * taper;
        hh += term * height * height;
        for (int power = 0; power < 5; ++power, term *= place)
        {
            t[power] += term;
            ht[std::min(power, 2)] += power < 3 ? term * height : 0;
        }
    }
};

} // namespace

smoothWalls::smoothWalls(const voxelMask& pores)
    : padded_(
        labelVector(
            pores.slab().size[0] + 2 * margin,
            pores.slab().size[1] + 2 * marginAlong(pores.slab(), 1),
            pores.slab().nLayers + 2 * margin),
        false),
      pores_(padded_)
{
    const imageSlab& s = pores.slab();
    const imageSlab window(s.window(s.firstLayer - margin, padded_.size[2]));
    const voxelMask near(pores.gathered(window));
    std::vector<int> column(padded_.size[0]);
    for (int x = 0; x < padded_.size[0]; ++x)
    {
        column[x] = folded(s, 0, x - margin);
    }
    std::vector<std::uint8_t> layer(column.size() * padded_.size[1]);
    for (int z = 0; z < padded_.size[2]; ++z)
    {
        const int source =
            s.periodic ? z : folded(s, 2, window.firstLayer + z) - window.firstLayer;
        std::uint8_t* voxel = layer.data();
        for (int y = 0; y < padded_.size[1]; ++y)
        {
            const voxelAddress row =
                window.address(0, folded(s, 1, y - marginAlong(s, 1)), source);
            for (const int x : column)
            {
                *voxel++ = std::uint8_t(near[row + x]);
            }
        }
        pores_.setLayer(z, layer.data(), 1);
    }
}

smoothWalls::fit smoothWalls::along(
    const voxelAddress at, const voxelAddress outwards,
    const voxelAddress sideways) const
{
    // The steps of a straight wall differ by one voxel at most. Any other is a bend.
    int heights[2][reach + 1] = {}, length[2] = {0, 0};
    bool isFlat = true;
    for (int way = 0; way < 2; ++way)
    {
        voxelAddress here = at;
        for (int least = steepest, most = -steepest; length[way] < reach;)
        {
            here += way == 0 ? -sideways : sideways;
            int step = 0;
            for (; !pores_[here] && step >= -steepest; here -= outwards)
            {
                --step;
            }
            for (; pores_[here + outwards] && std::abs(step) <= steepest;
                 here += outwards)
            {
                ++step;
            }
            least = std::min(step, least);
            most = std::max(step, most);
            const int height = heights[way][length[way]] + step;
            if (most - least > 1 || std::abs(step) > steepest
                || std::abs(height) > reach)
            {
                break;
            }
            heights[way][++length[way]] = height;
            isFlat = isFlat && step == 0;
        }
    }

    fit found;
    found.length = length[0] + length[1];
    for (int window = reach; !isFlat && found.length >= shortestFit;
         window = 2 * window / 3)
    {
        const int back = std::min(length[0], window),
                  ahead = std::min(length[1], window);
        found.length = back + ahead;
        fitSums sums;
        for (int t = -back; t <= ahead; ++t)
        {
            sums.add(float(t), float(t < 0 ? heights[0][-t] : heights[1][t]), window);
        }

        // Orthogonal polynomials give the line, and then what a parabola adds to it.
        const float* t = sums.t;
        const float mean = t[1] / t[0], spread = t[2] - mean * t[1];
        found.slope = (sums.ht[1] - mean * sums.ht[0]) / spread;
        found.height = sums.ht[0] / t[0] - found.slope * mean;
        found.scatter =
            (sums.hh - found.height * sums.ht[0] - found.slope * sums.ht[1]) / t[0];
        const float b = (t[3] - mean * t[2]) / spread, a = t[2] / t[0] - b * mean;
        const float norm = t[4] - a * t[2] - b * t[3];
        const float bend = (sums.ht[2] - a * sums.ht[0] - b * sums.ht[1]) / norm;
        if (bend * bend * norm / t[0] > leastGain)
        {
            found.height -= bend * a;
            found.slope -= bend * b;
            found.scatter -= bend * bend * norm / t[0];
        }
        if (found.scatter < mostScatter)
        {
            break;
        }
    }
    return found;
}

voxelAddress smoothWalls::addressOf(const voxelPlace& place) const
{
    return padded_.address(
        place[0] + margin, place[1] + marginAlong(padded_, 1), place[2] + margin);
}

bool smoothWalls::isBeside(const voxelPlace& place) const
{
    const voxelAddress at = addressOf(place);
    bool open = true;
    for (int axis = 0; axis < 3; ++axis)
    {
        const voxelAddress step = padded_.extendsAlong(axis) ? padded_.stride[axis] : 0;
        open = open && pores_[at - step] && pores_[at + step];
    }
    return !open;
}

// The gradient has binomial weights, over two layers of voxels on each side of the
// face.
float smoothWalls::roughFacing(const voxelAddress at, const int side) const
{
    const auto step = [&](const int axis)
    { return padded_.extendsAlong(axis % 3) ? padded_.stride[axis % 3] : 0; };
    const voxelAddress outwards = (side % 2 * 2 - 1) * step(side / 2);
    int slope[3] = {0, 0, 0};
    for (int i = -1; i <= 1; ++i)
    {
        for (int j = -1; j <= 1; ++j)
        {
            const voxelAddress here =
                at + i * step(side / 2 + 1) + j * step(side / 2 + 2);
            const int in = int(pores_[here - outwards]), near = int(pores_[here]);
            const int far = int(pores_[here + outwards]),
                      out = int(pores_[here + 2 * outwards]);
            const int sum = in + 3 * (near + far) + out;
            slope[0] += (2 - i * i) * (2 - j * j) * (in + near - far - out);
            slope[1] += i * (2 - j * j) * sum;
            slope[2] += j * (2 - i * i) * sum;
        }
    }
    return slope[0] <= 0 ? 0
                         : float(slope[0])
            / std::sqrt(float(
                slope[0] * slope[0] + slope[1] * slope[1] + slope[2] * slope[2]));
}

// A face stands for the part of the wall that its normal's component gives, so that the
// faces along all three axes add up to the wall's area.
std::array<wallFacet, 6> smoothWalls::operator()(const voxelPlace& place) const
{
    const voxelAddress at = addressOf(place);
    std::array<wallFacet, 6> facets;
    std::array<bool, 6> fitted{};
    std::array<float, 3> bestNormal{};
    float bestFacing = 0;
    for (int side = 0; side < 6; ++side)
    {
        const int sign = side % 2 * 2 - 1;
        const voxelAddress outwards = sign * padded_.stride[side / 2];
        if (!padded_.extendsAlong(side / 2) || pores_[at + outwards])
        {
            continue;
        }
        std::array<float, 3> normal{};
        float height = 0, weights = 1e-6F, squares = 1;
        fitted[side] = true;
        for (int axis = 0; axis < 3 && fitted[side]; ++axis)
        {
            if (axis != side / 2 && padded_.extendsAlong(axis))
            {
                const fit line = along(at, outwards, padded_.stride[axis]);
                fitted[side] = line.length >= shortestFit;
                height += line.scatter * line.scatter * line.height;
                weights += line.scatter * line.scatter;
                squares += line.slope * line.slope;
                normal[axis] = -line.slope;
            }
        }
        normal[side / 2] = float(sign);
        facets[side].area = 1 / std::sqrt(squares);
        if (fitted[side])
        {
            facets[side].gain =
                std::min(std::max(height / weights, -0.5F), 0.5F) / squares;
            bestNormal = facets[side].area > bestFacing ? normal : bestNormal;
            bestFacing = std::max(facets[side].area, bestFacing);
        }
    }

    // A step's riser is seen edge-on, and takes the normal of the tread beside it.
    for (int side = 0; side < 6; ++side)
    {
        wallFacet& facet = facets[side];
        if (facet.area >= 0 && !fitted[side])
        {
            const float facing =
                float(side % 2 * 2 - 1) * bestNormal[side / 2] * bestFacing;
            facet.area = facing > 0 ? facing : roughFacing(at, side);
        }
        facet.depth = facet.area < 0 ? 0 : facet.area * facet.area / 2 + facet.gain;
    }
    return facets;
}

} // namespace twoScale
} // namespace Foam
