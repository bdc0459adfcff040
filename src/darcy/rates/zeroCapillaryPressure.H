// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_zeroCapillaryPressure_H
#define twoScale_zeroCapillaryPressure_H

#include "patchFieldClones.H"
#include "zeroGradientFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

/*
A Darcy-scale boundary for S: the face of a core, beyond which

    p_1 = p_2 = the value that p fixes on the patch [Pa].

A fluid leaves only once its own pressure exceeds that value, which gives the capillary
end effect. It needs 'capillarity true;' in twoScaleProperties.

    outlet { type zeroCapillaryPressure; }
    open   { type zeroCapillaryPressure; bath fluid1; }

The bath is the fluid that may enter: fluid1, fluid2 or none. By default none does,
unless the core has no other way in. Then it is fluid 1, which imbibes.
*/
class zeroCapillaryPressure : public zeroGradientFvPatchScalarField
{
    using Internal = DimensionedField<scalar, volMesh>;

    word bath_;

public:
    TypeName("zeroCapillaryPressure");

    using zeroGradientFvPatchScalarField::zeroGradientFvPatchScalarField;
    zeroCapillaryPressure(
        const fvPatch& patch, const Internal& field, const dictionary& dict);
    zeroCapillaryPressure(
        const zeroCapillaryPressure& other, const fvPatch& patch, const Internal& field,
        const fvPatchFieldMapper& mapper);
    zeroCapillaryPressure(const zeroCapillaryPressure& other, const Internal& field);

    twoScalePatchFieldClones(zeroCapillaryPressure, scalar)

    //- The keyword 'bath'; empty if it has not been given
    const word& bath() const { return bath_; }

    void write(Ostream& os) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
