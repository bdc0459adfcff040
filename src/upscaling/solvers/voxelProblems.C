// SPDX-License-Identifier: GPL-3.0-or-later

#include "voxelProblems.H"
#include "directions.H"
#include "parallel.H"
#include "tensorReport.H"

namespace Foam
{
namespace twoScale
{

voxelProblems::voxelProblems(
    const voxelMask& pores, const brinkmanZone& zone, const scalar unresolvedPorosity,
    const UList<direction>& directions, const stokesControls& settings)
    : pores_(pores),
      all_(zone.voxels.words.empty() ? voxelMask() : pores.with(zone.voxels)),
      zone_(zone),
      unresolvedPorosity_(unresolvedPorosity),
      directions_(directions),
      controls(settings)
{
    pinned.unresolved = zone;
}

void voxelProblems::announce(const char* title) const
{
    if (controls.verbose)
    {
        Info << "Solving along " << directionsText(directions_).c_str() << " for "
             << title << endl;
    }
}

void voxelProblems::report(const bool converged, const label iterations) const
{
    if (controls.verbose && iterations == 0)
    {
        Info << "  nothing flows, as no cluster spans the image" << nl << endl;
    }
    else if (controls.verbose)
    {
        Info << (converged ? "  converged in " : "  NOT converged after ") << iterations
             << " iterations" << nl << endl;
    }
}

voxelFlow::outcome
voxelProblems::solveFluid(voxelFlow& flow, const voxelMask& fluid, const char* title)
{
    announce(title);
    voxelFlow::outcome result = flow.solve(fluid, directions_, controls, zone_);
    report(result.converged, result.iterations);
    return result;
}

const voxelFlow::outcome& voxelProblems::oneFluid()
{
    if (!aloneSolved_)
    {
        aloneFlow_ = solveFluid(alone, all(), "one fluid alone");
        aloneSolved_ = true;
        controls.oneFluidIntegral = tensor(aloneFlow_.integral).diag();
    }
    return aloneFlow_;
}

pinnedFlow::outcome voxelProblems::twoFluids(
    const voxelMask& fluid1, const fluids& pair, const bool needsSolutions)
{
    const FixedList<scalar, 2> mu({pair.mu1, pair.mu2});
    const FixedList<voxelMask, 2> fluid(
        {all().without(pores_.without(fluid1)), pores_.without(fluid1)});
    pinnedFlow::outcome result;
    const auto take = [&](const label k, const voxelFlow::outcome& flow)
    {
        result.integral[k][k] = tensor(flow.integral) / mu[k];
        result.open[k] = flow.open;
        result.converged = result.converged && flow.converged;
        result.iterations = max(result.iterations, flow.iterations);
    };
    if (!needsSolutions && fluid[1].isEmpty())
    {
        take(0, oneFluid());
    }
    else if (pair.model == interfaceModel::noSlip)
    {
        take(0, solveFluid(flows[0], fluid[0], "fluid 1"));
        take(1, solveFluid(flows[1], fluid[1], "fluid 2"));
    }
    else
    {
        announce("two fluids");
        pinnedFlow::outcome both(
            pinned.solve(all(), fluid[0], mu, directions_, controls));
        report(both.converged, both.iterations);
        return both;
    }
    return result;
}

bool voxelProblems::diffuse(const voxelMask& fluid1)
{
    bool converged = true;
    const voxelMask none;
    for (label region = 0; region < (fluid1.words.empty() ? 1 : 3); ++region)
    {
        voxelDiffusion& solution = diffusion[region];
        if (region > 0 || !poresDiffused_)
        {
            const voxelMask fluid2(
                region == 0 ? voxelMask(pores_.slab()) : pores_.without(fluid1));
            solution = voxelDiffusion();
            solution = voxelDiffusion(
                {region == 2 ? fluid2 : all().without(fluid2),
                 region == 2 ? none : zone_.voxels,
                 diffusivityOfUnresolved(unresolvedPorosity_)},
                directions_,
                max(controls.tolerance, region > 0 ? controls.krTolerance / 10 : 0),
                controls.maxIter);
            reportDiffusion(region, solution.performance, controls);
            poresDiffused_ = true;
        }
        if (!pinned.keepsSolutions)
        {
            solution.chi.clear();
        }
        converged = converged && solution.performance.converged;
    }
    return converged;
}

} // namespace twoScale
} // namespace Foam
