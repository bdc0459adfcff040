// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_voxelProblems_H
#define twoScale_voxelProblems_H

#include "fluids.H"
#include "pinnedFlow.H"
#include "voxelDiffusion.H"

namespace Foam
{
namespace twoScale
{

//- The cell problems on the pores of an image, or of a part of one, in voxel units. All
//  calls are collective.
class voxelProblems
{
    //- The open pores, and those with the unresolved ones if there are any
    const voxelMask& pores_;
    const voxelMask all_;
    const brinkmanZone zone_;
    const scalar unresolvedPorosity_;
    const List<direction> directions_;

    bool aloneSolved_ = false, poresDiffused_ = false;
    voxelFlow::outcome aloneFlow_;

    const voxelMask& all() const { return all_.words.empty() ? pores_ : all_; }
    void report(bool converged, label iterations) const;
    void announce(const char* title) const;
    voxelFlow::outcome
    solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title);

public:
    stokesControls controls;

    //- The flow of one fluid alone, those of the two with noSlip, and their joint flow
    //  with pinned
    voxelFlow alone;
    FixedList<voxelFlow, 2> flows;
    pinnedFlow pinned;

    //- The diffusion in the pores, in fluid 1 and in fluid 2
    FixedList<voxelDiffusion, 3> diffusion;

    //- The pores must outlive it.
    voxelProblems(
        const voxelMask& pores, const brinkmanZone& zone, scalar unresolvedPorosity,
        const UList<direction>& directions, const stokesControls& settings);

    //- Whether the solutions for two fluids outlast their solve, to be shown
    void keepSolutions(const bool keeps)
    {
        flows[0].keepsSolutions = flows[1].keepsSolutions = pinned.keepsSolutions =
            keeps;
    }

    //- Solve for one fluid of unit viscosity, unless that is done
    const voxelFlow::outcome& oneFluid();

    //- Fluid 1 fills these of the open pores, and all unresolved ones. If it is alone,
    //  it takes the result of oneFluid(), unless the solutions are needed.
    pinnedFlow::outcome
    twoFluids(const voxelMask& fluid1, const fluids& pair, bool needsSolutions = false);

    //- Solve the diffusion in the pores, unless that is done, and in each fluid, unless
    //  fluid 1 is unallocated. Returns whether all has converged.
    bool diffuse(const voxelMask& fluid1);
};

//- The diffusivity of unresolved pores with this porosity, by Archie's law for a
//  consolidated rock
inline scalar diffusivityOfUnresolved(const scalar porosity)
{
    return sqr(porosity);
}

} // namespace twoScale
} // namespace Foam

#endif
