// SPDX-License-Identifier: GPL-3.0-or-later

// The derivatives of an implicit step's equations. What is small or smooth is left to
// the iteration: the change of viscosity, the transposed stress, and fourth-order face
// values.

#include "implicitFlow.H"
#include "diffuseInterface.H"
#include "logOdds.H"

#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The residual's own term on alpha's diagonal is clipped to half of P'' in the pure
//  fluids, so that a poor guess cannot change the diagonal's sign there.
const scalar largestDefectTerm = 8;

//- Cells with less of the correction's shape are left out of their multiplier's row and
//  column, which keeps those sparse.
const scalar negligibleShape = 1e-5;

//- A quantity's derivatives, as pairs of an unknown's number and the derivative
using linearForm = std::vector<std::pair<label, scalar>>;

} // namespace

//- Add the terms that involve no neighbouring cell
void implicitFlow::addCells()
{
    const scalarField& volume = mesh_.cellVolumes();
    const scalarField shape(correctionShape(correction_, *alpha_));
    const scalar rate = mobility_ / pair_.width;
    now_.byAlpha = phaseField_.diagonal();
    now_.byMultiplier = scalarField(volume.size(), 0);
    forAll(volume, i)
    {
        forAll(axes_, k)
        {
            factors_.add(unknown(i, k), unknown(i, k), now_.diagonal[i][axes_[k]]);
        }

        // This linearises the equation of alpha after dividing it by d(alpha)/d(psi). A
        // shift of the interface then costs nothing even while the profile is still
        // wrong.
        const scalar a = now_.alpha[i];
        const scalar multiplierSlope = correction_ == volumeCorrection::uniform
            ? 0
            : now_.multiplier[i] * 4 * (1 - 2 * a);
        const scalar stiffness = doubleWellCurvature(a) + restraint_ - multiplierSlope
            - min(max(now_.defect[i] * logOdds::bend(a), -largestDefectTerm),
                  largestDefectTerm);

        const label alpha = unknown(i, iAlpha_), excess = unknown(i, iE_);
        const scalar uncorrected = correction_ == volumeCorrection::none ? rate : 0;
        factors_.add(excess, excess, volume[i] * rate);
        now_.byAlpha[i] += volume[i] * uncorrected * multiplierSlope;
        factors_.add(excess, alpha, now_.byAlpha[i]);
        factors_.add(alpha, alpha, volume[i] * stiffness);
        factors_.add(alpha, excess, -volume[i]);
        if (multiplierOf_[i] >= 0 && mag(shape[i]) > negligibleShape)
        {
            factors_.add(alpha, multiplierUnknown(i), -volume[i] * shape[i]);
            now_.byMultiplier[i] = volume[i] * uncorrected * shape[i];
            factors_.add(excess, multiplierUnknown(i), now_.byMultiplier[i]);
            factors_.add(multiplierUnknown(i), excess, -volume[i]);
            factors_.add(multiplierUnknown(i), multiplierUnknown(i), 0);
        }
    }
    for (const label cell : projection_.reference().anchors())
    {
        factors_.add(unknown(cell, iQ_), unknown(cell, iQ_), volume[cell] / mu_[cell]);
    }
}

//- Add the rows and columns of the multipliers that keep a free drop from drifting
void implicitFlow::addTranslations(const List<bool>& coupled)
{
    const scalarField& volume = mesh_.cellVolumes();
    forAll(detached_, k)
    {
        const label translationUnknown = nPerCell_ * nAllCells_ + nMultipliers_ + k;
        factors_.add(
            translationUnknown, translationUnknown,
            translationRegularisation * sum(volume * magSqr(now_.translation)));
        forAll(now_.jumpForces, multiplier)
        {
            factors_.add(
                translationUnknown, nPerCell_ * nAllCells_ + multiplier,
                -pair_.width * now_.jumpForces[multiplier][detached_[k]]);
        }
        forAll(volume, i)
        {
            const scalar along =
                coupled[i] ? volume[i] * now_.translation[i][detached_[k]] : 0;
            factors_.add(unknown(i, iAlpha_), translationUnknown, -along);
            factors_.add(translationUnknown, unknown(i, iE_), -along);
        }
    }
}

//- Add the terms of the faces. alpha and the flow are linked only at 'coupled' nodes.
void implicitFlow::addFaces(const List<bool>& coupled)
{
    const scalarField alphaSlopes(gradientSlopes(*alpha_));
    const scalarField integral(correctionIntegral(correction_, now_.alpha));
    const scalarField shape(correctionShape(correction_, now_.alpha));
    const scalarField advectingFlux(faces_.flat(phi_));
    const scalar s = tension();

    linearForm pressureDifference, flux;
    const auto add = [&](const label row, const scalar factor, const linearForm& form)
    {
        for (const auto& term : form)
        {
            factors_.add(row, term.first, factor * term.second);
        }
    };

    forAll(faces_.owner, face)
    {
        const label own = faces_.owner[face], other = faces_.neighbour[face];
        const bool joined = faces_.joined[face];
        const scalar weight = faces_.weight[face];
        const vector& area = faces_.area[face];

        // The derivatives of netPressureDifferences() and findFlux(). On the boundary,
        // the other node stands for the same cell.
        pressureDifference.clear();
        flux.clear();
        if (projection_.free()[face])
        {
            pressureDifference.emplace_back(unknown(own, iQ_), -1);
            forAll(axes_, k)
            {
                flux.emplace_back(
                    unknown(own, k), (joined ? weight : 1) * area[axes_[k]]);
                flux.emplace_back(
                    unknown(other, k), joined ? (1 - weight) * area[axes_[k]] : 0);
            }
            pressureDifference.emplace_back(unknown(other, iQ_), joined ? 1 : 0);

            const scalar beyond =
                joined ? 0.5 * (integral[own] + integral[other]) : integral[own];
            for (const label node : {own, other})
            {
                if (multiplierOf_[node] >= 0 && beyond > 1e-12
                    && (joined ? multiplierOf_[own] != multiplierOf_[other]
                               : node == own))
                {
                    pressureDifference.emplace_back(
                        multiplierUnknown(node),
                        node == own ? -s * beyond : s * beyond);
                }
            }
            if (coupled[own] || coupled[other])
            {
                pressureDifference.emplace_back(
                    unknown(own, iE_), s * (now_.middle[own] - now_.faceAlpha[face]));
                pressureDifference.emplace_back(
                    unknown(other, iE_),
                    s * (now_.faceAlpha[face] - now_.middle[other]));

                const scalar excessTerm = 0.5 * s
                    * ((1 - weight) * now_.excess[own] + weight * now_.excess[other]);
                const scalar multiplierTerm =
                    0.5 * s * faces_.difference(face, now_.multiplier);
                const scalar densityDifference = pair_.rho1 - pair_.rho2;
                const scalar gravityTerm =
                    0.5 * densityDifference * (forces_.gravity() & faces_.delta[face]);
                pressureDifference.emplace_back(
                    unknown(own, iAlpha_),
                    joined ? excessTerm + multiplierTerm * shape[own] - gravityTerm
                           : densityDifference * forces_.gh()[own] + forces_.lidPressure
                            - s * now_.multiplier[own] * shape[own]);
                pressureDifference.emplace_back(
                    unknown(other, iAlpha_),
                    joined ? multiplierTerm * shape[other] - excessTerm - gravityTerm
                           : 0);
            }
            for (const auto& term : pressureDifference)
            {
                flux.emplace_back(term.first, -now_.stabilisation[face] * term.second);
            }
        }

        for (label side = 0; side < (face < faces_.nInner ? 2 : 1); ++side)
        {
            const label cell = side == 0 ? own : other, far = side == 0 ? other : own;
            const scalar outwards = side == 0 ? 1 : -1;
            const scalar farWeight = side == 0 ? 1 - weight : weight;
            forAll(axes_, k)
            {
                add(unknown(cell, k), farWeight * area[axes_[k]], pressureDifference);
                factors_.add(
                    unknown(cell, k), unknown(far, k),
                    (side == 0 ? now_.upper : now_.lower)[face][axes_[k]]);
            }
            add(unknown(cell, iQ_), outwards, flux);
            if (coupled[cell])
            {
                add(unknown(cell, iE_),
                    outwards * (now_.faceAlpha[face] - now_.middle[cell]), flux);
            }

            const label alpha = unknown(cell, iAlpha_);
            const scalar advected = 0.5 * outwards * advectingFlux[face] * farWeight;
            if (joined)
            {
                const scalar diffusion = sqr(pair_.width) * faces_.conductance[face];
                factors_.add(alpha, alpha, diffusion);
                factors_.add(alpha, unknown(far, iAlpha_), -diffusion);
                factors_.add(unknown(cell, iE_), alpha, -advected);
                factors_.add(unknown(cell, iE_), unknown(far, iAlpha_), advected);
            }
            else
            {
                const scalar slope = alphaSlopes[face] * mag(area);
                factors_.add(alpha, alpha, -sqr(pair_.width) * slope);
                factors_.add(
                    unknown(cell, iE_), alpha,
                    old_.flux[face] > 0 ? 0
                                        : advected * slope / faces_.conductance[face]);
            }
        }
    }
}

// The Laplacian's correction on a mesh that is not orthogonal. It cannot be lagged as
// is usual, because it is larger than the stiffness of a meniscus.
void implicitFlow::addObliqueDiffusion(const List<bool>& coupled)
{
    const scalarField alphaSlopes(gradientSlopes(*alpha_));
    List<DynamicList<label>> facesOf(faces_.nNodes());
    forAll(faces_.owner, face)
    {
        facesOf[faces_.owner[face]].append(face);
        facesOf[faces_.neighbour[face]].append(face);
    }
    for (label cell = 0; cell < faces_.nCells; ++cell)
    {
        if (!coupled[cell])
        {
            continue;
        }
        const auto beyond = [&](const label face)
        { return faces_.owner[face] + faces_.neighbour[face] - cell; };

        // The derivatives of alpha's gradient in this cell with respect to the unknowns
        std::vector<std::pair<label, vector>> gradient{{unknown(cell, iAlpha_), Zero}};
        for (const label face : facesOf[cell])
        {
            const vector share = (faces_.owner[face] == cell ? 1 : -1)
                * faces_.leastSquaresShare(face, cell);
            if (faces_.joined[face])
            {
                gradient.emplace_back(unknown(beyond(face), iAlpha_), share);
            }
            gradient[0].second += share
                * (faces_.joined[face] ? -1
                                       : alphaSlopes[face] * mag(faces_.area[face])
                           / faces_.conductance[face]);
        }
        for (const label face : facesOf[cell])
        {
            const vector outwards = sqr(pair_.width) * faces_.obliqueArea[face]
                * (faces_.owner[face] == cell ? faces_.weight[face]
                                              : faces_.weight[face] - 1);
            if (magSqr(faces_.obliqueArea[face]) < 1e-14 * magSqr(faces_.area[face]))
            {
                continue;
            }
            for (const auto& term : gradient)
            {
                factors_.add(
                    unknown(cell, iAlpha_), term.first, -(outwards & term.second));
                factors_.add(
                    unknown(beyond(face), iAlpha_), term.first, outwards & term.second);
            }
        }
    }
}

void implicitFlow::addJacobian()
{
    // Away from the interface, alpha and the flow hardly affect each other. Leaving
    // that coupling out makes the factors several times smaller. The more the interface
    // resists the flow, relative to viscosity, the further into the profile's tails it
    // is kept.
    const scalar leastViscosity = min(pair_.mu1, pair_.mu2);
    const scalar bulkCurvature = 16; // P'' in the pure fluids
    const scalar drag = pair_.sigma
        / (leastViscosity * (mobility_ + pair_.width / (bulkCurvature * deltaT_)));

    // Without that resistance the coupling ends where 4 alpha (1 - alpha) falls to
    // this. A lower value gives larger factors and a more exact Jacobian.
    const scalar weakCouplingThreshold = 1e-2;
    const scalar couplingThreshold = weakCouplingThreshold / sqrt(1 + drag);
    List<bool> coupled(faces_.nNodes());
    forAll(coupled, node)
    {
        coupled[node] = max(mag(interfaceBump(now_.alpha[node])),
                            mag(interfaceBump(old_.alpha[node])))
            > couplingThreshold;
    }

    factors_.reset(nOwnUnknowns());
    addCells();
    addTranslations(coupled);
    addFaces(coupled);
    if (!faces_.orthogonal())
    {
        addObliqueDiffusion(coupled);
    }
}

} // namespace twoScale
} // namespace Foam
