// SPDX-License-Identifier: GPL-3.0-or-later

#include "fixedRate.H"

#include "addToRunTimeSelectionTable.H"
#include "fvPatchFieldMapper.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(fixedRate, 0);
addToPatchFieldRunTimeSelection(fvPatchScalarField, fixedRate);

fixedRate::fixedRate(
    const fvPatch& patch, const Internal& field, const dictionary& dict)
    : zeroGradientFvPatchScalarField(patch, field, dict),
      inflow_(dict)
{
}

fixedRate::fixedRate(
    const fixedRate& other, const fvPatch& patch, const Internal& field,
    const fvPatchFieldMapper& mapper)
    : zeroGradientFvPatchScalarField(other, patch, field, mapper),
      inflow_(other.inflow_)
{
}

fixedRate::fixedRate(const fixedRate& other, const Internal& field)
    : zeroGradientFvPatchScalarField(other, field),
      inflow_(other.inflow_)
{
}

void fixedRate::write(Ostream& os) const
{
    zeroGradientFvPatchScalarField::write(os);
    inflow_.write(os);
    writeEntry("value", os);
}

} // namespace twoScale
} // namespace Foam
