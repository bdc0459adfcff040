// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fixedRate_H
#define twoScale_fixedRate_H

#include "patchFieldClones.H"
#include "zeroGradientFvPatchFields.H"
#include "injection.H"

namespace Foam
{
namespace twoScale
{

/*
A Darcy-scale boundary for p with a given total rate [m^3/s, inwards], spread evenly
over its area A. With n pointing out of the domain,

    (u_1 + u_2).n = -rate/A,    and in an inflow    u_1.n = -fraction1 rate/A.

For example:

    inlet { type fixedRate; rate 1e-9; fraction1 0.3; }

See injection.H. Without a fraction, the fluids enter as they flow at the patch's S.
*/
class fixedRate : public zeroGradientFvPatchScalarField
{
    using Internal = DimensionedField<scalar, volMesh>;

    injection inflow_;

public:
    TypeName("fixedRate");

    using zeroGradientFvPatchScalarField::zeroGradientFvPatchScalarField;
    fixedRate(const fvPatch& patch, const Internal& field, const dictionary& dict);
    fixedRate(
        const fixedRate& other, const fvPatch& patch, const Internal& field,
        const fvPatchFieldMapper& mapper);
    fixedRate(const fixedRate& other, const Internal& field);

    twoScalePatchFieldClones(fixedRate, scalar)

    const injection& inflow() const { return inflow_; }

    void write(Ostream& os) const override;
};

} // namespace twoScale
} // namespace Foam

#endif
