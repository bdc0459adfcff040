// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_capillaryForce_H
#define twoScale_capillaryForce_H

#include "fluids.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

//- How the Allen-Cahn equation keeps each fluid's volume
enum class volumeCorrection
{
    interface,
    uniform,
    none,

    //- As interface, for each cluster by itself
    cluster
};

volumeCorrection readVolumeCorrection(const dictionary& properties);

//- The shape, in alpha, of the term that the correction adds
scalarField correctionShape(volumeCorrection kind, const scalarField& alpha);

//- A safe step for an interface that a creeping flow moves explicitly
scalar creepingTimeStep(const fluids& pair, scalar mobility);

/*
Surface tension in balanced form,

    f = eta grad(alpha) = excess grad(alpha) + grad(pressure),

where eta = (3/2) sigma (P'/xi - xi laplacian(alpha)). The excess vanishes in
the Allen-Cahn equation's discrete equilibrium, and the pressure part is an
exact gradient, so a drop at rest moves nothing.
*/
struct capillaryForce
{
    //- [Pa], in each cell
    scalarField excess;
    scalarField pressure;

    //- Pressure of fluid 1 less that of fluid 2, averaged over the interface
    scalar jump = 0;

    capillaryForce(
        const volScalarField& alpha, const fluids& pair, volumeCorrection kind);

    //- The work of the excess from one cell's centre to the next [Pa]
    static scalar work(
        const scalar excessA, const scalar excessB, const scalar alphaA,
        const scalar alphaB)
    {
        return 0.5 * (excessA + excessB) * (alphaB - alphaA);
    }

private:
    void removeSelfPropulsion(const volScalarField& alpha);
};

} // namespace twoScale
} // namespace Foam

#endif
