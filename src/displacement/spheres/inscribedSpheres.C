// SPDX-License-Identifier: GPL-3.0-or-later

#include "inscribedSpheres.H"
#include "vectorised.H"
#include "wallDistance.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Above this radius, in voxels, a sphere's best centre is not searched for. Its radius
//  gains a quarter of a voxel instead, which is the search's mean gain in round tubes,
//  and is then within 2 %.
const int largestSearched = 20;
const double meanGain = 0.25;

//- The distance rises at a slope of 1, except where walls on several sides are
//  about as near. Below this slope a voxel counts as on the medial axis.
const float medialSlope = 0.8;

//- Searches for the largest sphere's centre among the 27 points that divide a voxel in
//  thirds. Lengths are in thirds of a voxel.
class centreSearch
{
    //- The 27 points are padded with the centre, to fill whole vector registers.
    static const int nPoints = 32;

    struct offset
    {
        voxelAddress step;
        std::int16_t along[3];
        std::int16_t squared;

        //- The least squared distance that any of the points can have from it
        std::int16_t nearest;
    };

    const voxelMask& pores_;

    //- The voxels round a voxel, the nearest first
    std::vector<offset> offsets_;

    //- For each squared distance in voxels, the first offset that is at least as far
    std::vector<int> firstAtSquare_;

    std::int16_t points_[3][nPoints] = {};

    bool isSolid(voxelPlace place, const offset& to) const
    {
        const imageSlab& s = pores_.slab();
        const voxelPlace size{{s.size[0], s.size[1], s.nLayers}};
        for (int axis = 0; axis < 3; ++axis)
        {
            int& coordinate = place[axis];
            coordinate += to.along[axis] / 3;
            // A mirror image is never nearer than what it shows.
            if (!s.periodic && (coordinate < 0 || coordinate >= size[axis]))
            {
                return false;
            }
            while (coordinate < 0 || coordinate >= size[axis])
            {
                coordinate += coordinate < 0 ? size[axis] : -size[axis];
            }
        }
        return !pores_[s.address(place[0], place[1], place[2])];
    }

public:
    explicit centreSearch(const voxelMask& pores) : pores_(pores)
    {
        const imageSlab& s = pores.slab();
        const int reach = largestSearched + 2;
        const int acrossY = s.isFlat() ? 0 : reach;
        for (int z = -reach; z <= reach; ++z)
        {
            for (int y = -acrossY; y <= acrossY; ++y)
            {
                for (int x = -reach; x <= reach; ++x)
                {
                    const int square = 9 * (x * x + y * y + z * z);
                    const double gap = std::sqrt(square) - std::sqrt(s.dimension());
                    offsets_.push_back(
                        {x + y * s.stride[1] + z * s.stride[2],
                         {std::int16_t(3 * x), std::int16_t(3 * y),
                          std::int16_t(3 * z)},
                         std::int16_t(square),
                         std::int16_t(gap * gap)});
                }
            }
        }
        std::sort(
            offsets_.begin(), offsets_.end(),
            [](const offset& a, const offset& b) { return a.squared < b.squared; });
        for (std::size_t i = 0; i < offsets_.size(); ++i)
        {
            firstAtSquare_.resize(offsets_[i].squared / 9 + 1, int(i));
        }
        for (int i = 0; i < 27; ++i)
        {
            points_[0][i] = std::int16_t(i % 3 - 1);
            points_[1][i] = std::int16_t(s.isFlat() ? 0 : i / 3 % 3 - 1);
            points_[2][i] = std::int16_t(i / 9 - 1);
        }
    }

    //- The squared radius of the best sphere, from the voxel's own squared distance
    int best(const voxelPlace& place, const int square) const
    {
        const imageSlab& s = pores_.slab();
        const int reach = int(std::sqrt(float(square))) + 2;
        const auto isClear = [&](const int axis, const int size)
        { return place[axis] >= reach && place[axis] + reach < size; };
        const bool inside = isClear(0, s.size[0]) && isClear(2, s.nLayers)
            && (s.isFlat() || isClear(1, s.size[1]));
        const voxelAddress at = s.address(place[0], place[1], place[2]);

        std::int16_t radii[nPoints];
        std::int16_t largest = 32000;
        std::fill_n(radii, nPoints, largest);
        for (const offset* to = &offsets_[firstAtSquare_[square]];
             to->nearest < largest; ++to)
        {
            if (inside ? pores_[at + to->step] : !isSolid(place, *to))
            {
                continue;
            }
            largest = 0;
            for (int i = 0; i < nPoints; ++i)
            {
                const auto x = std::int16_t(to->along[0] - points_[0][i]);
                const auto y = std::int16_t(to->along[1] - points_[1][i]);
                const auto z = std::int16_t(to->along[2] - points_[2][i]);
                radii[i] = std::min(radii[i], std::int16_t(x * x + y * y + z * z));
                largest = std::max(largest, radii[i]);
            }
        }
        return largest;
    }
};

//- Whether a voxel lies on the medial axis, by the gradient of the wall distance
bool isMedial(
    const voxelNumbering& pores, const int* squared, const voxelPlace& place,
    const voxelAddress at)
{
    const auto distance = [&](const int side)
    { return std::sqrt(float(squared[pores.beside(place, at, side)])); };
    float slope = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        const float difference = distance(2 * axis + 1) - distance(2 * axis);
        slope += difference * difference / 4;
    }
    return slope < medialSlope * medialSlope;
}

twoScaleVectorised void
findStages(const voxelNumbering& pores, const wallDistance& distance, fillStage* stage)
{
    const centreSearch search(distance.nearby());
    std::vector<fillStage> ofSquare(9 * (largestSearched + 1) * (largestSearched + 1));
    for (std::size_t square = 1; square < ofSquare.size(); ++square)
    {
        ofSquare[square] = stageOfRadius(std::sqrt(double(square)) / 3);
    }
    const int shift = pores.slab().firstLayer - distance.nearby().slab().firstLayer;
    const int* squared = distance.squared.data();
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            if (squared[i] > largestSearched * largestSearched)
            {
                stage[i] = stageOfRadius(std::sqrt(squared[i]) + meanGain);
            }
            else if (isMedial(pores, squared, place, at))
            {
                stage[i] = ofSquare[search.best(
                    {{place[0], place[1], place[2] + shift}}, squared[i])];
            }
            else
            {
                stage[i] = ofSquare[9 * squared[i]];
            }
        });
}

} // namespace

inscribedSpheres::inscribedSpheres(const voxelNumbering& pores) : stage(pores.size())
{
    wallDistance distance(pores);
    findStages(pores, distance, stage.data());
    pores.fill(stage.data());
    squaredRadius = std::move(distance.squared);
}

} // namespace twoScale
} // namespace Foam
