// SPDX-License-Identifier: GPL-3.0-or-later

// The derivatives of an implicit step's equations. What is small or smooth is left to
// the iteration, and tests/unit/jacobianTests.C checks the rest. Left out are
// - the change of viscosity, and that of density in all but the weight,
// - the change of the flux that advects momentum,
// - the transposed stress, the viscous non-orthogonal correction, and the forces that
//   the stabilisation takes for smooth,
// - the fourth order of alpha's face values, and the curvature of its mean in time,
// - the change of what a free drop's translation acts on,
// - the coupling of alpha and the flow away from the interface.

#include "stepEquations.H"
#include "diffuseInterface.H"
#include "logOdds.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The residual's own term on alpha's diagonal is clipped to half of P'' in the pure
//  fluids, so that a poor guess cannot change the diagonal's sign there.
const scalar largestDefectTerm = bulkCurvature / 2;

//- Cells with less of the correction's shape are left out of their multiplier's row and
//  column, which keeps those sparse.
const scalar negligibleShape = 1e-5;

//- A quantity's derivatives, as pairs of an unknown's number and the derivative
using linearForm = std::vector<std::pair<label, scalar>>;

} // namespace

//- Add the terms that involve no neighbouring cell
void stepEquations::addCells(sparseRows& matrix)
{
    const scalarField& volume = flow.mesh.cellVolumes();
    const scalarField shape(correctionShape(flow.correction, flow.alpha));
    const scalar rate = flow.mobility / flow.pair.width;
    now.byAlpha = flow.phaseField.diagonal();
    now.byMultiplier = scalarField(volume.size(), 0);
    forAll(volume, i)
    {
        forAll(axes, k)
        {
            matrix.add(unknown(i, k), unknown(i, k), now.diagonal[i][axes[k]]);
        }

        // This linearises the equation of alpha after dividing it by d(alpha)/d(psi). A
        // shift of the interface then costs nothing even while the profile is still
        // wrong.
        const scalar a = now.alpha[i];
        const scalar multiplierSlope =
            now.multiplier[i] * correctionSlope(flow.correction, a);
        const scalar stiffness = doubleWellCurvature(a) + restraint_ - multiplierSlope
            - min(max(now.defect[i] * logOdds::bend(a), -largestDefectTerm),
                  largestDefectTerm);

        const label alpha = unknown(i, iAlpha()), excess = unknown(i, iE());
        const scalar uncorrected = flow.correction == volumeCorrection::none ? rate : 0;
        matrix.add(excess, excess, volume[i] * rate);
        now.byAlpha[i] += volume[i] * uncorrected * multiplierSlope;
        matrix.add(excess, alpha, now.byAlpha[i]);
        matrix.add(alpha, alpha, volume[i] * stiffness);
        matrix.add(alpha, excess, -volume[i]);
        if (multiplierOf[i] >= 0 && mag(shape[i]) > negligibleShape)
        {
            const label multiplier = multiplierUnknown(multiplierOf[i]);
            matrix.add(alpha, multiplier, -volume[i] * shape[i]);
            now.byMultiplier[i] = volume[i] * uncorrected * shape[i];
            matrix.add(excess, multiplier, now.byMultiplier[i]);
            matrix.add(multiplier, excess, -volume[i]);
            matrix.add(multiplier, multiplier, 0);
        }
    }
    for (const label cell : flow.projector.reference().anchors())
    {
        matrix.add(
            unknown(cell, iQ()), unknown(cell, iQ()), volume[cell] / flow.mu[cell]);
    }
}

//- Add the rows and columns of the multipliers that keep a free drop from drifting
void stepEquations::addTranslations(sparseRows& matrix, const List<bool>& coupled) const
{
    const scalarField& volume = flow.mesh.cellVolumes();
    forAll(detached_, k)
    {
        const label translationUnknown = multiplierUnknown(nMultipliers + k);
        matrix.add(
            translationUnknown, translationUnknown,
            regularisation_ * sum(volume * magSqr(now.translation)));
        forAll(now.jumpForces, multiplier)
        {
            matrix.add(
                translationUnknown, multiplierUnknown(multiplier),
                -flow.pair.width * now.jumpForces[multiplier][detached_[k]]);
        }
        forAll(volume, i)
        {
            const scalar along =
                coupled[i] ? volume[i] * now.translation[i][detached_[k]] : 0;
            matrix.add(unknown(i, iAlpha()), translationUnknown, -along);
            matrix.add(translationUnknown, unknown(i, iE()), -along);
        }
    }
}

//- Add the terms of the faces. alpha and the flow are linked only at 'coupled' nodes.
void stepEquations::addFaces(sparseRows& matrix, const List<bool>& coupled) const
{
    const scalarField alphaSlopes(gradientSlopes(flow.alpha));
    const scalarField integral(correctionIntegral(flow.correction, now.alpha));
    const scalarField shape(correctionShape(flow.correction, now.alpha));
    const scalarField advectingFlux(faces.flat(flow.phi));
    const scalar s = tension;

    linearForm pressureDifference, flux;
    const auto add = [&](const label row, const scalar factor, const linearForm& form)
    {
        for (const auto& term : form)
        {
            matrix.add(row, term.first, factor * term.second);
        }
    };

    forAll(faces.owner, face)
    {
        const label own = faces.owner[face], other = faces.neighbour[face];
        const bool joined = faces.joined[face];
        const scalar weight = faces.weight[face];
        const vector& area = faces.area[face];

        // The derivatives of the net difference of pressure, and of the flux. On the
        // boundary, the other node stands for the same cell.
        pressureDifference.clear();
        flux.clear();
        if (flow.projector.free()[face])
        {
            pressureDifference.emplace_back(unknown(own, iQ()), -1);
            forAll(axes, k)
            {
                flux.emplace_back(
                    unknown(own, k), (joined ? weight : 1) * area[axes[k]]);
                flux.emplace_back(
                    unknown(other, k), joined ? (1 - weight) * area[axes[k]] : 0);
            }
            pressureDifference.emplace_back(unknown(other, iQ()), joined ? 1 : 0);

            const scalar beyond =
                joined ? 0.5 * (integral[own] + integral[other]) : integral[own];
            for (const label node : {own, other})
            {
                if (multiplierOf[node] >= 0 && beyond > 1e-12
                    && (joined ? multiplierOf[own] != multiplierOf[other]
                               : node == own))
                {
                    pressureDifference.emplace_back(
                        multiplierUnknown(multiplierOf[node]),
                        node == own ? -s * beyond : s * beyond);
                }
            }
            if (coupled[own] || coupled[other])
            {
                pressureDifference.emplace_back(
                    unknown(own, iE()), s * (now.meanAlpha[own] - now.faceAlpha[face]));
                pressureDifference.emplace_back(
                    unknown(other, iE()),
                    s * (now.faceAlpha[face] - now.meanAlpha[other]));

                const scalar excessTerm = 0.5 * s
                    * ((1 - weight) * now.excess[own] + weight * now.excess[other]);
                const scalar multiplierTerm =
                    0.5 * s * faces.difference(face, now.multiplier);
                const scalar densityDifference = flow.pair.rho1 - flow.pair.rho2;
                const scalar gravityTerm =
                    0.5 * densityDifference * (flow.g.value() & faces.delta[face]);
                pressureDifference.emplace_back(
                    unknown(own, iAlpha()),
                    joined ? excessTerm + multiplierTerm * shape[own] - gravityTerm
                           : densityDifference * flow.gh[own] + flow.lidPressure
                            - s * now.multiplier[own] * shape[own]);
                pressureDifference.emplace_back(
                    unknown(other, iAlpha()),
                    joined ? multiplierTerm * shape[other] - excessTerm - gravityTerm
                           : 0);
            }
            for (const auto& term : pressureDifference)
            {
                flux.emplace_back(term.first, -now.stabilisation[face] * term.second);
            }
        }

        for (label side = 0; side < (face < faces.nInner ? 2 : 1); ++side)
        {
            const label cell = side == 0 ? own : other, far = side == 0 ? other : own;
            const scalar outwards = side == 0 ? 1 : -1;
            const scalar farWeight = side == 0 ? 1 - weight : weight;
            forAll(axes, k)
            {
                add(unknown(cell, k), farWeight * area[axes[k]], pressureDifference);
                matrix.add(
                    unknown(cell, k), unknown(far, k),
                    (side == 0 ? now.upper : now.lower)[face][axes[k]]);
            }
            add(unknown(cell, iQ()), outwards, flux);
            if (coupled[cell])
            {
                add(unknown(cell, iE()),
                    outwards * (now.faceAlpha[face] - now.meanAlpha[cell]), flux);
            }

            const label alpha = unknown(cell, iAlpha());
            const scalar advected = 0.5 * outwards * advectingFlux[face] * farWeight;
            if (joined)
            {
                const scalar diffusion = sqr(flow.pair.width) * faces.conductance[face];
                matrix.add(alpha, alpha, diffusion);
                matrix.add(alpha, unknown(far, iAlpha()), -diffusion);
                matrix.add(unknown(cell, iE()), alpha, -advected);
                matrix.add(unknown(cell, iE()), unknown(far, iAlpha()), advected);
            }
            else
            {
                const scalar slope = alphaSlopes[face] * mag(area);
                matrix.add(alpha, alpha, -sqr(flow.pair.width) * slope);
                matrix.add(
                    unknown(cell, iE()), alpha,
                    old.flux[face] > 0 ? 0
                                       : advected * slope / faces.conductance[face]);
            }
        }
    }
}

// The Laplacian's correction on a mesh that is not orthogonal. It cannot be lagged as
// is usual, because it is larger than the stiffness of a meniscus.
void stepEquations::addObliqueDiffusion(
    sparseRows& matrix, const List<bool>& coupled) const
{
    const scalarField alphaSlopes(gradientSlopes(flow.alpha));
    List<DynamicList<label>> facesOf(faces.nNodes());
    forAll(faces.owner, face)
    {
        facesOf[faces.owner[face]].append(face);
        facesOf[faces.neighbour[face]].append(face);
    }
    for (label cell = 0; cell < nCells; ++cell)
    {
        if (!coupled[cell])
        {
            continue;
        }
        const auto beyond = [&](const label face)
        { return faces.owner[face] + faces.neighbour[face] - cell; };

        // The derivatives of alpha's gradient in this cell with respect to the unknowns
        std::vector<std::pair<label, vector>> gradient{{unknown(cell, iAlpha()), Zero}};
        for (const label face : facesOf[cell])
        {
            const vector share = (faces.owner[face] == cell ? 1 : -1)
                * faces.leastSquaresShare(face, cell);
            if (faces.joined[face])
            {
                gradient.emplace_back(unknown(beyond(face), iAlpha()), share);
            }
            gradient[0].second += share
                * (faces.joined[face] ? -1
                                      : alphaSlopes[face] * mag(faces.area[face])
                           / faces.conductance[face]);
        }
        for (const label face : facesOf[cell])
        {
            const vector outwards = sqr(flow.pair.width) * faces.obliqueArea[face]
                * (faces.owner[face] == cell ? faces.weight[face]
                                             : faces.weight[face] - 1);
            if (magSqr(faces.obliqueArea[face]) < 1e-14 * magSqr(faces.area[face]))
            {
                continue;
            }
            for (const auto& term : gradient)
            {
                matrix.add(
                    unknown(cell, iAlpha()), term.first, -(outwards & term.second));
                matrix.add(
                    unknown(beyond(face), iAlpha()), term.first,
                    outwards & term.second);
            }
        }
    }
}

void stepEquations::addJacobian(sparseRows& matrix)
{
    // Away from the interface, alpha and the flow hardly affect each other. Leaving
    // that coupling out makes the factors several times smaller. The more the interface
    // resists the flow, relative to viscosity, the further into the profile's tails it
    // is kept.
    const scalar leastViscosity = min(flow.pair.mu1, flow.pair.mu2);
    const scalar drag = flow.pair.sigma
        / (leastViscosity
           * (flow.mobility + flow.pair.width / (bulkCurvature * deltaT)));

    // Without that resistance the coupling ends where 4 alpha (1 - alpha) falls to
    // this. A lower value gives larger factors and a more exact Jacobian.
    const scalar weakCouplingThreshold = 1e-2;
    const scalar couplingThreshold = weakCouplingThreshold / sqrt(1 + drag);
    List<bool> coupled(faces.nNodes());
    forAll(coupled, node)
    {
        coupled[node] = max(mag(interfaceBump(now.alpha[node])),
                            mag(interfaceBump(old.alpha[node])))
            > couplingThreshold;
    }

    addCells(matrix);
    addTranslations(matrix, coupled);
    addFaces(matrix, coupled);
    if (!faces.orthogonal())
    {
        addObliqueDiffusion(matrix, coupled);
    }
}

} // namespace twoScale
} // namespace Foam
