// SPDX-License-Identifier: GPL-3.0-or-later

#include "wallDistance.H"
#include "parallel.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Beyond this a distance counts as infinite. Two such squares still fit an int.
const int furthest = 32767;

//- A plane of squared distances, with zero in the solid. The transform is
//  separable, so each axis is dealt with once, plane by plane.
class distancePlane
{
    //- This many columns are searched together, in vector registers. Wider chunks would
    //  search on for longer than most of their columns need.
    static const int chunk = 16;
    const int width_, height_;

    //- A row's length, in whole chunks
    const std::size_t pitch_;
    std::vector<int> values_, shortened_;

public:
    distancePlane(const int width, const int height)
        : width_(width),
          height_(height),
          pitch_((width + chunk - 1) / chunk * chunk),
          values_(pitch_ * height),
          shortened_(pitch_)
    {
    }

    int* row(const int i) { return &values_[i * pitch_]; }
    void clear() { std::fill(values_.begin(), values_.end(), 0); }

    //- Turn a row that is non-zero in the pores into the squared distances along it
    void measureRow(const int i, const bool wraps)
    {
        int* value = row(i);
        for (const int step : {1, -1})
        {
            const int first = step > 0 ? 0 : width_ - 1;
            int run = 0;
            while (wraps && run < width_ && value[width_ - 1 - first - step * run] != 0)
            {
                ++run;
            }
            run = wraps && run < width_ ? run : furthest;
            for (int k = 0, x = first; k < width_; ++k, x += step)
            {
                run = value[x] == 0 ? 0 : std::min(run + 1, furthest);
                value[x] =
                    step > 0 ? run : std::min(value[x], run) * std::min(value[x], run);
            }
        }
    }

    //- One row's squared distances when the other rows count too. The search ends where
    //  the rows are further away than the walls that it has found.
    const int* shortened(const int i, const bool wraps)
    {
        const int reach = std::min(wraps ? height_ / 2 : height_ - 1, furthest);
        for (std::size_t first = 0; first < pitch_; first += chunk)
        {
            int best[chunk];
            std::copy_n(row(i) + first, chunk, best);
            for (int k = 1; k <= reach; ++k)
            {
                int longest = 0;
                for (const int value : best)
                {
                    longest = std::max(longest, value);
                }
                if (longest <= k * k)
                {
                    break;
                }
                const int below = i >= k ? i - k : wraps ? i - k + height_ : i;
                const int above = i + k < height_ ? i + k : wraps ? i + k - height_ : i;
                const int* low = row(below) + first;
                const int* high = row(above) + first;
                for (int x = 0; x < chunk; ++x)
                {
                    best[x] = std::min(best[x], std::min(low[x], high[x]) + k * k);
                }
            }
            std::copy_n(best, chunk, &shortened_[first]);
        }
        return shortened_.data();
    }
};

//- Call the visitor with the x and the number of each member of a row
template<class Visitor>
void forEachInRow(
    const voxelNumbering& set, const int y, const int z, const Visitor& visit)
{
    const voxelAddress row = set.slab().address(0, y, z);
    int number = set.from(row);
    set.mask().forEachBetween(
        row, row + set.slab().size[0],
        [&](const voxelAddress at) { visit(int(at - row), number++); });
}

//- Find the squared distances within each layer of constant z
twoScaleVectorised void measureLayers(const voxelNumbering& nearby, int* squared)
{
    const imageSlab& s = nearby.slab();
    distancePlane layer(s.size[0], s.size[1]);
    for (int z = 0; z < s.nLayers; ++z)
    {
        layer.clear();
        for (int y = 0; y < s.size[1]; ++y)
        {
            int* row = layer.row(y);
            forEachInRow(nearby, y, z, [&](const int x, int) { row[x] = 1; });
            layer.measureRow(y, s.periodic);
        }
        for (int y = 0; y < s.size[1]; ++y)
        {
            const int* row = layer.shortened(y, s.periodic);
            forEachInRow(
                nearby, y, z, [&](const int x, const int i) { squared[i] = row[x]; });
        }
    }
}

//- Complete the transform along z, for this rank's own layers
twoScaleVectorised void joinLayers(
    const voxelNumbering& nearby, const int* inLayers, const voxelNumbering& pores,
    int* squared)
{
    const imageSlab& wide = nearby.slab();
    const imageSlab& own = pores.slab();
    const bool wraps = wide.periodic && wide.nLayers == wide.size[2];
    distancePlane section(wide.size[0], wide.nLayers);
    for (int y = 0; y < wide.size[1]; ++y)
    {
        section.clear();
        for (int z = 0; z < wide.nLayers; ++z)
        {
            int* row = section.row(z);
            forEachInRow(
                nearby, y, z, [&](const int x, const int i) { row[x] = inLayers[i]; });
        }
        for (int z = 0; z < own.nLayers; ++z)
        {
            const int* row =
                section.shortened(z + own.firstLayer - wide.firstLayer, wraps);
            forEachInRow(
                pores, y, z, [&](const int x, const int i) { squared[i] = row[x]; });
        }
    }
}

} // namespace

wallDistance::wallDistance(const voxelNumbering& pores)
    : window_(pores.slab()),
      squared(pores.size())
{
    // A wall on another rank counts only as far as the margin of layers reaches, so the
    // margin doubles until it holds every distance. A wider first margin would cost
    // memory, and a narrower one more repeats.
    const int firstMargin = 16;
    const imageSlab& slab = pores.slab();
    const voxelMask own(pores.mask().withoutGhosts());
    for (int margin = firstMargin;; margin *= 2)
    {
        window_ = slab.widened(margin);
        nearby_ = voxelNumbering(own.gathered(window_));
        largeArray<int> inLayers(nearby_.size());
        measureLayers(nearby_, inLayers.data());
        joinLayers(nearby_, inLayers.data(), pores, squared.data());

        bool reachesOut = false;
        for (int z = 0; window_.nLayers < slab.size[2] && z < slab.nLayers; ++z)
        {
            const double room = margin - 2 + std::min(z, slab.nLayers - 1 - z);
            reachesOut =
                reachesOut
                || std::any_of(
                    &squared[pores.layerStart(z)], &squared[pores.layerStart(z + 1)],
                    [&](const int value) { return value > room * room; });
        }
        if (!onAnyRank(reachesOut))
        {
            break;
        }
    }
    pores.fill(squared.data());
}

} // namespace twoScale
} // namespace Foam
