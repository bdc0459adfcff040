// SPDX-License-Identifier: GPL-3.0-or-later

#include "fixedRate.H"
#include "input.H"
#include "addToRunTimeSelectionTable.H"
#include "fvPatchFieldMapper.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(fixedRate, 0);
addToPatchFieldRunTimeSelection(fvPatchScalarField, fixedRate);

std::shared_ptr<const Function1<scalar>> readRate(const dictionary& dict)
{
    if (!dict.found("rate"))
    {
        refuse(
            dict, "rate",
            "is missing. Give the inflow in m^3/s; a negative one is an outflow.");
    }
    return std::shared_ptr<const Function1<scalar>>(
        Function1<scalar>::New("rate", dict).ptr());
}

fixedRate::fixedRate(const fvPatch& patch, const Internal& field)
    : zeroGradientFvPatchScalarField(patch, field)
{
}

fixedRate::fixedRate(
    const fvPatch& patch, const Internal& field, const dictionary& dict)
    : zeroGradientFvPatchScalarField(patch, field, dict),
      rate_(readRate(dict))
{
}

fixedRate::fixedRate(
    const fixedRate& other, const fvPatch& patch, const Internal& field,
    const fvPatchFieldMapper& mapper)
    : zeroGradientFvPatchScalarField(other, patch, field, mapper),
      rate_(other.rate_)
{
}

fixedRate::fixedRate(const fixedRate& other, const Internal& field)
    : zeroGradientFvPatchScalarField(other, field),
      rate_(other.rate_)
{
}

tmp<scalarField> fixedRate::flux(const scalar time) const
{
    return -rate_->value(time) / (gSum(patch().magSf()) + VSMALL) * patch().magSf();
}

void fixedRate::write(Ostream& os) const
{
    zeroGradientFvPatchScalarField::write(os);
    if (rate_)
    {
        rate_->writeData(os);
    }
    writeEntry("value", os);
}

} // namespace twoScale
} // namespace Foam
