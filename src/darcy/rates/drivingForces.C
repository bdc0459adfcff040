// SPDX-License-Identifier: GPL-3.0-or-later

#include "drivingForces.H"
#include "fixedRate.H"
#include "input.H"
#include "zeroCapillaryPressure.H"
#include "cyclicAMIFvPatch.H"
#include "fixedGradientFvPatchFields.H"
#include "unitConversion.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Whether a patch of p fixes the pressure. Refuses those that give no conservative
//  flux.
bool setsPressure(const volScalarField& p, const label patchi)
{
    const fvPatchScalarField& patch = p.boundaryField()[patchi];
    if (isA<cyclicAMIFvPatch>(patch.patch()) || patch.type() == "calculated")
    {
        refuse(
            p.objectPath(),
            "patch '" + patch.patch().name() + "' has 'type " + patch.type()
                + "', which gives no conservative flux. Use cyclic, fixedValue, "
                  "fixedRate or zeroGradient.");
    }
    return patch.fixesValue();
}

} // namespace

drivingForces::drivingForces(
    const darcySettings& settings, const volScalarField& S, const volScalarField& p)
    : faces_(faceGraph::New(settings.mesh)),
      S_(S),
      p_(p),
      free(faces_.freeFaces([&](const label patchi)
                            { return setsPressure(p, patchi); })),
      reference(faces_, free, settings.properties),
      spins(settings.properties.found("centrifuge")),
      beyond(faces_.size() - faces_.nInner, likeCell),
      givenFlux(beyond.size(), 0),
      givenFraction(beyond.size(), -1),
      injected(faces_.nCells, 0),
      injected1(injected),
      produced(injected)
{
    const dictionary sources(settings.properties.subOrEmptyDict("sources"));
    for (const word& name : sources.toc())
    {
        addWell(readBlock(sources, name, "point (0 0 0); rate 1e-9;"));
    }
    for (const fvPatchScalarField& patch : p.boundaryField())
    {
        if (isA<fixedRate>(patch))
        {
            schedule_.push_back(refCast<const fixedRate>(patch).inflow());
        }
    }
    if (spins)
    {
        readCentrifuge(readBlock(
            settings.properties, "centrifuge",
            "origin (0 0 0); axis (0 0 1); rpm 3000;"));
    }
    if (settings.twoPressures)
    {
        findOutsides(settings.capillarity);
    }
}

void drivingForces::readCentrifuge(const dictionary& dict)
{
    checkKeywords(dict, {"origin", "axis", "rpm", "rpmCoeffs"});
    origin_ = readVector(dict, "origin", dimLength);
    axis_ = readVector(dict, "axis", dimless);
    if (mag(axis_) == 0)
    {
        refuse(dict, "axis", "has no direction. Give one, such as (0 0 1).");
    }
    axis_ /= mag(axis_);
    if (!dict.found("rpm"))
    {
        refuse(
            dict, "rpm",
            "is missing. Give the revolutions a minute, or a table of them.");
    }
    rpm_ = injection(dict, "rpm");
    schedule_.push_back(rpm_);
}

void drivingForces::addWell(const dictionary& dict)
{
    const fvMesh& mesh = faces_.mesh();
    checkKeywords(
        dict,
        {"point", "cellZone", "rate", "rateCoeffs", "fraction1", "fraction1Coeffs"});
    labelList cells;
    if (dict.found("cellZone"))
    {
        cells = cellsOfZone(mesh, dict, "cellZone", dict.get<word>("cellZone"));
    }
    else
    {
        const point place = readVector(dict, "point", dimLength);
        boundBox bounds(mesh.bounds());
        bounds.inflate(1e-6);
        if (!bounds.contains(place))
        {
            refuse(
                dict, "point",
                "lies outside the mesh. Give a point inside it, in metres.");
        }
        const label cell = nearestCell(mesh, place);
        cells = labelList(cell < 0 ? 0 : 1, cell);
    }
    const scalarField volumes(mesh.cellVolumes(), cells);
    wells_.push_back(
        {cells, scalarField(volumes / (gSum(volumes) + VSMALL)), injection(dict)});
    schedule_.push_back(wells_.back().inflow);
}

void drivingForces::findOutsides(const bool capillarity)
{
    bool hasInlet = !wells_.empty();
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& pressure = p_.boundaryField()[patchi];
        hasInlet = hasInlet || isA<fixedRate>(pressure)
            || (pressure.fixesValue()
                && !isA<zeroCapillaryPressure>(S_.boundaryField()[patchi]));
        if (isA<fixedGradientFvPatchScalarField>(pressure) && !pressure.empty()
            && max(mag(pressure.snGrad())) > 0)
        {
            refuse(
                p_.objectPath(),
                "patch '" + pressure.patch().name()
                    + "' has 'type fixedGradient', which leaves the second pressure "
                      "of the flowModel twoPressures open. Use fixedRate or "
                      "fixedValue.");
        }
    }
    forAll(faces_.patchStart, patchi)
    {
        const fvPatchScalarField& own = S_.boundaryField()[patchi];
        outside kind = own.fixesValue() && !own.coupled() ? givenSaturation : likeCell;
        if (isA<zeroCapillaryPressure>(own) && capillarity
            && p_.boundaryField()[patchi].fixesValue())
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
                S_.objectPath(),
                "patch '" + own.patch().name()
                    + "' has a 'value' outside [0, 1]. Give fluid 1's saturation as a "
                      "fraction.");
        }
        SubList<outside>(
            beyond, own.size(), faces_.patchStart[patchi] - faces_.nInner) = kind;
    }
}

void drivingForces::setBoundaryValues(
    scalarField& pressure, scalarField& saturation) const
{
    forAll(faces_.patchStart, patchi)
    {
        const label first = faces_.patchStart[patchi] - faces_.nInner;
        const auto impose = [&](const fvPatchScalarField& given, scalarField& nodes)
        {
            if (given.fixesValue() && !given.coupled())
            {
                SubList<scalar>(nodes, given.size(), faces_.nCells + first) = given;
            }
        };
        impose(p_.boundaryField()[patchi], pressure);
        impose(S_.boundaryField()[patchi], saturation);
    }
}

void drivingForces::update(const timeSpan& span)
{
    injected = 0;
    injected1 = 0;
    produced = 0;
    for (const well& one : wells_)
    {
        const injection::rates mean = one.inflow.mean(span);
        const scalar rate = mean.total;
        forAll(one.cells, i)
        {
            (rate > 0 ? injected : produced)[one.cells[i]] += mag(rate) * one.shares[i];
            injected1[one.cells[i]] +=
                min(max(mean.first, scalar(0)), max(rate, scalar(0))) * one.shares[i];
        }
    }
    forAll(faces_.patchStart, patchi)
    {
        const auto* inlet = dynamic_cast<const fixedRate*>(&p_.boundaryField()[patchi]);
        if (inlet != nullptr)
        {
            const injection::rates mean = inlet->inflow().mean(span);
            const scalarField& areas = inlet->patch().magSf();
            const label first = faces_.patchStart[patchi] - faces_.nInner;
            SubList<scalar>(givenFlux, areas.size(), first) =
                (-mean.total / (gSum(areas) + VSMALL) * areas)();
            SubList<scalar>(givenFraction, areas.size(), first) =
                inlet->inflow().givesFraction() && mean.total > 0
                ? min(max(mean.first / mean.total, scalar(0)), scalar(1))
                : -1;
        }
    }
    squaredSpeed = spins ? sqr(rpmToRads(rpm_.mean(span).total)) : 0;
}

scalar drivingForces::nextCorner(timeSpan span) const
{
    for (const injection& inflow : schedule_)
    {
        span.to = inflow.nextCorner(span);
    }
    return span.to;
}

bool drivingForces::agree(const timeSpan& one, const timeSpan& other) const
{
    return std::all_of(
        schedule_.begin(), schedule_.end(),
        [&](const injection& inflow)
        {
            const injection::rates a = inflow.mean(one), b = inflow.mean(other);
            return mag(a.total - b.total) + mag(a.first - b.first)
                <= 1e-13 * mag(a.total);
        });
}

void drivingForces::checkBalance(const scalarField& outflow) const
{
    scalarField inflow(injected - produced);
    forAll(outflow, i)
    {
        inflow[faces_.owner[faces_.nInner + i]] -= outflow[i];
    }
    if (!reference.balanced(inflow))
    {
        refuse(
            p_.objectPath(),
            "no boundary fixes the pressure, but the rates of the sources and patches "
            "do not sum to zero. Balance them, or give one patch 'type fixedValue'.");
    }
}

} // namespace twoScale
} // namespace Foam
