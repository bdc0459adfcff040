// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"
#include "heap.H"
#include "networkOrders.H"
#include "parallel.H"
#include "addToRunTimeSelectionTable.H"

namespace Foam
{
namespace twoScale
{

/*
Places the fluids by the rules of a pore network, which docs/model.md lists. It is
quick, and suits a water-wet rock of many pores. A mesh is sampled as voxels for it.

    drainage { model network; inlet none; wetting fluid1; }
*/
class networkModel : public displacementModel
{
    void imbibe(
        const imageSpace& image, const inscribedSpheres& spheres,
        const watershed& regions, const displacementPlan& plan);
    std::string findDoubt(const displacementPlan& plan, bool sampled) const;

public:
    TypeName("network");

    networkModel(const pores& given, const displacementPlan& plan)
        : displacementModel(given.voxels)
    {
        const serialScope alone(space.replicated);
        const imageSpace& image = given.voxels;
        const inscribedSpheres spheres(image.numbering());
        if (plan.inlet < 0)
        {
            drainage = openBySpheres(image, spheres);
            return;
        }
        watershed regions(image.numbering(), spheres, plan.inlet, plan.walls, false);
        releaseHeap();
        drainage = drainByNetwork(image, spheres, regions, plan.inlet, plan.bulk);
        releaseHeap();
        if (plan.initialOil >= 0)
        {
            imbibe(image, spheres, regions, plan);
        }
        network.reset(new poreNetwork(std::move(regions.network)));
        doubt = findDoubt(plan, &given.own != &space);
    }
};

defineTypeNameAndDebug(networkModel, 0);
addToRunTimeSelectionTable(displacementModel, networkModel, plan);

void networkModel::imbibe(
    const imageSpace& image, const inscribedSpheres& spheres, const watershed& regions,
    const displacementPlan& plan)
{
    const double oil = drainage->withCorners(plan.initialOil, plan.corners);
    const bool withinJump = plan.bulk && plan.bulkImbibition && space.dimension() == 3
        && drainage->leavesFront(oil);
    const bool fed =
        !plan.bulkImbibition || (!withinJump && drainage->needsInlet(space, oil));
    imbibition = imbibeByNetwork(
        image, spheres, regions, plan.imbibitionInlet,
        plan.imbibitionInlet != plan.inlet, drainage->invaded(oil),
        drainage->curvature(oil), fed,
        withinJump && space.isPeriodic(0) ? &drainage->sources() : nullptr);
    if (plan.bulkImbibition && fed && space.dimension() == 3)
    {
        imbibition->mergeFront(drainage->leavesFront(oil));
    }
}

std::string
networkModel::findDoubt(const displacementPlan& plan, const bool sampled) const
{
    // A rock has most of its volume in pores that end in a constriction. The rules of
    // the flood were made for angles up to the one with this cosine, at which water
    // leaves even a triangle's corners.
    const double leastInPores = 0.5, leastCosine = 0.5 - 1e-9;

    const poreNetwork& found = *network;
    double volume = 0, constricted = 0, cosine = 0;
    for (int pore = 0; pore < found.nPores; ++pore)
    {
        const std::vector<int>& throats = found.throatsOf[pore];
        const bool hasNeck = std::any_of(
            throats.begin(), throats.end(),
            [&](const int throat) { return found[throat].isNeck; });
        volume += found[pore].volume;
        constricted += hasNeck ? found[pore].volume : 0;
        cosine += found[pore].volume * found[pore].section.cosines.touched;
    }
    const bool imbibes = plan.initialOil >= 0;
    return sampled ? "sees a mesh only as voxels, without its smooth walls"
        : imbibes && constricted < leastInPores * volume
        ? "divides a smooth duct or slit into pores, and can trap " + plan.oil
            + " in them"
        : imbibes && space.dimension() == 2 ? "has only rough rules for a flood in 2-D"
        : imbibes && cosine < leastCosine * volume
        ? "has only rough rules for a flood at more than 60 degrees"
        : "";
}

} // namespace twoScale
} // namespace Foam
