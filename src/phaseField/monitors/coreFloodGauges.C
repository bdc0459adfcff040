// SPDX-License-Identifier: GPL-3.0-or-later

#include "coreFloodGauges.H"
#include "cellFloodFill.H"
#include "input.H"
#include "parallel.H"
#include "pores.H"

#include "volFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

scalar meanOver(const fvPatchScalarField& patch)
{
    return gSum(patch * patch.patch().magSf()) / (gSum(patch.patch().magSf()) + VSMALL);
}

scalar inflow(const fvPatchVectorField& patch)
{
    return -gSum(patch & patch.patch().Sf());
}

//- What the search from the displaced fluid's clusters carries to each cell
struct nearestCluster
{
    scalar distance = VGREAT;
    bool trapped = false;

    scalar cost() const { return distance; }
};

} // namespace

coreFloodGauges::coreFloodGauges(
    const volVectorField& U, const volScalarField& pressure, const fluids& pair,
    const dictionary& dict)
    : mesh_(U.mesh()),
      pair_(pair)
{
    findEnds(U, pressure);
    for (const word keyword : {"inlet", "outlet"})
    {
        if (dict.found(keyword))
        {
            const wordList names(SubList<word>(
                mesh_.boundaryMesh().names(), mesh_.boundaryMesh().nNonProcessor()));
            (keyword == "inlet" ? inlet_ : outlet_) =
                names.find(readChoice(dict, keyword, names, ""));
        }
    }
    if (hasEnds())
    {
        graph_.reset(new cellGraph(mesh_));
        cell_.reset(new periodicCell(*graph_));
    }
}

void coreFloodGauges::findEnds(const volVectorField& U, const volScalarField& pressure)
{
    scalar highest = -VGREAT, lowest = VGREAT;
    for (label patchi = 0; patchi < mesh_.boundaryMesh().nNonProcessor(); ++patchi)
    {
        const fvPatchVectorField& velocity = U.boundaryField()[patchi];
        const word& kind = velocity.patch().type();
        if (kind == "wall" || polyPatch::constraintType(kind))
        {
            continue;
        }
        const bool open = pressure.boundaryField()[patchi].fixesValue();

        // A given inflow ranks above any pressure, even if it has yet to start.
        const scalar rate = inflow(velocity);
        const scalar given = open ? meanOver(pressure.boundaryField()[patchi])
            : rate > 0            ? 2 * GREAT
            : rate == 0           ? GREAT
                                  : -GREAT;
        if (open || velocity.fixesValue())
        {
            inlet_ = given > highest ? patchi : inlet_;
            outlet_ = given <= lowest ? patchi : outlet_;
            highest = max(highest, given);
            lowest = min(lowest, given);
        }
    }
}

labelList coreFloodGauges::zone(const word& name) const
{
    const label found = mesh_.cellZones().findZoneID(name);
    return found < 0 ? labelList() : labelList(mesh_.cellZones()[found]);
}

// A cluster's profile reaches beyond its own cells, so each cell goes with the nearest
// one.
scalar coreFloodGauges::trappedVolume(
    const scalarField& displaced, const labelList& fluid,
    const List<bool>& trapped) const
{
    const cellGraph& graph = *graph_;
    List<nearestCluster> nearest(graph.nNodes());

    // The search starts only from cells below this fraction, as those deep inside a
    // cluster have nothing to add.
    const scalar bulkFraction = 0.95;
    DynamicList<label> seeds;
    forAll(trapped, i)
    {
        if (fluid[i] == 1)
        {
            nearest[i].distance = 0;
            nearest[i].trapped = trapped[i];
            if (displaced[i] < bulkFraction)
            {
                seeds.append(i);
            }
        }
    }

    // The search ends this many widths from a cluster, where the profile has fallen
    // below 1e-5.
    const scalar reachInWidths = 3;
    floodFillCells(
        graph, nearest, seeds,
        [&](nearestCluster from, const vector& step, label, const vector&)
        {
            from.distance = from.distance < reachInWidths * pair_.width
                ? from.distance + mag(step)
                : VGREAT;
            return from;
        });
    scalar volume = 0;
    forAll(trapped, i)
    {
        volume += nearest[i].trapped ? displaced[i] * mesh_.cellVolumes()[i] : 0;
    }
    return sumOverRanks(volume);
}

bool coreFloodGauges::read(
    tableRow& row, const volScalarField& alpha, const volVectorField& U,
    const volScalarField& pressure) const
{
    if (!hasEnds())
    {
        return false;
    }
    const bool injectsFirst = meanOver(alpha.boundaryField()[inlet_]) > 0.5;
    const scalar rate = inflow(U.boundaryField()[inlet_]);
    row.add(
        "pressureDrop",
        meanOver(pressure.boundaryField()[inlet_])
            - meanOver(pressure.boundaryField()[outlet_]));
    row.add("flowRate", rate);
    row.add(
        "capillaryNumber",
        pair_.sigma > 0 ? (injectsFirst ? pair_.mu1 : pair_.mu2) * rate
                / (gSum(mesh_.boundary()[inlet_].magSf()) * pair_.sigma)
                        : noValue());

    // Fluid 0 is the injected one here.
    const scalarField displaced(graph_->extended(
        injectsFirst ? scalarField(1 - alpha.primitiveField())
                     : alpha.primitiveField()));
    labelList fluid(displaced.size());
    forAll(fluid, i)
    {
        fluid[i] = displaced[i] > 0.5 ? 1 : 0;
    }
    const pores clusters(*cell_, fluid);
    const auto touching = [&](const labelUList& cells)
    {
        scalarField counts(clusters.size(), 0);
        for (const label cell : cells)
        {
            counts[clusters.poreOfCell()[cell]] += 1;
        }
        sumEntriesOverRanks(counts);
        return counts;
    };
    const scalarField atInlet(touching(mesh_.boundary()[inlet_].faceCells()));
    const scalarField atOutlet(
        touching(mesh_.boundary()[outlet_].faceCells())
        + touching(zone("outletReservoir")));

    bool through = false;
    List<bool> trapped(mesh_.nCells());
    forAll(trapped, i)
    {
        const label cluster = clusters.poreOfCell()[i];
        through =
            through || (fluid[i] == 0 && atInlet[cluster] > 0 && atOutlet[cluster] > 0);
        trapped[i] = fluid[i] == 1 && atOutlet[cluster] == 0;
    }
    through = onAnyRank(through);
    row.add("breakthrough", through ? 1 : 0);
    row.add(
        "trappedVolume",
        onAnyRank(trapped.found(true)) ? trappedVolume(displaced, fluid, trapped) : 0);

    if (mesh_.cellZones().findZoneID("sample") >= 0)
    {
        const labelList cells(zone("sample"));
        const scalarField volumes(mesh_.cellVolumes(), cells);
        row.add(
            "sampleSaturation",
            gSumProd(volumes, scalarField(alpha, cells)) / gSum(volumes));
    }
    return through;
}

} // namespace twoScale
} // namespace Foam
