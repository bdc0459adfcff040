// SPDX-License-Identifier: GPL-3.0-or-later

#include "innerPart.H"
#include "fluidDisplacement.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

imageSlab slabOf(const fluidDisplacement& displacement)
{
    const serialScope alone(displacement.sample().mesh != nullptr);
    const imageSlab& whole = displacement.sample().pores->slab();
    labelVector dims(whole.dims);
    dims[whole.caseAxis(displacement.plan().inlet / 2)] -=
        displacement.plan().inletLayer;
    imageSlab slab(dims, false);
    if (slab.size[2] < nRanks())
    {
        refuse(
            "The image",
            "has fewer layers beyond its inlet's than there are ranks. Use fewer.");
    }
    slab.distribute(std::vector<double>(slab.size[2], 1));
    return slab;
}

//- The whole sample's tensor, with each axis scaled by a part's integral over the
//  pores'
tensor scaled(const symmTensor& whole, const tensor& part, const symmTensor& ofPores)
{
    tensor ratio(Zero);
    for (direction i = 0; i < 3; ++i)
    {
        ratio(i, i) =
            tensor(ofPores)(i, i) > 0 ? part(i, i) / tensor(ofPores)(i, i) : 0;
    }
    return ratio & whole;
}

} // namespace

innerPart::innerPart(
    const fluidDisplacement& displacement, const brinkmanZone& zone,
    const scalar unresolvedPorosity, const UList<direction>& directions,
    const stokesControls& controls)
    : displacement_(displacement),
      slab_(slabOf(displacement)),
      pores_(cropped(*displacement.sample().pores)),
      problems_(
          pores_,
          {zone.voxels.words.empty() ? voxelMask() : cropped(zone.voxels),
           zone.permeability, zone.lidDrag},
          unresolvedPorosity, directions, controls)
{
    problems_.controls.oneFluidIntegral = Zero;
    problems_.alone.keepsSolutions = false;
    problems_.keepSolutions(false);
}

bool innerPart::isReplicated() const
{
    return displacement_.sample().mesh != nullptr;
}

voxelMask innerPart::cropped(const voxelMask& set) const
{
    const serialScope alone(isReplicated());
    const displacementPlan& plan = displacement_.plan();
    voxelPlace first{};
    first[plan.inlet / 2] = plan.inlet % 2 == 0 ? plan.inletLayer : 0;
    const imageSlab window(
        set.slab().window(slab_.firstLayer + first[2], slab_.nLayers));
    voxelMask part(slab_);
    set.gathered(window).forEach(
        [&](const voxelPlace& at, voxelAddress)
        {
            const int x = at[0] - first[0], y = at[1] - first[1];
            if (x >= 0 && x < slab_.size[0] && y >= 0 && y < slab_.size[1])
            {
                part.set(slab_.address(x, y, at[2]));
            }
        });
    return part;
}

void innerPart::solve(const fluids& pair, stateResult& state)
{
    const voxelMask fluid1(cropped(displacement_.state().fluid1));
    const serialScope alone(isReplicated());
    effectiveTensors& result = state.tensors;
    const symmTensor kappa(result.permeability / result.porosity);
    const voxelFlow::outcome& one = problems_.oneFluid();
    pinnedFlow::outcome flow = problems_.twoFluids(fluid1, pair);
    for (label kl = 0; kl < 4; ++kl)
    {
        tensor& integral = flow.integral[kl / 2][kl % 2];
        integral = scaled(kappa, integral, one.integral);
    }
    result.setCoupling(
        flow.integral, flow.open, pair, FixedList<tensor, 2>(tensor(kappa)));
    result.converged = result.converged && one.converged && flow.converged;
    state.iterations = flow.iterations;
    state.innerSaturation =
        sumOverRanks(fluid1.count()) / max(sumOverRanks(pores_.count()), 1.0)
        + (displacement_.plan().firstWets ? 1 : -1)
            * displacement_.state().cornerSaturation;
}

void innerPart::diffuse(effectiveTensors& result)
{
    const voxelMask fluid1(cropped(displacement_.state().fluid1));
    const serialScope alone(isReplicated());
    result.converged = problems_.diffuse(fluid1) && result.converged;
    for (const label region : {1, 2})
    {
        const voxelDiffusion& solution = problems_.diffusion[region];
        result.setDiffusivity(
            region,
            symm(scaled(
                result.diffusivity[0], solution.integral,
                problems_.diffusion[0].integral)),
            solution.open);
    }
}

} // namespace twoScale
} // namespace Foam
