// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_phaseFieldContactAngle_H
#define twoScale_phaseFieldContactAngle_H

#include "patchFieldClones.H"
#include "fixedGradientFvPatchFields.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

/*
A wall that the interface meets at a given angle:

    d(alpha)/dn = cos(theta) 4 alpha (1 - alpha)/xi

Here n points out of the fluid, and xi is interfaceWidth [m]. In the field alpha:

    walls
    {
        type       phaseFieldContactAngle;
        theta0     60;      // degrees, through fluid 1
        staircase  false;   // optional; true for patches in the group voxelWalls
    }

On a staircase, each face counts with its area projected onto the smoothed
surface, so that the angle is the one with that surface.
*/
class phaseFieldContactAngle : public fixedGradientFvPatchScalarField
{
    using Internal = DimensionedField<scalar, volMesh>;

    scalar theta_ = 90;
    bool staircase_ = false;

    //- cos(theta)/xi times each face's projection; empty until prepared
    scalarField wetting_;

public:
    TypeName("phaseFieldContactAngle");

    phaseFieldContactAngle(const fvPatch& patch, const Internal& field);
    phaseFieldContactAngle(
        const fvPatch& patch, const Internal& field, const dictionary& dict);
    phaseFieldContactAngle(
        const phaseFieldContactAngle& other, const fvPatch& patch,
        const Internal& field, const fvPatchFieldMapper& mapper);
    phaseFieldContactAngle(const phaseFieldContactAngle& other, const Internal& field);

    twoScalePatchFieldClones(phaseFieldContactAngle, scalar)

    //- Tell alpha's walls the interface's width, and evaluate them. Collective.
    static void prepare(volScalarField& alpha, scalar width);

    scalar angle() const { return theta_; }

    //- The wall's energy, less that with fluid 2 alone, over sigma [m^2]
    scalar energy(scalar width) const;

    //- The derivative of the wall's normal gradient with respect to alpha in the cell
    //  beside it
    tmp<scalarField> gradientSlope() const;

    void updateCoeffs() override;
    void write(Ostream& os) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
