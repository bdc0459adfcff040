// SPDX-License-Identifier: GPL-3.0-or-later

#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "faceGraph.H"
#include "parallel.H"
#include "symmetryPlanePolyPatch.H"
#include "symmetryPolyPatch.H"

namespace Foam
{
namespace twoScale
{

namespace
{

scalarField faceMeans(const faceGraph& faces, const scalarField& nodes)
{
    return scalarField(
        0.5 * (scalarField(nodes, faces.owner) + scalarField(nodes, faces.neighbour)));
}

} // namespace

scalar creepingTimeStep(const fluids& pair, const scalar mobility)
{
    // The step is the time in which the capillary speed sigma/mu covers the interface's
    // width; a drop goes unstable at about twice the result. The Allen-Cahn equation
    // damps the shortest waves, so mobility widens the limit by this weight.
    const scalar mobilityGain = 16;
    const scalar inverseCapillarySpeed =
        0.5 * (pair.mu1 + pair.mu2) / (pair.sigma + 1e-30);
    return inverseCapillarySpeed * pair.width
        * (1 + mobilityGain * mobility * inverseCapillarySpeed);
}

vector detachedAxes(const volScalarField& alpha)
{
    // The interface touches a patch where 4 alpha (1 - alpha) exceeds this. The
    // profile's tail never reaches zero, so a much lower value would make every drop
    // touch.
    const scalar contactThreshold = 1e-3;
    vector held(Zero);
    for (const fvPatchScalarField& patch : alpha.boundaryField())
    {
        const bool mirror = isA<symmetryPolyPatch>(patch.patch().patch())
            || isA<symmetryPlanePolyPatch>(patch.patch().patch());
        for (label i = 0; !patch.coupled() && i < patch.size(); ++i)
        {
            if (mag(interfaceBump(patch[i])) > contactThreshold)
            {
                // A mirror plane holds the interface only along its normal.
                held += mirror
                    ? cmptMag(patch.patch().Sf()[i]) / patch.patch().magSf()[i]
                    : vector::one;
            }
        }
    }
    held = sumOverRanks(held);
    vector detached(Zero);
    for (direction i = 0; i < 3; ++i)
    {
        detached[i] = held[i] < 1e-3 && alpha.mesh().geometricD()[i] > 0 ? 1 : 0;
    }
    return detached;
}

vectorField translationShape(
    const faceGraph& faces, const scalarField& alphaNodes, const scalarField& faceAlpha)
{
    vectorField shape(faces.nNodes(), Zero);
    forAll(faces.area, face)
    {
        if (faces.joined[face])
        {
            const label own = faces.owner[face], other = faces.neighbour[face];
            shape[own] += (faceAlpha[face] - alphaNodes[own]) * faces.area[face];
            shape[other] += (alphaNodes[other] - faceAlpha[face]) * faces.area[face];
        }
    }
    shape.resize(faces.nCells);
    return shape;
}

// Surface tension is the divergence of a stress, so a free interface exerts no
// net force. But its discrete energy varies slightly with its place on the
// grid, which would set a drop in motion. That part of the excess has the
// shape of a translation, and is taken out.
void capillaryForce::removeSelfPropulsion(const volScalarField& alpha)
{
    const vector detached = detachedAxes(alpha);
    if (detached == vector::zero)
    {
        return;
    }
    const faceGraph& faces = faceGraph::New(alpha.mesh());
    const scalarField nodes(faces.nodes(alpha));
    const vectorField slope(cmptMultiply(
        translationShape(faces, nodes, faceMeans(faces, nodes)), detached));

    const scalarField works(faceWork(alpha));
    vector net(Zero);
    forAll(works, face)
    {
        net += (face < faces.nInner      ? 1
                    : faces.joined[face] ? 0.5
                                         : 0)
            * works[face] * faces.area[face];
    }
    net = cmptMultiply(sumOverRanks(net), detached);

    const scalarField& volume = alpha.mesh().cellVolumes();
    const symmTensor moment = gSum(sqr(slope) / volume);
    const scalar size = tr(moment);
    if (size > ROOTVSMALL)
    {
        // This keeps the moment invertible along axes in which nothing can move.
        const scalar regularisation = 1e-6;
        const vector shift =
            inv(moment / size + regularisation * symmTensor::I) & net / size;
        gridPull = (shift & slope) / volume;
        excess -= gridPull;
    }
}

scalarField capillaryForce::faceWork(const volScalarField& alpha) const
{
    const faceGraph& faces = faceGraph::New(alpha.mesh());
    const scalarField nodes(faces.nodes(alpha));
    return surfaceTensionWork(
        faces, faces.nodes(excess), nodes, faces.nodes(multiplier_),
        faces.nodes(integral), faceMeans(faces, nodes));
}

capillaryForce::capillaryForce(
    const volScalarField& alpha, const fluids& pair, const volumeCorrection kind,
    const volumeConstraint* clusters)
    : excess(potentialUnit(pair) * chemicalPotential(alpha, pair.width)),
      integral(correctionIntegral(kind, alpha))
{
    const scalarField shape(correctionShape(kind, alpha));

    // Split off the multiple of the correction's shape that is an exact gradient. Any
    // multiple gives the same force, but this one leaves no excess in equilibrium.
    const volumeConstraint whole(alpha.mesh(), volumeCorrection::interface);
    const scalar multiple = whole.zoneMultiples(shape, excess)[0];
    multiplier_ = scalarField(shape.size(), multiple);
    excess -= multiple * shape;
    pressure = multiple * integral;
    jump = multiple * correctionIntegral(kind, scalarField(1, 1))[0];
    if (clusters != nullptr && clusters->byCluster())
    {
        offset = clusters->multiples(shape, excess);
        excess -= offset * shape;
        multiplier_ += offset;
    }
    removeSelfPropulsion(alpha);
}

} // namespace twoScale
} // namespace Foam
