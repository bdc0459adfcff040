// SPDX-License-Identifier: GPL-3.0-or-later

#include "capillaryForce.H"
#include "diffuseInterface.H"
#include "faceGraph.H"
#include "input.H"
#include "parallel.H"
#include "symmetryPlanePolyPatch.H"
#include "symmetryPolyPatch.H"

namespace Foam
{
namespace twoScale
{

volumeCorrection readVolumeCorrection(const dictionary& properties)
{
    const wordList names({"interface", "uniform", "none", "cluster"});
    return volumeCorrection(
        names.find(readChoice(properties, "volumeCorrection", names, "interface")));
}

scalarField correctionShape(const volumeCorrection kind, const scalarField& alpha)
{
    scalarField shape(alpha.size());
    forAll(shape, i)
    {
        shape[i] = kind == volumeCorrection::uniform ? 1 : interfaceBump(alpha[i]);
    }
    return shape;
}

scalar creepingTimeStep(const fluids& pair, const scalar mobility)
{
    // A drop goes unstable at about twice this. The Allen-Cahn equation damps
    // the shortest waves, so mobility widens the limit.
    const scalar slowness = 0.5 * (pair.mu1 + pair.mu2) / (pair.sigma + 1e-30);
    return slowness * pair.width * (1 + 16 * mobility * slowness);
}

namespace
{

//- 1 for each axis along which no boundary can push on the interface
vector detachedAxes(const volScalarField& alpha)
{
    vector held(Zero);
    for (const fvPatchScalarField& patch : alpha.boundaryField())
    {
        const bool mirror = isA<symmetryPolyPatch>(patch.patch().patch())
            || isA<symmetryPlanePolyPatch>(patch.patch().patch());
        for (label i = 0; !patch.coupled() && i < patch.size(); ++i)
        {
            if (mag(interfaceBump(patch[i])) > 1e-3)
            {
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

} // namespace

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
    const scalarField a(faces.nodes(alpha));
    const scalarField laplace(faces.nodes(pressure));
    vector net(Zero);
    vectorField slope(faces.nNodes(), Zero);
    forAll(faces.area, face)
    {
        if (faces.joined[face])
        {
            const vector half = 0.5 * cmptMultiply(detached, faces.area[face]);
            slope[faces.owner[face]] += faces.rise(face, a) * half;
            slope[faces.neighbour[face]] += faces.rise(face, a) * half;
            net += (face < faces.nInner ? 2 : 1) * faces.rise(face, laplace) * half;
        }
    }
    const scalarField& volume = alpha.mesh().cellVolumes();
    symmTensor moment(Zero);
    forAll(volume, i)
    {
        net += excess[i] * slope[i];
        moment += sqr(slope[i]) / volume[i];
    }
    moment = sumOverRanks(moment);
    const scalar size = tr(moment);
    net = sumOverRanks(net);
    if (size > ROOTVSMALL)
    {
        const vector shift = inv(moment / size + 1e-6 * symmTensor::I) & net / size;
        forAll(volume, i)
        {
            excess[i] -= (shift & slope[i]) / volume[i];
        }
    }
}

capillaryForce::capillaryForce(
    const volScalarField& alpha, const fluids& pair, const volumeCorrection kind)
    : excess((-1.5 * pair.sigma / pair.width) * imbalance(alpha, pair.width)),
      pressure(alpha.size())
{
    const scalarField shape(correctionShape(kind, alpha));

    // Any level gives the same force; this one is the equilibrium's.
    const scalar level = multipleOf(shape, excess, alpha.mesh());
    const auto integral = [&](const scalar a)
    { return kind == volumeCorrection::uniform ? a : interfaceBumpIntegral(a); };
    forAll(shape, i)
    {
        excess[i] -= level * shape[i];
        pressure[i] = level * integral(alpha[i]);
    }
    jump = level * integral(1);
    removeSelfPropulsion(alpha);
}

} // namespace twoScale
} // namespace Foam
