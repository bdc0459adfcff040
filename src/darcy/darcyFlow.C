// SPDX-License-Identifier: GPL-3.0-or-later

#include "darcyFlow.H"
#include "atomicFile.H"
#include "fields.H"
#include "fixedRate.H"

namespace Foam
{
namespace twoScale
{

namespace
{

std::string exactly(const Pair<scalar>& volumes)
{
    return '(' + asText(volumes[0], 17) + ' ' + asText(volumes[1], 17) + ");\n";
}

//- What gauges on a core's two ends would read
class pressureGauges
{
    //- For the inlets and the outlets: the area, each fluid's pressure times it, and
    //  each fluid's inflow
    FixedList<scalarField, 2> sums_ = FixedList<scalarField, 2>(scalarField(5, 0));

    //- The number of open patches. A single one would be both ends, and has no drop.
    label nOpenings_ = 0;

public:
    //- The outlet is the patch with the lowest fixed pressure. The inlets are those
    //  with a given rate, or else the one with the highest.
    pressureGauges(
        const faceGraph& faces, const volScalarField& p, const darcyFluxes& flows,
        const Pair<scalarField>& pressures)
    {
        bool rated = false;
        forAll(faces.patchStart, patchi)
        {
            const fvPatchScalarField& patch = p.boundaryField()[patchi];
            if (patch.coupled() || !(patch.fixesValue() || isA<fixedRate>(patch)))
            {
                continue;
            }
            scalarField own(5, 0);
            forAll(patch, i)
            {
                const label face = faces.patchStart[patchi] + i;
                const scalar area = mag(faces.area[face]);
                own += scalarField(
                    {area, area * pressures[0][face - faces.nInner],
                     area * pressures[1][face - faces.nInner], -flows.first[face],
                     flows.first[face] - flows.total[face]});
            }
            sumEntriesOverRanks(own);
            ++nOpenings_;
            const auto isBelow = [](const scalarField& a, const scalarField& b)
            { return a[1] * b[0] < b[1] * a[0]; };
            if (isA<fixedRate>(patch) && own[3] + own[4] >= 0)
            {
                sums_[0] = rated ? scalarField(sums_[0] + own) : own;
                rated = true;
                continue;
            }
            sums_[0] = !rated && patch.fixesValue()
                    && (sums_[0][0] == 0 || isBelow(sums_[0], own))
                ? own
                : sums_[0];
            sums_[1] = sums_[1][0] == 0 || isBelow(own, sums_[1]) ? own : sums_[1];
        }
    }

    bool hasBothEnds() const
    {
        return sums_[0][0] > 0 && sums_[1][0] > 0 && nOpenings_ > 1;
    }

    scalar drop(const label fluid) const
    {
        return hasBothEnds()
            ? sums_[0][1 + fluid] / sums_[0][0] - sums_[1][1 + fluid] / sums_[1][0]
            : noValue();
    }

    //- The pressure drop that a gauge shows. The inlet's tubing is at the pressure of
    //  whichever injected fluid has the higher one.
    scalar reading() const
    {
        const scalar least = 1e-9 * (mag(sums_[0][3]) + mag(sums_[0][4]));
        const bool second =
            sums_[0][4] > least && (sums_[0][3] <= least || sums_[0][2] > sums_[0][1]);
        return hasBothEnds()
            ? sums_[0][second ? 2 : 1] / sums_[0][0] - sums_[1][1] / sums_[1][0]
            : noValue();
    }
};

volScalarField* readSaturation(const fvMesh& mesh)
{
    autoPtr<volScalarField> S(readField<volScalarField>("S", mesh, dimless));
    if (gMin(S->primitiveField()) < -1e-9 || gMax(S->primitiveField()) > 1 + 1e-9)
    {
        refuse(
            S->objectPath(),
            "'internalField' lies outside [0, 1]. Give fluid 1's saturation as a "
            "fraction.");
    }
    return S.ptr();
}

} // namespace

darcyFlow::darcyFlow(const darcySettings& settings)
    : gravity_(settings.gravity),
      history_(
          settings.mesh.time(), "twoScaleDarcy",
          "SI units; recovery is the net outflow of fluid 2 over its initial volume"),
      profiles_(
          settings.mesh.time(), "saturationProfiles",
          "SI units; the mean saturation of each slice across the flow"),
      mesh_(settings.mesh),
      faces_(faceGraph::New(mesh_)),
      S_(readSaturation(mesh_)),
      p_(readField<volScalarField>("p", mesh_, dimPressure)),
      phi_(
          fieldObject("phi", mesh_, IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          mesh_, dimensionedScalar("zero", dimVolume / dimTime, 0)),
      forces_(settings, *S_, *p_),
      poreVolume_(mesh_.cellVolumes()),
      flows_{
          scalarField(faces_.size()), scalarField(faces_.size()),
          scalarField(faces_.nCells)}
{
    settings.nameUnused(*S_, *p_);
}

void darcyFlow::openAccount()
{
    initial_ = volumes();
    const fileName totals(mesh_.time().timePath() / "uniform" / "darcyTotals");
    if (onAnyRank(isFile(totals)))
    {
        const dictionary dict(readDictionary(totals, "the volumes so far"));
        initial_ = dict.get<Pair<scalar>>("initial");
        entered_ = dict.get<Pair<scalar>>("entered");
        left_ = dict.get<Pair<scalar>>("left");
    }
}

Pair<scalar> darcyFlow::volumes() const
{
    return {
        gSumProd(poreVolume_, S_->primitiveField()),
        gSum(poreVolume_ * (1 - S_->primitiveField()))};
}

darcyFlow::exchange darcyFlow::presentExchange() const
{
    scalarField sums(
        {sum(forces_.injected1), sum(forces_.injected - forces_.injected1),
         sum(flows_.produced1), sum(forces_.produced - flows_.produced1)});
    for (label face = faces_.nInner; face < faces_.size(); ++face)
    {
        for (label k = 0; k < 2 && !faces_.joined[face]; ++k)
        {
            const scalar flux =
                k == 0 ? flows_.first[face] : flows_.total[face] - flows_.first[face];
            sums[flux < 0 ? k : 2 + k] += mag(flux);
        }
    }
    sumEntriesOverRanks(sums);
    return exchange(sums);
}

void darcyFlow::addToAccount(const scalar deltaT, const exchange& rates)
{
    for (label k = 0; k < 2; ++k)
    {
        entered_[k] += deltaT * rates[k];
        left_[k] += deltaT * rates[2 + k];
    }
}

void darcyFlow::addToHistory(
    const scalar time, const Pair<scalarField>& pressures, const label nCellSolves,
    const tableRow& more)
{
    const Pair<scalar> now = volumes();
    const exchange rates = presentExchange();
    const scalar saturation = now[0] / (now[0] + now[1]);
    const scalar recovery =
        initial_[1] > 0 ? (left_[1] - entered_[1]) / initial_[1] : 0;

    tableRow row;
    row.add("time", time);
    row.add("saturation", saturation);
    row.add("recovery", recovery);
    for (label k = 0; k < 2; ++k)
    {
        const std::string fluid = std::to_string(k + 1);
        row.add("volume" + fluid, now[k]);
        row.add("rateIn" + fluid, rates[k]);
        row.add("rateOut" + fluid, rates[2 + k]);
        row.add("volumeIn" + fluid, entered_[k]);
        row.add("volumeOut" + fluid, left_[k]);
    }
    row.add("pressureRange", gMax(p_->primitiveField()) - gMin(p_->primitiveField()));
    row.add("cellSolves", nCellSolves);
    const pressureGauges gauges(faces_, *p_, flows_, pressures);
    row.add("pressureDrop", gauges.reading());
    row.add("pressureDrop1", gauges.drop(0));
    row.add("pressureDrop2", gauges.drop(1));
    row.names += more.names.empty() ? "" : ',' + more.names;
    row.values += more.names.empty() ? "" : ',' + more.values;
    history_.append(row);

    Info << "Time = " << Time::timeName(time) << ": saturation "
         << asText(saturation).c_str() << ", recovery " << asText(recovery).c_str();
}

//- The axis of the saturation profiles: the one nearest to the normal of the inlet or
//  the outlet, or else to gravity, or else the domain's longest side
vector darcyFlow::mainDirection() const
{
    vector inwards(Zero);
    scalar area = 0;
    for (const fvPatchScalarField& patch : p_->boundaryField())
    {
        if (!patch.coupled()
            && (isA<fixedRate>(patch) || (patch.fixesValue() && area == 0)))
        {
            inwards = -gSum(patch.patch().Sf());
            area = gSum(patch.patch().magSf());
        }
    }
    const Vector<label>& solved = mesh_.geometricD();
    vector size(
        mag(inwards) > 0.5 * area      ? cmptMag(inwards)
            : gravity_ != vector::zero ? cmptMag(gravity_)
                                       : mesh_.bounds().span());
    size = cmptMultiply(size, vector(solved.x(), solved.y(), solved.z()));
    return tensor::I.row(
        direction(std::max_element(size.begin(), size.end()) - size.begin()));
}

void darcyFlow::recordProfile()
{
    const vector along = mainDirection();
    const scalarField place(mesh_.cellCentres() & along);
    const scalar start = mesh_.bounds().min() & along,
                 length = mesh_.bounds().span() & along;

    // A slice is as thick as a mean cell: the volume over the cells' cross-sections.
    const scalar sections = gSum(faces_.throughput(scalarField(faces_.area & along)));

    // This cap keeps the file of a fine mesh small, and is ample for a plot.
    const label maxSlices = 500;
    const label count =
        min(max(label(std::lround(length * sections / gSum(mesh_.cellVolumes()))),
                label(1)),
            maxSlices);
    scalarField sums(3 * count, 0);
    forAll(place, cell)
    {
        const label slice =
            min(label(count * (place[cell] - start) / length), count - 1);
        sums[3 * slice] += poreVolume_[cell];
        sums[3 * slice + 1] += poreVolume_[cell] * place[cell];
        sums[3 * slice + 2] += poreVolume_[cell] * (*S_)[cell];
    }
    sumEntriesOverRanks(sums);
    for (label i = 0; i < sums.size(); i += 3)
    {
        if (sums[i] > 0)
        {
            tableRow row;
            row.add("time", mesh_.time().value());
            row.add(
                along.x() > 0       ? "x"
                    : along.y() > 0 ? "y"
                                    : "z",
                sums[i + 1] / sums[i]);
            row.add("saturation", sums[i + 2] / sums[i]);
            profiles_.append(row);
        }
    }
}

void darcyFlow::write() const
{
    const auto addFiles = [&](const fileName& folder)
    {
        const auto writeVelocity = [&](const word& name, const scalarField& flux)
        {
            autoPtr<volVectorField> U(newField<vector>(name, mesh_, dimVelocity));
            U->primitiveFieldRef() = faces_.velocity(flux);
            U->correctBoundaryConditions();
            writeObject(*U, folder / name);
        };
        writeVelocity("U1", flows_.first);
        writeVelocity("U2", flows_.total - flows_.first);
        writeVelocity("U", flows_.total);
        writeText(
            folder / "uniform" / "darcyTotals",
            foamHeader("dictionary", "darcyTotals") + "initial " + exactly(initial_)
                + "entered " + exactly(entered_) + "left " + exactly(left_));
        writeOwn(folder);
    };
    writeTimeFolder(mesh_, addFiles);
}

} // namespace twoScale
} // namespace Foam
