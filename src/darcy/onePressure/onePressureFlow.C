// SPDX-License-Identifier: GPL-3.0-or-later

#include "onePressureFlow.H"
#include "openCase.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Godunov's scheme is monotone up to this Courant number on any mesh
const scalar stableCourant = 0.5;

} // namespace

onePressureFlow::onePressureFlow(const darcySettings& settings)
    : darcyFlow(settings),
      pressure_(*p_, forces_),
      rates_(faces_.nCells)
{
    const vector flowAxes = pressure_.flowAxes();
    labelList number(faces_.nCells);
    for (const darcyZone& zone : settings.zones)
    {
        closures_.append(closure::New(zone, mesh_, flowAxes).ptr());
        for (const label cell : zone.cells)
        {
            number[cell] = closures_.size() - 1;
            poreVolume_[cell] *= closures_.last().porosity();
        }
    }
    closureOf_ = faces_.labelsAtNodes(number);
    openAccount();

    // Coupled pore states depend on the pressure gradient, which needs their mobilities
    // in turn. So the first ones are solved for a gradient of zero.
    for (closure& one : closures_)
    {
        if (one.nSolves() == 0)
        {
            one.update(*S_, vectorField(faces_.nCells, Zero));
        }
    }
    findCurves();
    solve({mesh_.time().value(), mesh_.time().value()});
    checkDrift();
}

void onePressureFlow::checkDrift() const
{
    const scalar speed = gMax(mag(flows_.total) / mag(faces_.area));
    scalar drift = 0;
    for (const closure& one : closures_)
    {
        for (const mobilityState& knot : one.curve(0).knots)
        {
            drift =
                max(drift, one.driftIsChosen ? 0 : max(mag(knot.M[0]), mag(knot.M[1])));
        }
    }

    // A drift this many times the flow's speed is more likely an artefact of prescribed
    // shapes than intended.
    const scalar largestDriftRatio = 10;

    // A speed below this share of the drift is the rounding of no flow.
    const scalar rounding = 1e-12;
    if (speed > rounding * drift && drift > largestDriftRatio * speed)
    {
        refuseIfNew(
            mesh_.time().globalPath() / "constant/twoScaleProperties",
            "the capillary drift reaches " + asText(drift, 2)
                + " m/s, and the flow only " + asText(speed, 2)
                + " m/s. If the pore states are prescribed shapes, and not equilibria, "
                  "set "
                  "'drift false;'. If it is meant, set 'drift true;'.");
    }
}

void onePressureFlow::findCurves()
{
    labelList number(faces_.nCells);
    for (const closure& one : closures_)
    {
        forAll(one.cells(), i)
        {
            number[one.cells()[i]] = one.curveNumber(i);
        }
    }
    curveOf_ = faces_.labelsAtNodes(number);
}

void onePressureFlow::checkRange() const
{
    const scalarField saturation(faces_.nodes(*S_));
    const auto check = [&](const label node, const std::string& where)
    {
        const mobilityCurve& curve = curveAt(node);
        if (!(saturation[node] > curve.lowest() - 1e-8
              && saturation[node] < curve.highest() + 1e-8))
        {
            refuse(
                closures_[closureOf_[node]].source(),
                "covers saturations from " + asText(curve.lowest()) + " to "
                    + asText(curve.highest()) + ", but S is "
                    + asText(saturation[node], 9) + where + " at time "
                    + mesh_.time().timeName()
                    + ", outside that range. Extend the table to where each fluid's K "
                      "and M vanish, or keep S within it.");
        }
    };
    const std::string inside(" in a cell"), inlet(" on an inlet");
    for (label cell = 0; cell < faces_.nCells; ++cell)
    {
        check(cell, inside);
    }
    for (label face = faces_.nInner; face < flows_.total.size(); ++face)
    {
        // An inlet's S may lie beyond the table's end if one fluid has stopped there,
        // as the other then enters alone.
        const label node = faces_.neighbour[face];
        const mobilityCurve& curve = curveAt(node);
        const bool pure = saturation[node] < curve.lowest()
            ? curve.knots.front().K[0] == tensor::zero
            : curve.knots.back().K[1] == tensor::zero;
        if (!faces_.joined[face] && flows_.total[face] < 0
            && forces_.givenFraction[face - faces_.nInner] < 0
            && !(pure && mag(saturation[node] - 0.5) <= 0.5))
        {
            check(node, inlet);
        }
    }
}

phaseFlux onePressureFlow::fluxBetween(
    const label face, const scalar behind, const scalar ahead) const
{
    // Where two curves meet, the upstream one holds. Both ranks of a shared
    // face must agree, also when nothing flows.
    const label own = faces_.owner[face];
    const label other = faces_.neighbour[face];
    const bool ownFirst = std::make_pair(closureOf_[own], curveOf_[own])
        < std::make_pair(closureOf_[other], curveOf_[other]);
    const label upstream =
        (flows_.total[face] != 0 ? flows_.total[face] > 0 : ownFirst) ? own : other;
    return godunovFlux(
        curveAt(upstream), faces_.area[face], faces_.interpolate(face, gradient_),
        flows_.total[face], behind, ahead);
}

scalarField onePressureFlow::sharpenedFlux(const scalar deltaT) const
{
    const scalarField saturation(faces_.nodes(*S_));
    const limitedSlopes slopes(faces_, saturation, deltaT * rates_);
    scalarField flux(flows_.first);
    forAll(flux, face)
    {
        const label own = faces_.owner[face];
        const label other = faces_.neighbour[face];
        const scalar difference = faces_.difference(face, saturation);
        if (faces_.joined[face] && mag(difference) > 1e-14
            && closureOf_[own] == closureOf_[other])
        {
            flux[face] =
                fluxBetween(
                    face,
                    saturation[own]
                        + slopes.toFace(own, faces_.delta[face], difference),
                    saturation[other]
                        + slopes.toFace(other, -faces_.delta[face], -difference))
                    .value;
        }
    }
    return flux;
}

void onePressureFlow::findPhaseFluxes()
{
    const scalarField saturation(faces_.nodes(*S_));
    scalarField steepness(faces_.nNodes(), 0);
    forAll(flows_.first, face)
    {
        flows_.first[face] = 0;
        if (!pressure_.isOpen(face))
        {
            continue;
        }
        const label own = faces_.owner[face];
        const label other = faces_.neighbour[face];
        const scalar given =
            face < faces_.nInner ? -1 : forces_.givenFraction[face - faces_.nInner];

        // An inlet with a given fraction may bring any saturation, so the stable step
        // allows for the whole curve.
        const auto inletSteepness = [&]()
        {
            return max(
                fluxBetween(face, curveAt(own).lowest(), curveAt(own).highest())
                    .steepness,
                -flows_.total[face]);
        };
        const phaseFlux result = given >= 0
            ? phaseFlux{given * flows_.total[face], inletSteepness()}
            : fluxBetween(face, saturation[own], saturation[other]);
        flows_.first[face] = result.value;
        steepness[own] += result.steepness;
        steepness[other] += result.steepness;
    }

    forAll(flows_.produced1, cell)
    {
        const bool well = forces_.produced[cell] > 0;
        const phaseFlux sink = well
            ? sinkFlux(curveAt(cell), forces_.produced[cell], saturation[cell])
            : phaseFlux{0, 0};
        flows_.produced1[cell] = sink.value;
        rates_[cell] = 0.5 * (steepness[cell] + sink.steepness + forces_.injected[cell])
            / poreVolume_[cell];
    }
    rate_ = gMax(rates_);
}

void onePressureFlow::solvePressure()
{
    tensorField mobility(faces_.nCells);
    vectorField drift(faces_.nCells);
    for (const closure& one : closures_)
    {
        forAll(one.cells(), i)
        {
            const label cell = one.cells()[i];
            const mobilityState state = curveAt(cell).at((*S_)[cell]);
            mobility[cell] = one.mobilityFactor(i) * (state.K[0] + state.K[1]);
            drift[cell] = state.M[0] + state.M[1];
        }
    }
    flows_.total = pressure_.solve(faces_.nodes(mobility), faces_.nodes(drift));
    gradient_ = faces_.nodes(pressure_.gradient());
}

void onePressureFlow::solve(const timeSpan& span)
{
    forces_.update(span);
    solvedFor_ = span;
    const label maxPasses = 2000;
    for (label pass = 0;; ++pass)
    {
        solvePressure();
        const closure* changed = nullptr;
        for (closure& one : closures_)
        {
            changed = one.followRates(*S_, gradient_) ? &one : changed;
        }
        findCurves();
        if (changed == nullptr)
        {
            break;
        }
        if (pass == maxPasses)
        {
            refuse(
                changed->source(),
                "gives no pressure that agrees with its rates at time "
                    + mesh_.time().timeName()
                    + ". Check that each flux, kr times Ca, rises with Ca.");
        }
    }
    faces_.assign(phi_, flows_.total);
    S_->correctBoundaryConditions();
    checkRange();
    findPhaseFluxes();
}

void onePressureFlow::transport(const scalar deltaT)
{
    addToAccount(deltaT, presentExchange());
    scalarField& S = S_->primitiveFieldRef();
    S += deltaT
        * (forces_.injected1 - flows_.produced1 - faces_.outflow(sharpenedFlux(deltaT)))
        / poreVolume_;
    for (scalar& value : S)
    {
        // Only rounding errors are clipped. A real excursion is left for checkRange()
        // to report.
        const scalar bounded = min(max(value, scalar(0)), scalar(1));
        value = mag(value - bounded) < 1e-11 ? bounded : value;
    }
    S_->correctBoundaryConditions();
}

scalar onePressureFlow::stablePart(const scalar span) const
{
    return span / max(std::ceil(span * rate_ / stableCourant - 1e-9), scalar(1));
}

scalar onePressureFlow::longestStep() const
{
    // At this Courant number, an explicit step with limited slopes makes no new
    // extremes of the saturation in one dimension.
    const scalar defaultMaxCo = 0.5;
    return readPositive(mesh_.time().controlDict(), "maxCo", dimless, defaultMaxCo)
        * (1 / (rate_ + 1e-100));
}

void onePressureFlow::advance()
{
    const scalar end = mesh_.time().value();
    for (scalar left = mesh_.time().deltaTValue(); left > 0;)
    {
        // The fluxes must belong to the sub-step's mean rates, and the sub-step must be
        // stable for those fluxes. Each depends on the other, so repeat until they
        // agree.
        const scalar now = end - left, corner = forces_.nextCorner({now, end});
        const scalar reach = corner < end ? corner - now : left;
        scalar deltaT = stablePart(reach);
        while (!forces_.agree(solvedFor_, {now, now + deltaT}))
        {
            solve({now, now + deltaT});
            deltaT = stablePart(deltaT);
        }
        transport(deltaT);
        left -= deltaT;

        bool changed = false;
        for (closure& one : closures_)
        {
            changed = one.update(*S_, gradient_) || changed;
        }
        if (changed)
        {
            findCurves();
        }
        solve({end - left, end - left});
        if (deltaT == reach && left > 0)
        {
            recordAt(corner);
        }
    }
}

void onePressureFlow::recordAt(const scalar time)
{
    label solves = 0;
    for (const closure& one : closures_)
    {
        solves += one.nSolves();
    }
    const scalarField onBoundary(pressure_.onBoundary());
    addToHistory(time, Pair<scalarField>(onBoundary, onBoundary), solves);
    Info << ", " << pressure_.iterations << " pressure iterations"
         << (solves > 0 ? ", " + std::to_string(solves) + " cell solves so far" : "")
                .c_str()
         << endl;
}

void onePressureFlow::writeOwn(const fileName& folder) const
{
    for (const closure& one : closures_)
    {
        one.write(folder);
    }
}

void onePressureFlow::writePoreState(const point& place)
{
    const fileName folder(caseFile(
        mesh_.time(),
        "poreStates/at_" + asText(place.x()) + '_' + asText(place.y()) + '_'
            + asText(place.z())));
    const label cell = nearestCell(mesh_, place);
    if (cell >= 0)
    {
        closure& own = closures_[closureOf_[cell]];
        own.writePoreState(own.cells().find(cell), folder, mesh_.time().value());
    }
    Info << "Wrote " << (folder / mesh_.time().timeName()).c_str() << endl;
}

} // namespace twoScale
} // namespace Foam
