// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_diffuseInterface_H
#define twoScale_diffuseInterface_H

// The double well, the interface's profile and the discrete operators that
// the Allen-Cahn equation and the capillary force must share.

#include "volFields.H"

namespace Foam
{
namespace twoScale
{

class faceGraph;

//- P(alpha)
inline scalar doubleWell(const scalar a)
{
    return 8 * sqr(a * (1 - a));
}

//- P'(alpha)
inline scalar doubleWellSlope(const scalar a)
{
    return 16 * a * (1 - a) * (1 - 2 * a);
}

//- P''(alpha)
inline scalar doubleWellCurvature(const scalar a)
{
    return 16 * (1 - 6 * a * (1 - a));
}

//- P'' in the pure fluids, which is its largest value in [0, 1]
const scalar bulkCurvature = 16;

//- delta(alpha) times the interface's width
inline scalar interfaceBump(const scalar a)
{
    return 4 * a * (1 - a);
}

//- The integral of interfaceBump from 0
inline scalar interfaceBumpIntegral(const scalar a)
{
    return sqr(a) * (2 - 4 * a / 3);
}

//- alpha at a signed distance into fluid 2, in units of the width
inline scalar profile(const scalar distance, const scalar steepness = 4)
{
    return 1 / (1 + exp(min(max(steepness * distance, scalar(-200)), scalar(200))));
}

//- The pore-space mean of a cell field
scalar poreMean(const fvMesh& mesh, const scalarField& values);

//- The interface's area over the pore volume [1/m]
scalar interfacialArea(const volScalarField& alpha, scalar width);

//- alpha and 1 - alpha
inline List<scalarField> phaseShares(const scalarField& alpha)
{
    List<scalarField> shares(2, alpha);
    shares[1] = 1 - alpha;
    return shares;
}

//- The pore-space mean of a vector field under a weight
vector
weightedMean(const fvMesh& mesh, const scalarField& weight, const vectorField& field);

//- The energy of the interface and the walls, over sigma [m^2]
scalar freeEnergy(const volScalarField& alpha, scalar width);

//- The Laplacian, with the boundary conditions' fluxes. It takes no scheme from
//  fvSchemes, as a drop stays at rest only if all who use it agree.
tmp<scalarField> laplacianOf(const volScalarField& alpha);

//- For each face of the boundary, the derivative of alpha's normal gradient by the
//  cell's value; 0 for the other faces
scalarField gradientSlopes(const volScalarField& alpha);

//- P'(alpha) - xi^2 laplacian(alpha), which is 0 across a flat interface at rest. It is
//  defined in poreEquations.C.
scalarField chemicalPotential(const volScalarField& alpha, scalar width);

//- The face values for advecting a field, from its cells and ghosts. With plain linear
//  ones, a profile four cells wide would lag the flow by 3 %. These are of fourth order
//  on a uniform mesh.
scalarField fourthOrderValues(const faceGraph& faces, const scalarField& nodes);

//- Read alpha, refuse values that are no phase field, and make its wall
//  conditions ready
volScalarField* readAlpha(const fvMesh& mesh, scalar width);

//- Warn of an interface that is narrower than three cells
//  One that is to move under its surface tension is refused if it is far too narrow.
void checkResolution(const volScalarField& alpha, scalar width, bool moves = false);

} // namespace twoScale
} // namespace Foam

#endif
