// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyEnds.H"
#include "fixedRate.H"
#include "halfFace.H"
#include "input.H"
#include "parallel.H"
#include "rateSchedule.H"
#include "zeroCapillaryPressure.H"
#include "fixedGradientFvPatchFields.H"

namespace Foam
{
namespace twoScale
{

darcyEnds::darcyEnds(
    const volScalarField& S, const volScalarField& p, const bool capillarity,
    const bool hasSources)
    : faces_(faceGraph::New(S.mesh())),
      p_(p),
      free(faces_.freeFaces([&](const label patchi)
                            { return setsPressure(p, patchi); })),
      beyond(faces_.size() - faces_.nInner, likeCell),
      givenFlux(beyond.size(), 0)
{
    bool hasInlet = hasSources;
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& pressure = p.boundaryField()[patchi];
        hasInlet = hasInlet || isA<fixedRate>(pressure)
            || (pressure.fixesValue()
                && !isA<zeroCapillaryPressure>(S.boundaryField()[patchi]));
        if (isA<fixedGradientFvPatchScalarField>(pressure) && !pressure.empty()
            && max(mag(pressure.snGrad())) > 0)
        {
            refuse(
                p.objectPath(),
                "patch '" + pressure.patch().name()
                    + "' has 'type fixedGradient', which leaves the second pressure "
                      "open. Use fixedRate or fixedValue.");
        }
    }
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& own = S.boundaryField()[patchi];
        outside kind = own.fixesValue() && !own.coupled() ? givenSaturation : likeCell;
        if (isA<zeroCapillaryPressure>(own) && capillarity
            && p.boundaryField()[patchi].fixesValue())
        {
            const word& given = refCast<const zeroCapillaryPressure>(own).bath();
            const std::string bath(
                !given.empty() ? given.c_str()
                    : hasInlet ? "none"
                               : "fluid1");
            kind = bath == "none"  ? noBath
                : bath == "fluid1" ? bathOfFirst
                                   : bathOfSecond;
            Info << "Through the patch " << own.patch().name() << ' '
                 << (kind == noBath ? "nothing" : bath.c_str()) << " may enter" << endl;
        }
        if (kind == givenSaturation && !own.empty() && (min(own) < 0 || max(own) > 1))
        {
            refuse(
                S.objectPath(),
                "patch '" + own.patch().name()
                    + "' has a 'value' outside [0, 1]. Give fluid 1's saturation as a "
                      "fraction.");
        }
        SubList<outside>(
            beyond, own.size(), faces_.patchStart[patchi] - faces_.nInner) = kind;
    }
}

void darcyEnds::update(const timeSpan& span)
{
    forAll(faces_.patchStart, patchi)
    {
        const auto* patch = dynamic_cast<const fixedRate*>(&p_.boundaryField()[patchi]);
        if (patch != nullptr)
        {
            SubList<scalar>(
                givenFlux, patch->size(), faces_.patchStart[patchi] - faces_.nInner) =
                patch->flux(span)();
        }
    }
    givenFraction = givenFractions(p_, span);
}

} // namespace twoScale
} // namespace Foam
