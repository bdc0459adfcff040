// SPDX-License-Identifier: GPL-3.0-or-later

#include "zeroCapillaryPressure.H"
#include "input.H"
#include "addToRunTimeSelectionTable.H"
#include "fvPatchFieldMapper.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(zeroCapillaryPressure, 0);
addToPatchFieldRunTimeSelection(fvPatchScalarField, zeroCapillaryPressure);

zeroCapillaryPressure::zeroCapillaryPressure(
    const fvPatch& patch, const Internal& field, const dictionary& dict)
    : zeroGradientFvPatchScalarField(patch, field, dict),
      bath_(
          dict.found("bath") ? readChoice(dict, "bath", {"fluid1", "fluid2", "none"})
                             : word::null)
{
    checkSpelling(dict, wordList(1, "bath"));
}

zeroCapillaryPressure::zeroCapillaryPressure(
    const zeroCapillaryPressure& other, const fvPatch& patch, const Internal& field,
    const fvPatchFieldMapper& mapper)
    : zeroGradientFvPatchScalarField(other, patch, field, mapper),
      bath_(other.bath_)
{
}

zeroCapillaryPressure::zeroCapillaryPressure(
    const zeroCapillaryPressure& other, const Internal& field)
    : zeroGradientFvPatchScalarField(other, field),
      bath_(other.bath_)
{
}

void zeroCapillaryPressure::write(Ostream& os) const
{
    zeroGradientFvPatchScalarField::write(os);
    if (!bath_.empty())
    {
        os.writeEntry("bath", bath_);
    }
    writeEntry("value", os);
}

} // namespace twoScale
} // namespace Foam
