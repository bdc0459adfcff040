// SPDX-License-Identifier: GPL-3.0-or-later

#include "firstInterface.H"
#include "diffuseProfile.H"
#include "fields.H"
#include "meshRefiner.H"
#include "morphology.H"
#include "pores.H"
#include "surfaceFields.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The share of each cell's size that is left once it is refined at the interface
scalarField refinedShares(const fvMesh& mesh, const word& alphaName)
{
    scalarField shares(mesh.nCells(), 1);
    const refinementSettings refinement(mesh.time());
    if (!refinement.wanted || refinement.field != alphaName || refinement.interval == 0)
    {
        return shares;
    }
    const labelList levels(levelsOf(mesh, "cellLevel"));
    forAll(shares, i)
    {
        shares[i] = std::exp2(min(levels[i] - refinement.maxRefinement, label(0)));
    }
    return shares;
}

//- The mean distance between two cells; in the interface, if it is larger there
scalar spacingOf(const volScalarField& alpha, const scalarField& shares)
{
    const fvMesh& mesh = alpha.mesh();
    const scalarField distance(
        mag(vectorField(mesh.cellCentres(), mesh.neighbour())
            - vectorField(mesh.cellCentres(), mesh.owner()))
        * min(
            scalarField(shares, mesh.neighbour()), scalarField(shares, mesh.owner())));
    const auto mean = [&](const scalarField& weight)
    { return sum(weight * distance) / (sum(weight) + VSMALL); };
    return max(
        mean(distance * mesh.magSf().primitiveField()),
        mean(mag(
            scalarField(alpha, mesh.neighbour()) - scalarField(alpha, mesh.owner()))));
}

//- The least distance from a wall to a drop that touches no boundary, of either fluid
scalar narrowestGap(const volScalarField& alpha)
{
    const fvMesh& mesh = alpha.mesh();
    const cellGraph graph(mesh);
    const periodicCell cell(graph);
    labelList fluid(mesh.nCells());
    forAll(fluid, i)
    {
        fluid[i] = label(alpha[i] > 0.5);
    }
    const pores clusters(cell, graph.extended(fluid));
    List<bool> isFree(clusters.size(), true);
    for (const label patch : graph.wallPatches())
    {
        for (const label i : mesh.boundary()[patch].faceCells())
        {
            isFree[clusters.poreOfCell()[i]] = false;
        }
    }

    // A speck of fewer cells than this is the noise of the advection scheme.
    const scalar leastCells = mesh.nGeometricD() == 2 ? 12 : 30;
    scalarField nCells(clusters.size(), 0);
    for (const label cluster : clusters.poreOfCell())
    {
        ++nCells[cluster];
    }
    List<bool> inDrop(mesh.nCells());
    forAll(inDrop, i)
    {
        inDrop[i] = isFree[clusters.poreOfCell()[i]]
            && nCells[clusters.poreOfCell()[i]] >= leastCells;
    }
    scalar gap = VGREAT;
    const scalarField distance(
        inDrop.found(true) ? signedDistance(graph, inDrop) : scalarField());
    for (const fvPatch& patch : mesh.boundary())
    {
        if (!distance.empty() && graph.roles().solid[patch.index()] && patch.size() > 0)
        {
            gap =
                min(gap,
                    min(mag(scalarField(distance, patch.faceCells()))
                        + 1 / patch.deltaCoeffs()));
        }
    }
    return gap;
}

} // namespace

interfaceChoice::interfaceChoice(const volScalarField& alpha, const word& alphaName)
{
    // A wall attracts the tail of a drop's profile, which falls by a factor of 400
    // within this many widths.
    const scalar widthsPerGap = 1.5, usualCells = 4, leastCells = 3.1;
    const label mostLevels = 3;
    const scalarField shares(refinedShares(alpha.mesh(), alphaName));
    const scalar spacing = spacingOf(alpha, shares),
                 widest = narrowestGap(alpha) / widthsPerGap;
    width = usualCells * spacing;
    reason = min(shares) < 1 ? "four cells of the finest level" : "four cells";
    if (width > widest)
    {
        label levels = 0;
        while (leastCells * spacing > std::exp2(levels) * widest && levels < mostLevels)
        {
            ++levels;
        }
        const scalar cell = spacing / std::exp2(levels);
        width = min(max(widest, leastCells * cell), usualCells * cell);
        reason = "narrow enough to keep a drop off the wall that it lies near";
        const refinementSettings own(alpha.time());
        newLevels = levels == 0 ? 0
                                : levels
                + (own.wanted ? own.maxRefinement
                              : max(levelsOf(alpha.mesh(), "cellLevel")));
    }
    width = std::stod(asText(width, 3));
}

scalarField widened(const volScalarField& alpha, const scalar width)
{
    List<bool> inside(alpha.size());
    forAll(inside, i)
    {
        inside[i] = alpha[i] > 0.5;
    }
    if (!inside.found(true) || !inside.found(false))
    {
        return alpha.primitiveField();
    }
    const scalarField distance(signedDistance(cellGraph(alpha.mesh()), inside));
    const scalar saturation = poreMean(alpha.mesh(), alpha);
    scalar low = -2 * width, high = 2 * width;
    while (high - low > 1e-12 * width)
    {
        const scalar growth = (low + high) / 2;
        (poreMean(alpha.mesh(), diffuse(distance, growth, width / 4)) < saturation
             ? low
             : high) = growth;
    }
    return diffuse(distance, low, width / 4);
}

} // namespace twoScale
} // namespace Foam
