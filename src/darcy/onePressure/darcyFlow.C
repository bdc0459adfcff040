// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyFlow.H"
#include "application.H"
#include "atomicFile.H"
#include "fields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Godunov's scheme is monotone up to this Courant number on any mesh
const scalar stableCourant = 0.5;

std::string exactly(const Pair<scalar>& volumes)
{
    return '(' + shown(volumes[0], 17) + ' ' + shown(volumes[1], 17) + ");\n";
}

labelList asLabels(const scalarField& values)
{
    labelList labels(values.size());
    forAll(labels, i)
    {
        labels[i] = label(std::lround(values[i]));
    }
    return labels;
}

} // namespace

darcyFlow::darcyFlow(const fvMesh& mesh)
    : mesh_(mesh),
      faces_(faceGraph::New(mesh)),
      properties_(readDarcyProperties(mesh.time())),
      S_(readField<volScalarField>("S", mesh, dimless)),
      p_(readField<volScalarField>("p", mesh, dimPressure)),
      phi_(
          fieldObject("phi", mesh, IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          mesh, dimensionedScalar("zero", dimVolume / dimTime, 0)),
      pressure_(*p_, properties_),
      wells_(mesh, properties_),
      closures_(closure::readAll(mesh, pressure_.flowAxes())),
      poreVolume_(mesh.cellVolumes()),
      produced1_(mesh.nCells()),
      entered_(0, 0),
      left_(0, 0),
      history_(
          mesh.time(), "twoScaleDarcy",
          "SI units; recovery is the net outflow of fluid 2 over its initial volume")
{
    if (gMin(S_->primitiveField()) < -1e-9 || gMax(S_->primitiveField()) > 1 + 1e-9)
    {
        refuse(
            S_->objectPath(),
            "'internalField' lies outside [0, 1]. Give fluid 1's saturation as a "
            "fraction.");
    }
    scalarField zone(mesh.nCells());
    forAll(closures_, i)
    {
        for (const label cell : closures_[i].cells())
        {
            zone[cell] = i;
            poreVolume_[cell] *= closures_[i].porosity();
        }
    }
    closureOf_ = asLabels(faces_.nodes(zone));
    initial_ = volumes();

    const fileName totals(mesh.time().timePath() / "uniform" / "darcyTotals");
    if (onAnyRank(isFile(totals)))
    {
        const dictionary dict(readDictionary(totals, "the volumes so far"));
        initial_ = dict.get<Pair<scalar>>("initial");
        entered_ = dict.get<Pair<scalar>>("entered");
        left_ = dict.get<Pair<scalar>>("left");
    }

    // Pore states that feel the pressure gradient need a first one to feel.
    for (closure& one : closures_)
    {
        if (one.nSolves() == 0)
        {
            one.update(*S_, vectorField(mesh.nCells(), Zero));
        }
    }
    findCurves();
    solve(mesh.time().value());
    checkDrift();
}

void darcyFlow::checkDrift() const
{
    const scalar speed = gMax(mag(flux_) / mag(faces_.area));
    scalar drift = 0;
    for (const closure& one : closures_)
    {
        for (const mobilityState& knot : one.curve(0).knots)
        {
            drift = max(drift, max(mag(knot.M[0]), mag(knot.M[1])));
        }
    }
    if (speed > 0 && drift > 10 * speed)
    {
        warn(
            "the capillary drift reaches " + shown(drift, 2)
            + " m/s, and the flow only " + shown(speed, 2)
            + " m/s. If the pore states are prescribed shapes, and not equilibria, set "
              "'drift false;'.");
    }
}

void darcyFlow::findCurves()
{
    scalarField number(faces_.nCells);
    for (const closure& one : closures_)
    {
        forAll(one.cells(), i)
        {
            number[one.cells()[i]] = one.curveNumber(i);
        }
    }
    curveOf_ = asLabels(faces_.nodes(number));
}

void darcyFlow::checkRange() const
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
                "covers saturations from " + shown(curve.lowest()) + " to "
                    + shown(curve.highest()) + ", but S is "
                    + shown(saturation[node], 9) + where + " at time "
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
    for (label face = faces_.nInner; face < flux_.size(); ++face)
    {
        if (!faces_.joined[face] && flux_[face] < 0)
        {
            check(faces_.neighbour[face], inlet);
        }
    }
}

void darcyFlow::assemble(const scalar time)
{
    tensorField mobility(faces_.nCells);
    vectorField drift(faces_.nCells);
    forAll(mobility, cell)
    {
        const mobilityState state = curveAt(cell).at((*S_)[cell]);
        mobility[cell] = state.K[0] + state.K[1];
        drift[cell] = state.M[0] + state.M[1];
    }
    pressure_.assemble(faces_.nodes(mobility), faces_.nodes(drift), time);
    wells_.update(time);
}

phaseFlux
darcyFlow::fluxBetween(const label face, const scalar behind, const scalar ahead) const
{
    // Where two curves meet, the upstream one holds. Both ranks of a shared
    // face must agree, also when nothing flows.
    const label own = faces_.owner[face];
    const label other = faces_.neighbour[face];
    const bool ownFirst = std::make_pair(closureOf_[own], curveOf_[own])
        < std::make_pair(closureOf_[other], curveOf_[other]);
    const label upstream =
        (flux_[face] != 0 ? flux_[face] > 0 : ownFirst) ? own : other;
    return godunovFlux(
        curveAt(upstream), faces_.area[face], faces_.interpolate(face, gradient_),
        flux_[face], behind, ahead);
}

scalarField darcyFlow::sharpenedFlux(const scalar deltaT) const
{
    const scalarField saturation(faces_.nodes(*S_));
    const limitedSlopes slopes(faces_, saturation, deltaT * rates_);
    scalarField flux(flux1_);
    forAll(flux, face)
    {
        const label own = faces_.owner[face];
        const label other = faces_.neighbour[face];
        const scalar rise = faces_.rise(face, saturation);
        if (faces_.joined[face] && mag(rise) > 1e-14
            && closureOf_[own] == closureOf_[other])
        {
            flux[face] =
                fluxBetween(
                    face,
                    saturation[own] + slopes.toFace(own, faces_.delta[face], rise),
                    saturation[other]
                        + slopes.toFace(other, -faces_.delta[face], -rise))
                    .value;
        }
    }
    return flux;
}

void darcyFlow::findPhaseFluxes()
{
    const scalarField saturation(faces_.nodes(*S_));
    gradient_ = faces_.nodes(pressure_.gradient());
    scalarField steepness(faces_.nNodes(), 0);
    flux1_.resize(faces_.size());
    forAll(flux1_, face)
    {
        flux1_[face] = 0;
        if (!pressure_.isOpen(face))
        {
            continue;
        }
        const label own = faces_.owner[face];
        const label other = faces_.neighbour[face];
        const phaseFlux result = fluxBetween(face, saturation[own], saturation[other]);
        flux1_[face] = result.value;
        steepness[own] += result.steepness;
        steepness[other] += result.steepness;
    }

    rates_.resize(faces_.nCells);
    forAll(produced1_, cell)
    {
        const bool well = wells_.produced[cell] > 0;
        const phaseFlux sink = well
            ? sinkFlux(curveAt(cell), wells_.produced[cell], saturation[cell])
            : phaseFlux{0, 0};
        produced1_[cell] = sink.value;
        rates_[cell] = 0.5 * (steepness[cell] + sink.steepness + wells_.injected[cell])
            / poreVolume_[cell];
    }
    rate_ = gMax(rates_);
}

void darcyFlow::solve(const scalar time)
{
    assemble(time);
    flux_ = pressure_.solve(wells_.injected - wells_.produced, mesh_.solverDict("p"));
    faces_.assign(phi_, flux_);
    S_->correctBoundaryConditions();
    checkRange();
    findPhaseFluxes();
}

void darcyFlow::exchange(Pair<scalar>& in, Pair<scalar>& out) const
{
    scalarField sums(
        {sum(wells_.injected1), sum(wells_.injected - wells_.injected1),
         sum(produced1_), sum(wells_.produced - produced1_)});
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        for (label k = 0; k < 2 && !faces_.joined[face]; ++k)
        {
            const scalar flux = k == 0 ? flux1_[face] : flux_[face] - flux1_[face];
            sums[flux < 0 ? k : 2 + k] += mag(flux);
        }
    }
    sumEntriesOverRanks(sums);
    in = Pair<scalar>(sums[0], sums[1]);
    out = Pair<scalar>(sums[2], sums[3]);
}

void darcyFlow::transport(const scalar deltaT)
{
    Pair<scalar> in, out;
    exchange(in, out);
    for (label k = 0; k < 2; ++k)
    {
        entered_[k] += deltaT * in[k];
        left_[k] += deltaT * out[k];
    }
    scalarField& S = S_->primitiveFieldRef();
    S += deltaT
        * (wells_.injected1 - produced1_ - faces_.outflow(sharpenedFlux(deltaT)))
        / poreVolume_;
    for (scalar& value : S)
    {
        // Rounding only; a real excursion is left for checkRange to report.
        const scalar bounded = min(max(value, scalar(0)), scalar(1));
        value = mag(value - bounded) < 1e-11 ? bounded : value;
    }
    S_->correctBoundaryConditions();
}

void darcyFlow::advance()
{
    const Time& runTime = mesh_.time();
    for (scalar left = runTime.deltaTValue(); left > 0;)
    {
        const scalar parts = std::ceil(left * rate_ / stableCourant - 1e-9);
        const scalar deltaT = parts > 1 ? left / parts : left;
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
        solve(runTime.value() - left);
    }
}

Pair<scalar> darcyFlow::volumes() const
{
    return {
        gSumProd(poreVolume_, S_->primitiveField()),
        gSum(poreVolume_ * (1 - S_->primitiveField()))};
}

void darcyFlow::record()
{
    const Pair<scalar> now = volumes();
    Pair<scalar> in, out;
    exchange(in, out);
    label solves = 0;
    for (const closure& one : closures_)
    {
        solves += one.nSolves();
    }
    const scalar saturation = now[0] / (now[0] + now[1]);
    const scalar recovery =
        initial_[1] > 0 ? (left_[1] - entered_[1]) / initial_[1] : 0;

    tableRow row;
    row.add("time", mesh_.time().value());
    row.add("saturation", saturation);
    row.add("recovery", recovery);
    for (label k = 0; k < 2; ++k)
    {
        const std::string fluid = std::to_string(k + 1);
        row.add("volume" + fluid, now[k]);
        row.add("rateIn" + fluid, in[k]);
        row.add("rateOut" + fluid, out[k]);
        row.add("volumeIn" + fluid, entered_[k]);
        row.add("volumeOut" + fluid, left_[k]);
    }
    row.add("pressureRange", gMax(p_->primitiveField()) - gMin(p_->primitiveField()));
    row.add("cellSolves", solves);
    history_.append(row);

    Info << "Time = " << mesh_.time().timeName() << ": saturation "
         << shown(saturation).c_str() << ", recovery " << shown(recovery).c_str()
         << ", " << pressure_.iterations << " pressure iterations"
         << (solves > 0 ? ", " + std::to_string(solves) + " cell solves so far" : "")
                .c_str()
         << endl;
}

void darcyFlow::write() const
{
    writeTimeFolder(
        mesh_,
        [&](const fileName& folder)
        {
            for (const word name : {"U1", "U2", "U"})
            {
                autoPtr<volVectorField> U(newField<vector>(name, mesh_, dimVelocity));
                U->primitiveFieldRef() = faces_.velocity(
                    name == "U1"      ? flux1_
                        : name == "U" ? flux_
                                      : scalarField(flux_ - flux1_));
                U->correctBoundaryConditions();
                writeObject(*U, folder / name);
            }
            writeText(
                folder / "uniform" / "darcyTotals",
                foamHeader("dictionary", "darcyTotals") + "initial " + exactly(initial_)
                    + "entered " + exactly(entered_) + "left " + exactly(left_));
            for (const closure& one : closures_)
            {
                one.write(folder);
            }
        });
}

void darcyFlow::writePoreState(const point& place)
{
    const fileName folder(caseFile(
        mesh_.time(),
        "poreStates/at_" + shown(place.x()) + '_' + shown(place.y()) + '_'
            + shown(place.z())));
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
