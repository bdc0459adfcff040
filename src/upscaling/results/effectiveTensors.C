// SPDX-License-Identifier: GPL-3.0-or-later

#include "effectiveTensors.H"
#include "etching.H"
#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "storedSolutions.H"
#include "input.H"
#include "sharpInterface.H"
#include "stokesSolver.H"

namespace Foam
{
namespace twoScale
{

namespace
{

bool hasSolution(const periodicCell& cell, const label fluid, const direction axis)
{
    return cell.mesh().foundObject<volVectorField>(
        alongAxis("w" + aloneSuffix(fluid), axis));
}

//- The axes whose problems have solutions
List<direction> solvedAxes(const periodicCell& cell)
{
    DynamicList<direction> axes;
    for (const direction axis : cell.axes())
    {
        if (hasSolution(cell, 1, axis)
            || cell.mesh().foundObject<volVectorField>(alongAxis("w1", axis)))
        {
            axes.append(axis);
        }
    }
    return List<direction>(std::move(axes));
}

//- Column j is the weighted mean of the field stem_j, in the masked cells if
//  asked. Mirror images cancel all but the diagonal.
tensor meanOfColumns(
    const periodicCell& cell, const std::string& stem, const scalarField& weight,
    const bool masked = false, const UList<direction>& given = List<direction>())
{
    const fvMesh& mesh = cell.mesh();
    tensor mean(Zero);
    const List<direction> axes(
        given.empty() ? solvedAxes(cell) : List<direction>(given));
    for (const direction j : axes)
    {
        const vectorField& w = mesh.lookupObject<volVectorField>(alongAxis(stem, j));
        const vector column = masked
            ? weightedMean(
                mesh,
                weight
                    * mesh.lookupObject<volScalarField>(alongAxis("throughFlow", j))
                          .primitiveField(),
                w)
            : weightedMean(mesh, weight, w);
        for (const direction i : axes)
        {
            mean(i, j) =
                i == j || !(cell.mirrored()[i] || cell.mirrored()[j]) ? column[i] : 0;
        }
    }
    return mean;
}

//- kappa = mu K for one fluid alone. Its closed directions carry nothing.
tensor intrinsic(const periodicCell& cell, const symmTensor& open, label fluid)
{
    const fvMesh& mesh = cell.mesh();
    if (!hasSolution(cell, 1, solvedAxes(cell)[0]))
    {
        return Zero;
    }
    if (!hasSolution(cell, fluid, solvedAxes(cell)[0]))
    {
        fluid = 1;
    }
    return open
        & meanOfColumns(cell, "w" + aloneSuffix(fluid), scalarField(mesh.nCells(), 1))
        & open;
}

//- The inverse within the open directions
tensor inverseWithin(const tensor& kappa, const symmTensor& open)
{
    const scalar size = tr(kappa);
    if (size <= 0)
    {
        return Zero;
    }
    const tensor padded = kappa / size + (symmTensor::I - open);
    const scalar determinant = det(padded);
    return determinant == 0 ? tensor::zero
                            : (open & cof(padded).T() & open) / (determinant * size);
}

} // namespace

symmTensor effectiveTensors::openAndSolved() const
{
    if (solved.x() && solved.y() && solved.z())
    {
        return percolating;
    }
    const vector kept(scalar(solved.x()), scalar(solved.y()), scalar(solved.z()));
    subspace seen;
    for (direction axis = 0; axis < 3; ++axis)
    {
        if (definesKr(axis, axis))
        {
            seen.add(cmptMultiply(kept, tensor(percolating).row(axis)));
        }
    }
    return seen.projector();
}

tensor effectiveTensors::toRelative(const scalar viscosity, const tensor& kappa) const
{
    return viscosity * inverseWithin(kappa, openAndSolved());
}

void effectiveTensors::setCoupling(
    const tensor (&K)[2][2], const FixedList<subspace, 2>& spanned, const fluids& pair,
    const FixedList<tensor, 2>& kappa)
{
    FixedList<symmTensor, 2> open;
    for (label k = 0; k < 2; ++k)
    {
        effectiveTensors own(*this);
        own.percolating = spanned[k].projector();
        open[k] = own.openAndSolved();
    }
    whole = mobilities();
    for (label k = 0; k < 2; ++k)
    {
        const tensor relative = toRelative(k == 0 ? pair.mu1 : pair.mu2, kappa[k]);
        for (label l = 0; l < 2; ++l)
        {
            // The exact block is symmetric; the rest is discretisation error.
            coupling[l].K[k] = open[k] & ((K[k][l] + K[l][k].T()) / 2) & open[l];
            coupling[l].kr[k] = coupling[l].K[k] & relative;
            whole.K[k] += coupling[l].K[k];
            whole.kr[k] += coupling[l].kr[k];
        }
    }
    twoFluids = true;
    model = pair.model;
    viscosityRatio = pair.mu1 / pair.mu2;
}

tensor meanOfColumns(
    const periodicCell& cell, const UList<direction>& axes, const std::string& stem)
{
    return meanOfColumns(cell, stem, scalarField(cell.mesh().nCells(), 1), false, axes);
}

void effectiveTensors::setDiffusivity(
    const label region, const symmTensor& value, const subspace& spanned)
{
    effectiveTensors own(*this);
    own.percolating = spanned.projector();
    const symmTensor open(own.openAndSolved());
    diffusivity[region] = symm(tensor(open) & tensor(value) & tensor(open));
    hasDiffusivity = true;
}

void effectiveTensors::setSolved(const UList<direction>& directions)
{
    for (direction axis = 0; directions.size() < axes.size() && axis < 3; ++axis)
    {
        solved[axis] = directions.found(axis);
    }
}

void effectiveTensors::addOwnFlow(
    const label fluid, const scalar kr, const scalar viscosity)
{
    for (mobilities* m : {&whole, &coupling[fluid]})
    {
        m->K[fluid] += tensor(permeability) * kr / (porosity * viscosity);
        m->kr[fluid] += kr * tensor(openAndSolved());
    }
}

void checkHeldWithoutWalls(
    const FixedList<subspace, 2>& spanned, const scalar saturation,
    const fileName& file)
{
    if (saturation <= 0 || saturation >= 1
        || (spanned[0].dimension() > 0 && spanned[1].dimension() > 0))
    {
        refuse(
            file,
            "has no walls with friction, and no drops that could hold the flow back in "
            "their place. Add the solid.");
    }
}

effectiveTensors::effectiveTensors(
    const periodicCell& cell, const pores& space, const bool hasConverged)
    : converged(hasConverged),
      porosity(cell.porosity()),
      percolating(space.percolating().projector()),
      axes(cell.axes()),
      nPores(space.size())
{
    for (label pore = 0; pore < nPores; ++pore)
    {
        nClosedPores += space.open(pore).dimension() == 0 ? 1 : 0;
    }
    if (solvedAxes(cell).empty())
    {
        hasFlow = hasWalls = false;
        return;
    }
    setSolved(solvedAxes(cell));
    hasWalls = hasSolution(cell, 1, solvedAxes(cell)[0]);

    // The exact tensor is symmetric; the rest is discretisation error.
    permeability = porosity * symm(intrinsic(cell, openAndSolved(), 1));
}

effectiveTensors::effectiveTensors(
    const periodicCell& cell, const pores& space, const bool hasConverged,
    const volScalarField& alpha, const fluids& pair)
    : effectiveTensors(cell, space, hasConverged)
{
    const fvMesh& mesh = cell.mesh();
    twoFluids = true;
    viscosityRatio = pair.mu1 / pair.mu2;
    saturation = poreMean(mesh, alpha);
    interfacialArea = twoScale::interfacialArea(alpha, pair.width);
    capillaryPressure = pair.sigma * etching(mesh).curvature()
        - capillaryForce(alpha, pair, volumeCorrection::interface).jump;
    if (pair.model != interfaceModel::permeable)
    {
        const scalarField one(mesh.nCells(), 1);
        tensor K[2][2];
        FixedList<tensor, 2> kappa;
        for (label l = 0; l < 2; ++l)
        {
            K[0][l] = meanOfColumns(cell, firstFluidsPart(l + 1), one);
            K[1][l] = meanOfColumns(cell, "w" + std::to_string(l + 1), one) - K[0][l];
            kappa[l] = intrinsic(cell, openAndSolved(), l + 1);
        }
        setCoupling(K, sharpInterface(cell, alpha).spanned(), pair, kappa);
        return;
    }
    densityRatio = pair.rho1 / pair.rho2;
    hasThroughFlow =
        mesh.foundObject<volScalarField>(alongAxis("throughFlow", solvedAxes(cell)[0]));

    const List<scalarField> shares(phaseShares(alpha));
    for (label k = 0; k < 2; ++k)
    {
        const scalarField& share = shares[k];
        const tensor relative = toRelative(
            k == 0 ? pair.mu1 : pair.mu2, intrinsic(cell, openAndSolved(), k + 1));
        whole.K[k] = meanOfColumns(cell, "w", share);
        whole.kr[k] = whole.K[k] & relative;
        if (hasThroughFlow)
        {
            throughFlow.K[k] = meanOfColumns(cell, "w", share, true);
            throughFlow.kr[k] = throughFlow.K[k] & relative;
        }
        // Capillary flows are fast, so the solver's error in a drift that should cancel
        // by symmetry would swamp a Darcy-scale flow. A component below this share of
        // the tolerance, times the mean speed, is therefore set to 0.
        const scalar noiseShare = 0.1;
        const vectorField& w = mesh.lookupObject<volVectorField>("w_0");
        const scalar noise = noiseShare * stokesControls(mesh.solutionDict()).tolerance
            * poreMean(mesh, share * mag(w));
        M[k] = weightedMean(mesh, share, w);
        for (direction i = 0; i < 3; ++i)
        {
            M[k][i] = cell.mirrored()[i] || mag(M[k][i]) < noise ? 0 : M[k][i];
        }
    }
}

} // namespace twoScale
} // namespace Foam
