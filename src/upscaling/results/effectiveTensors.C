// SPDX-License-Identifier: GPL-3.0-or-later

#include "effectiveTensors.H"
#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "fieldNames.H"
#include "stokesSolver.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Column j is the weighted mean of the field stem_j, in the masked cells if
//  asked. Mirror images cancel all but the diagonal.
tensor meanOfColumns(
    const periodicCell& cell, const std::string& stem, const scalarField& weight,
    const bool masked = false)
{
    const fvMesh& mesh = cell.mesh();
    tensor mean(Zero);
    for (const direction j : cell.axes())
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
        for (const direction i : cell.axes())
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
    if (!mesh.foundObject<volVectorField>(
            alongAxis("w" + aloneSuffix(fluid), cell.axes()[0])))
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

void effectiveTensors::blend(const effectiveTensors& other, const scalar share)
{
    converged = converged && other.converged;
    interfacialArea += share * (other.interfacialArea - interfacialArea);
    capillaryPressure += share * (other.capillaryPressure - capillaryPressure);
    for (label k = 0; k < 2; ++k)
    {
        M[k] += share * (other.M[k] - M[k]);
        whole.K[k] += share * (other.whole.K[k] - whole.K[k]);
        whole.kr[k] += share * (other.whole.kr[k] - whole.kr[k]);
        throughFlow.K[k] += share * (other.throughFlow.K[k] - throughFlow.K[k]);
        throughFlow.kr[k] += share * (other.throughFlow.kr[k] - throughFlow.kr[k]);
    }
}

effectiveTensors::effectiveTensors(
    const periodicCell& cell, const pores& space, const bool hasConverged)
    : converged(hasConverged),
      porosity(cell.porosity()),
      percolating(space.percolating().projector())
{
    // The exact tensor is symmetric; the rest is discretisation error.
    permeability = porosity * symm(intrinsic(cell, percolating, 1));
}

effectiveTensors::effectiveTensors(
    const periodicCell& cell, const pores& space, const bool hasConverged,
    const volScalarField& alpha, const fluids& pair)
    : effectiveTensors(cell, space, hasConverged)
{
    const fvMesh& mesh = cell.mesh();
    twoFluids = true;
    viscosityRatio = pair.mu1 / pair.mu2;
    densityRatio = pair.rho1 / pair.rho2;
    saturation = poreMean(mesh, alpha);
    interfacialArea = twoScale::interfacialArea(alpha, pair.width);
    capillaryPressure = -capillaryForce(alpha, pair, volumeCorrection::interface).jump;
    hasThroughFlow =
        mesh.foundObject<volScalarField>(alongAxis("throughFlow", cell.axes()[0]));

    const List<scalarField> shares(phaseShares(alpha));
    for (label k = 0; k < 2; ++k)
    {
        const scalarField& share = shares[k];
        const tensor toRelative = (k == 0 ? pair.mu1 : pair.mu2)
            * inverseWithin(intrinsic(cell, percolating, k + 1), percolating);
        whole.K[k] = meanOfColumns(cell, "w", share);
        whole.kr[k] = whole.K[k] & toRelative;
        if (hasThroughFlow)
        {
            throughFlow.K[k] = meanOfColumns(cell, "w", share, true);
            throughFlow.kr[k] = throughFlow.K[k] & toRelative;
        }
        // Capillary flows are fast, and what the solver leaves of a symmetric
        // one would swamp a Darcy-scale flow.
        const vectorField& w = mesh.lookupObject<volVectorField>("w_0");
        const scalar noise = 0.1 * stokesControls(mesh.solutionDict()).tolerance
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
