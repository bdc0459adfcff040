// SPDX-License-Identifier: GPL-3.0-or-later

#include "navierSlip.H"
#include "fluids.H"
#include "input.H"
#include "addToRunTimeSelectionTable.H"
#include "fvPatchFieldMapper.H"
#include "volFields.H"

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(navierSlip, 0);
addToPatchFieldRunTimeSelection(fvPatchVectorField, navierSlip);

navierSlip::navierSlip(const fvPatch& patch, const Internal& field)
    : transformFvPatchVectorField(patch, field)
{
}

navierSlip::navierSlip(
    const fvPatch& patch, const Internal& field, const dictionary& dict)
    : transformFvPatchVectorField(patch, field, dict)
{
    checkKeywords(
        dict,
        {"type", "patchType", "libs", "value", "slipLength", "slipLength1",
         "slipLength2"});
    const bool perFluid = dict.found("slipLength1") || dict.found("slipLength2");
    if (perFluid && dict.found("slipLength"))
    {
        refuse(
            dict, "slipLength",
            "stands beside slipLength1 or slipLength2. Give one length, or one for "
            "each fluid.");
    }
    length1_ =
        readNonNegative(dict, perFluid ? "slipLength1" : "slipLength", dimLength);
    length2_ =
        readNonNegative(dict, perFluid ? "slipLength2" : "slipLength", dimLength);
    vectorField::operator=(wallVelocity());
}

navierSlip::navierSlip(
    const navierSlip& other, const fvPatch& patch, const Internal& field,
    const fvPatchFieldMapper& mapper)
    : transformFvPatchVectorField(other, patch, field, mapper),
      length1_(other.length1_),
      length2_(other.length2_)
{
}

navierSlip::navierSlip(const navierSlip& other, const Internal& field)
    : transformFvPatchVectorField(other, field),
      length1_(other.length1_),
      length2_(other.length2_)
{
}

tmp<scalarField> navierSlip::slipFraction() const
{
    scalarField length(size(), length1_);
    const auto* alpha = db().findObject<volScalarField>("alpha");
    if (alpha != nullptr && length1_ != length2_)
    {
        length = mix(alpha->boundaryField()[patch().index()], length1_, length2_);
    }
    return length / (length + 1 / patch().deltaCoeffs());
}

tmp<vectorField> navierSlip::wallVelocity() const
{
    const vectorField normal(patch().nf());
    const vectorField inside(patchInternalField());
    return slipFraction() * (inside - normal * (normal & inside));
}

tmp<vectorField> navierSlip::snGrad() const
{
    return (wallVelocity() - patchInternalField()) * patch().deltaCoeffs();
}

tmp<vectorField> navierSlip::snGradTransformDiag() const
{
    // This is the implicit part of snGrad(). For the projection n n it takes |n_i| in
    // place of n_i^2, which keeps the explicit remainder stable.
    const scalarField fraction(slipFraction());
    return (1 - fraction) * vector::one + fraction * cmptMag(patch().nf());
}

void navierSlip::evaluate(const Pstream::commsTypes comms)
{
    vectorField::operator=(wallVelocity());
    transformFvPatchVectorField::evaluate(comms);
}

void navierSlip::write(Ostream& os) const
{
    transformFvPatchVectorField::write(os);
    if (length1_ == length2_)
    {
        os.writeEntry("slipLength", length1_);
    }
    else
    {
        os.writeEntry("slipLength1", length1_);
        os.writeEntry("slipLength2", length2_);
    }
    writeEntry("value", os);
}

} // namespace twoScale
} // namespace Foam
