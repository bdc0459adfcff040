// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fixedRate_H
#define twoScale_fixedRate_H

#include "patchFieldClones.H"
#include "zeroGradientFvPatchFields.H"
#include "Function1.H"

namespace Foam
{
namespace twoScale
{

/*
A Darcy-scale boundary for p with a given total rate, spread evenly over it.

    inlet { type fixedRate; rate 1e-9; }    // m^3/s into the domain

The rate may be any Function1 of time, such as table ((0 1e-9) (60 0)).
*/
class fixedRate : public zeroGradientFvPatchScalarField
{
    using Internal = DimensionedField<scalar, volMesh>;

    std::shared_ptr<const Function1<scalar>> rate_;

public:
    TypeName("fixedRate");

    fixedRate(const fvPatch& patch, const Internal& field);
    fixedRate(const fvPatch& patch, const Internal& field, const dictionary& dict);
    fixedRate(
        const fixedRate& other, const fvPatch& patch, const Internal& field,
        const fvPatchFieldMapper& mapper);
    fixedRate(const fixedRate& other, const Internal& field);

    twoScalePatchFieldClones(fixedRate, scalar)

    //- Out through each face. Collective.
    tmp<scalarField> flux(scalar time) const;

    void write(Ostream& os) const override;
};

//- The entry 'rate'
std::shared_ptr<const Function1<scalar>> readRate(const dictionary& dict);

} // namespace twoScale
} // namespace Foam

#endif
