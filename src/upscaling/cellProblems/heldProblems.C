// SPDX-License-Identifier: GPL-3.0-or-later

// The cell problems of a mesh whose interface is pinned or noSlip.

#include "cellProblems.H"
#include "diffuseInterface.H"
#include "storedSolutions.H"
#include "meshInterface.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

stokesMedium sharpMedium(
    const sharpInterface& held, const FixedList<scalar, 2>& mu, const wallSlip& slip)
{
    const fvMesh& mesh = held.cell().mesh();
    const scalarField one(mesh.nCells(), 1);
    stokesMedium medium{one, one, slip.lengths(1), &held, nullptr, slip.lidDrag};
    forAll(one, i)
    {
        medium.viscosity[i] = mu[held.fluid[i]];
    }
    forAll(medium.slipLength, patchi)
    {
        forAll(medium.slipLength[patchi], i)
        {
            const label fluid = held.fluid[mesh.boundary()[patchi].faceCells()[i]];
            medium.slipLength[patchi][i] = slip.length(fluid + 1, patchi);
        }
    }
    return medium;
}

//- For each fluid, a field that is 1 in its cells and 0 elsewhere
List<scalarField> cellsOfFluids(const sharpInterface& held)
{
    List<scalarField> masks(2, scalarField(held.cell().mesh().nCells(), 0));
    forAll(masks[0], i)
    {
        masks[held.fluid[i]][i] = 1;
    }
    return masks;
}

} // namespace

effectiveTensors
cellProblems::solveHeld(const volScalarField& alpha, const fluids& pair)
{
    const sharpInterface held(cell_, alpha);
    const List<scalarField> masks(cellsOfFluids(held));
    if (slip_.hasFriction())
    {
        controls_.oneFluidIntegral = tensor(solveOneFluid().permeability).diag()
            * cell_.poreVolume() / cell_.porosity();
    }
    else
    {
        checkHeldWithoutWalls(held.spanned(), gAverage(masks[0]), slip_.boundaryFile());
    }

    const FixedList<scalar, 2> mu({pair.mu1, pair.mu2});
    stokesMedium medium(sharpMedium(held, mu, slip_));
    const autoPtr<meshInterface> pinned(
        pair.model == interfaceModel::pinned ? new meshInterface(held, mu) : nullptr);
    medium.pinned = pinned.get();

    // A fluid that is alone is solved as closely as the permeability, to give kr = 1.
    const bool alone = gMin(masks[0]) == gMax(masks[0]);
    List<stokesProblem> problems;
    for (label fluid = 0; fluid < 2; ++fluid)
    {
        List<stokesProblem> own(unitForces());
        forAll(own, j)
        {
            own[j].fluid = fluid;
            own[j].leastWork =
                alone ? 0 : controls_.leastIntegral(directions_[j]) / mu[fluid];
        }
        problems.append(own);
    }
    converged_ = solve("two fluids", medium, masks, true, problems);

    forAll(directions_, j)
    {
        const direction axis = directions_[j];
        for (label fluid = 1; fluid <= 2; ++fluid)
        {
            const stokesProblem& problem =
                problems[(fluid - 1) * directions_.size() + j];
            keep(
                alongAxis(std::to_string(fluid), axis), problem, dimMobility(),
                dimLength, medium);
            keep(
                alongAxis(firstFluidsPart(fluid), axis), problem.firstFluidsVelocity,
                dimMobility(), medium);
        }
        stokesProblem& both = problems[j];
        both.velocity += problems[directions_.size() + j].velocity;
        both.pressure += problems[directions_.size() + j].pressure;
        keep(alongAxis("", axis), both, dimMobility(), dimLength, medium);
    }
    return {cell_, pores_, converged(), alpha, pair};
}

} // namespace twoScale
} // namespace Foam
