// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_firstInterface_H
#define twoScale_firstInterface_H

#include "volFields.H"

namespace Foam
{
namespace twoScale
{

//- The width that suits the sharp interface of a volume-of-fluid field, and its mesh
struct interfaceChoice
{
    scalar width;

    //- How often the mesh must be halved at the interface for it, unless the case has a
    //  refinement of its own that will do
    label newLevels = 0;

    //- Completes "which is"
    std::string reason;

    interfaceChoice(const volScalarField& alpha, const word& alphaName);
};

//- A diffuse profile round the same fluid, with the same volume
scalarField widened(const volScalarField& alpha, scalar width);

} // namespace twoScale
} // namespace Foam

#endif
