// SPDX-License-Identifier: GPL-3.0-or-later

#include "volumeConstraint.H"
#include "diffuseInterface.H"
#include "cellFloodFill.H"
#include "input.H"
#include "parallel.H"
#include "pores.H"

#include <map>

namespace Foam
{
namespace twoScale
{

namespace
{

struct nearestInterface
{
    scalar distance = VGREAT;

    //- The clusters of fluids 1 and 2 on the interface's two sides
    std::pair<label, label> clusters{-1, -1};

    scalar cost() const { return distance; }
};

} // namespace

volumeCorrection readVolumeCorrection(const dictionary& properties)
{
    const wordList names({"interface", "uniform", "none", "cluster"});
    return volumeCorrection(names.find(readChoice(
        properties, "volumeCorrection", names,
        keepsEarlierDefaults() ? "interface" : "cluster")));
}

scalarField correctionShape(const volumeCorrection kind, const scalarField& alpha)
{
    scalarField shape(alpha.size());
    forAll(shape, i)
    {
        shape[i] = kind == volumeCorrection::uniform ? 1 : interfaceBump(alpha[i]);
    }
    return shape;
}

scalarField correctionIntegral(const volumeCorrection kind, const scalarField& alpha)
{
    scalarField integral(alpha.size());
    forAll(integral, i)
    {
        integral[i] = kind == volumeCorrection::uniform
            ? alpha[i]
            : interfaceBumpIntegral(alpha[i]);
    }
    return integral;
}

volumeConstraint::volumeConstraint(const fvMesh& mesh, const volumeCorrection kind)
    : mesh_(mesh),
      zoneOf_(mesh.nCells(), 0)
{
    if (kind == volumeCorrection::cluster)
    {
        graph_.reset(new cellGraph(mesh));
        cell_.reset(new periodicCell(*graph_));
    }
}

void volumeConstraint::update(const scalarField& alpha)
{
    if (!graph_)
    {
        return;
    }
    const cellGraph& graph = *graph_;
    const scalarField values(graph.extended(alpha));
    labelList fluid(values.size());
    forAll(fluid, i)
    {
        fluid[i] = values[i] > 0.5 ? 0 : 1;
    }
    const Field<label> cluster(graph.extended(pores(*cell_, fluid).poreOfCell()));

    // Seed the cells on both sides of each interface with their distance from it, and
    // then spread the nearest interface to all other cells.
    List<nearestInterface> nearest(graph.nNodes());
    DynamicList<label> seeds;
    DynamicList<label> pairs;
    std::map<std::pair<label, label>, label> zones;
    for (label i = 0; i < graph.nLinks(); ++i)
    {
        const cellGraph::link f = graph[i];
        if (fluid[f.owner] == fluid[f.neighbour])
        {
            continue;
        }
        const label first = fluid[f.owner] == 0 ? f.owner : f.neighbour;
        const auto both =
            std::make_pair(cluster[first], cluster[f.owner + f.neighbour - first]);
        if (zones.emplace(both, 0).second)
        {
            pairs.append({both.first, both.second});
        }
        for (const label end : {f.owner, f.neighbour})
        {
            const scalar distance = mag(f.delta) * mag(values[end] - 0.5)
                / mag(values[f.owner] - values[f.neighbour]);
            if (end < graph.nCells() && distance < nearest[end].distance)
            {
                nearest[end].distance = distance;
                nearest[end].clusters = both;
                seeds.append(end);
            }
        }
    }
    floodFillCells(
        graph, nearest, seeds,
        [](nearestInterface from, const vector& step, label, const vector&)
        {
            from.distance += mag(step);
            return from;
        });

    // Number the pairs of clusters in the same way on every rank.
    const labelList all(joinOverRanks(pairs));
    for (label i = 0; i < all.size(); i += 2)
    {
        zones[std::make_pair(all[i], all[i + 1])] = i / 2 + 1;
    }
    nZones_ = all.size() / 2 + 1;
    forAll(zoneOf_, i)
    {
        zoneOf_[i] = zones[nearest[i].clusters];
    }
}

scalarField volumeConstraint::zoneMultiples(
    const scalarField& shape, const scalarField& values) const
{
    const scalarField& volume = mesh_.cellVolumes();
    scalarField sums(3 * nZones(), 0);
    forAll(volume, i)
    {
        scalar* sum = &sums[3 * zoneOf_[i]];
        sum[0] += volume[i] * values[i];
        sum[1] += volume[i] * shape[i];
        sum[2] += volume[i];
    }
    sumEntriesOverRanks(sums);
    scalarField result(nZones_);
    forAll(result, zone)
    {
        const scalar* sum = &sums[3 * zone];
        result[zone] = mag(sum[1]) > 1e-12 * sum[2] ? sum[0] / sum[1] : 0;
    }
    return result;
}

scalarField
volumeConstraint::multiples(const scalarField& shape, const scalarField& values) const
{
    return scalarField(zoneMultiples(shape, values), zoneOf_);
}

} // namespace twoScale
} // namespace Foam
