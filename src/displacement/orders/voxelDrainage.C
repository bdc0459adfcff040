// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelDrainage.H"
#include "floodFill.H"
#include "sphereCover.H"
#include "vectorised.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Spheres swell no further than for this cosine. At its angle of 70 degrees a meniscus
//  has three times the radius of its throat, and leaves the wetting fluid only corners
//  sharper than 40 degrees. Few voxels lie in those.
const double leastCosine = 1.0 / 3;

//- A multiple of the squared wall distance, smoothed so that it also falls along the
//  ridge that leads into a corner
largeArray<int>
heights(const voxelNumbering& pores, const largeArray<int>& squaredDistance)
{
    largeArray<int> height(pores.size());
    pores.forEach(
        [&](const voxelPlace& place, const voxelAddress at, const int i)
        {
            std::int64_t sum = 2 * std::int64_t(squaredDistance[i]);
            for (int side = 0; side < 6; ++side)
            {
                sum += squaredDistance[pores.beside(place, at, side)];
            }
            height[i] =
                int(std::min(sum, std::int64_t(std::numeric_limits<int>::max())));
        });
    pores.fill(height.data());
    return height;
}

//- The curvature at which each pore is first reached; VGREAT if it never is
std::vector<double> reachPores(const poreNetwork& network)
{
    std::vector<double> reached(network.nPores, VGREAT);
    floodFill<int> pending;
    const auto pass = [&](const int throat, const double before, const int pore)
    {
        if (pore >= 0 && reached[pore] > before)
        {
            const crossSection& section = network[throat].section;
            pending.add(
                std::max(before, section.entry(section.cosines.drainage)), pore);
        }
    };
    for (int i = network.nPores; i < network.size(); ++i)
    {
        pass(
            i, 0, network[i].pores[1] == poreNetwork::inlet ? network[i].pores[0] : -1);
    }
    pending.run(
        [&](const double curvature, const int pore)
        {
            if (curvature < reached[pore])
            {
                reached[pore] = curvature;
                for (const int throat : network.throatsOf[pore])
                {
                    pass(throat, curvature, network.beyond(throat, pore));
                }
            }
        });
    return reached;
}

//- The cosine of the drainage angle, averaged over the pores by their volume
double meanCosine(const poreNetwork& network)
{
    double sum = 0, volume = 0;
    for (const poreNetwork::element& element : network.elements)
    {
        sum += element.volume * element.section.cosines.drainage;
        volume += element.volume;
    }
    return sum / volume;
}

//- The level at which each voxel's sphere fills
twoScaleVectorised void findLevels(
    const voxelNumbering& pores, const radiusLevel* own, const watershed& regions,
    const double scale, radiusLevel* level)
{
    const std::vector<double> reached(reachPores(regions.network));
    const sphereEntry entry(
        regions.network, &wallCosines::drainage, pores.slab().dimension());
    pores.forEach(
        [&](const voxelPlace&, voxelAddress, const int i)
        {
            const int pore = regions.poreOf[i];
            level[i] = reached[pore] == VGREAT
                ? neverFilled
                : levelOf(scale / std::max(reached[pore], entry(pore, own[i])));
        });
}

} // namespace

voxelDrainage::voxelDrainage(
    const voxelNumbering& pores, const inscribedSpheres& spheres,
    const watershed& regions, const int inlet)
{
    const double cosine = meanCosine(regions.network);
    scale_ = (pores.slab().dimension() - 1) * cosine;
    largeArray<radiusLevel> level(pores.size());
    findLevels(pores, spheres.level.data(), regions, scale_, level.data());
    pores.fill(level.data());

    // A swollen sphere juts through walls and throats. So it counts only on the
    // way from an inscribed sphere down into the corners.
    const auto cover = [&](const double swelling) {
        return coverBySpheres(pores, level, spheres.squaredRadius, swelling, inlet / 2);
    };
    const largeArray<radiusLevel> inscribed(cover(1));
    largeArray<radiusLevel> swollen;
    largeArray<int> height;
    if (cosine < 1 - 1e-9)
    {
        swollen = cover(1 / sqr(std::max(cosine, leastCosine)));
        height = heights(pores, spheres.squaredRadius);
    }
    order_ = fillOrder(
        pores, inlet,
        floodFrom(pores, inlet, {inscribed.data(), swollen.data(), height.data()}));
}

voxelDrainage::voxelDrainage(
    const voxelNumbering& pores, const inscribedSpheres& spheres)
    : scale_(pores.slab().dimension() - 1)
{
    // Each level fills from the middle of the pores.
    const largeArray<radiusLevel> cover(
        coverBySpheres(pores, spheres.level, spheres.squaredRadius, 1, -1));
    largeArray<arrival> order(pores.size());
    for (int i = 1; i + 1 < pores.size(); ++i)
    {
        order[i] = arrival(cover[i]) << stepBits | spheres.level[i];
    }
    order_ = fillOrder(pores, -1, std::move(order));
}

} // namespace twoScale
} // namespace Foam
