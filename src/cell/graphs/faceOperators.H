// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_faceOperators_H
#define twoScale_faceOperators_H

#include "faceLink.H"
#include "fvMesh.H"

namespace Foam
{
namespace twoScale
{

//- The viscosity between two cells, of which the first has this weight in
//  interpolation. It is harmonic, as layers in series add their resistances.
inline scalar
faceViscosity(const scalar weight, const scalar first, const scalar second)
{
    return first * second / ((1 - weight) * second + weight * first);
}

//- For each face of a patch, the distance from its cell's centre to its plane
inline tmp<scalarField> wallDistances(const fvPatch& patch)
{
    // A concave cell may have its centre on the plane, or beyond it. This bound keeps
    // the distance positive, and acts only past 88.8 degrees from the normal.
    const scalar leastCosine = 0.02;

    const polyPatch& faces = patch.patch();
    const vectorField& centres = faces.boundaryMesh().mesh().cellCentres();
    tmp<scalarField> result(new scalarField(faces.size()));
    const vectorField::subField faceCentres(faces.faceCentres());
    const vectorField::subField areas(faces.faceAreas());
    forAll(faces, i)
    {
        const vector toFace = faceCentres[i] - centres[faces.faceCells()[i]];
        result.ref()[i] =
            max((toFace & areas[i]) / mag(areas[i]), leastCosine * mag(toFace));
    }
    return result;
}

//- The cell means of the velocity that has a flux through each link of a graph. By
//  Gauss's theorem they are exact if the flux is free of divergence.
template<class Graph>
vectorField
cellMeansOfFlux(const fvMesh& mesh, const Graph& graph, const UList<scalar>& flux)
{
    vectorField velocity(mesh.nCells(), Zero);
    forAll(flux, i)
    {
        const faceLink f = graph[i];
        velocity[f.owner] += flux[i] * f.toFace;
        if (f.neighbour < velocity.size())
        {
            velocity[f.neighbour] -= flux[i] * f.reversed().toFace;
        }
    }
    velocity /= mesh.cellVolumes();
    return velocity;
}

/*
Add one face's share of div(mu (grad(U)^T - div(U) I)) to the cells on both sides, in
D dimensions. gradient[k][j] is the derivative of U_j along k at the face.

The term vanishes where mu is uniform. So each cell takes the traction times the excess
of the face's viscosity over its own, which keeps that true on any mesh.
*/
template<int D, class Area, class Gradient, class Force>
inline void addTransposedTraction(
    const Area& area, const Gradient& gradient, const scalar ownerExcess,
    const scalar neighbourExcess, Force& onOwner, Force& onNeighbour)
{
    auto divergence = gradient[0][0];
    for (int k = 1; k < D; ++k)
    {
        divergence += gradient[k][k];
    }
    for (int k = 0; k < D; ++k)
    {
        auto traction = -area[k] * divergence;
        for (int j = 0; j < D; ++j)
        {
            traction += area[j] * gradient[k][j];
        }
        onOwner[k] += ownerExcess * traction;
        onNeighbour[k] -= neighbourExcess * traction;
    }
}

} // namespace twoScale
} // namespace Foam

#endif
