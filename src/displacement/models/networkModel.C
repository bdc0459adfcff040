// SPDX-License-Identifier: GPL-3.0-or-later

#include "displacementModel.H"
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
    const poreSpace& voxels_;
    std::unique_ptr<voxelDisplacement> states_;
    std::string doubt_;

    std::string findDoubt(const displacementPlan& plan, bool sampled) const;

public:
    TypeName("network");

    networkModel(const pores& given, const displacementPlan& plan)
        : voxels_(given.voxels)
    {
        const bool sampled = &given.own != &voxels_;
        const serialScope alone(sampled);
        states_.reset(new voxelDisplacement(voxels_.all(), plan, true));
        doubt_ = plan.inlet < 0 ? "" : findDoubt(plan, sampled);
    }

    const poreSpace& space() const override { return voxels_; }
    const drainageOrder& drainage() const override { return states_->drainage(); }
    const floodOrder& flood() const override { return states_->flood(); }
    const voxelDisplacement* network() const override { return states_.get(); }
    std::string doubt() const override { return doubt_; }
};

defineTypeNameAndDebug(networkModel, 0);
addToRunTimeSelectionTable(displacementModel, networkModel, plan);

std::string
networkModel::findDoubt(const displacementPlan& plan, const bool sampled) const
{
    // A rock has most of its volume in pores that end in a constriction. The rules of
    // the flood were made for angles up to the one with this cosine, at which water
    // leaves even a triangle's corners.
    const double leastInPores = 0.5, leastCosine = 0.5 - 1e-9;

    const poreNetwork& network = states_->network();
    double volume = 0, constricted = 0, cosine = 0;
    for (int pore = 0; pore < network.nPores; ++pore)
    {
        const std::vector<int>& throats = network.throatsOf[pore];
        const bool hasNeck = std::any_of(
            throats.begin(), throats.end(),
            [&](const int throat) { return network[throat].isNeck; });
        volume += network[pore].volume;
        constricted += hasNeck ? network[pore].volume : 0;
        cosine += network[pore].volume * network[pore].section.cosines.touched;
    }
    const bool floods = plan.initialOil >= 0;
    return sampled ? "sees a mesh only as voxels, without its smooth walls"
        : floods && constricted < leastInPores * volume
        ? "divides a smooth duct or slit into pores, and can trap oil in them"
        : floods && voxels_.dimension() == 2 ? "has only rough rules for a flood in 2-D"
        : floods && cosine < leastCosine * volume
        ? "has only rough rules for a flood at more than 60 degrees"
        : "";
}

} // namespace twoScale
} // namespace Foam
