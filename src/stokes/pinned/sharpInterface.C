// SPDX-License-Identifier: GPL-3.0-or-later

#include "sharpInterface.H"
#include "faceShare.H"
#include "parallel.H"
#include "syncTools.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The log-odds of alpha, which inverts the profile at rest. It is cut off one width
//  from the interface, so that it also places a sharper interface well.
scalarField levelSetFrom(const scalarField& alpha)
{
    // One width from the interface, alpha is 1/(1 + exp(4)) or 1/(1 + exp(-4)).
    const scalar leastAlpha = 0.018, mostAlpha = 0.982;

    const scalarField bounded(min(max(alpha, leastAlpha), mostAlpha));
    return scalarField(log(bounded / (1 - bounded)));
}

labelList fluidsOf(const scalarField& levelSet)
{
    labelList fluid(levelSet.size());
    std::transform(
        levelSet.begin(), levelSet.end(), fluid.begin(),
        [](const scalar value) { return value > 0 ? 0 : 1; });
    return fluid;
}

//- The gradient by least squares. Directions in which a cell has no neighbour get no
//  slope.
vectorField gradientOf(const cellGraph& graph, const scalarField& values)
{
    symmTensorField moment(graph.nNodes(), 1e-6 * symmTensor::I);
    vectorField gradient(graph.nNodes(), Zero);
    for (label i = 0; i < graph.nLinks(); ++i)
    {
        const cellGraph::link f = graph[i];
        const scalar weight = 1 / magSqr(f.delta);
        for (const label end : {f.owner, f.neighbour})
        {
            moment[end] += weight * sqr(f.delta);
            gradient[end] += weight * (values[f.neighbour] - values[f.owner]) * f.delta;
        }
    }
    for (label i = 0; i < graph.nCells(); ++i)
    {
        gradient[i] = inv(moment[i]) & gradient[i];
    }
    return gradient;
}

//- Visit each cell's points, once for each of its faces that has them
template<class Visitor>
void forEachCorner(const fvMesh& mesh, const Visitor& visit)
{
    const faceList& faces = mesh.faces();
    const labelUList& owner = mesh.faceOwner();
    const labelUList& neighbour = mesh.faceNeighbour();
    forAll(faces, facei)
    {
        for (const label pointi : faces[facei])
        {
            visit(owner[facei], pointi);
            if (facei < neighbour.size())
            {
                visit(neighbour[facei], pointi);
            }
        }
    }
}

void addOverCoupledPoints(const fvMesh& mesh, scalarField& values)
{
    syncTools::syncPointList(mesh, values, plusEqOp<scalar>(), scalar(0));
}

} // namespace

sharpInterface::sharpInterface(const periodicCell& cell, const scalarField& alpha)
    : cell_(cell),
      levelSet(cell.graph().extended(levelSetFrom(alpha))),
      fluid(fluidsOf(levelSet)),
      clusters(cell, fluid),
      fluidOfCluster(clusters.size())
{
    scalarField second(clusters.size(), 0);
    forAll(alpha, i)
    {
        second[clusters.poreOfCell()[i]] = scalar(fluid[i]);
    }
    sumEntriesOverRanks(second);
    forAll(second, cluster)
    {
        fluidOfCluster[cluster] = second[cluster] > 0 ? 1 : 0;
    }
}

FixedList<subspace, 2> sharpInterface::spanned() const
{
    FixedList<subspace, 2> open;
    forAll(fluidOfCluster, cluster)
    {
        for (direction axis = 0; axis < 3; ++axis)
        {
            if (clusters.open(cluster).reaches(axis))
            {
                open[fluidOfCluster[cluster]].add(
                    tensor(clusters.open(cluster).projector()).row(axis));
            }
        }
    }
    return open;
}

// Each cell extrapolates along its gradient, so that a plane interface stays plane on
// any mesh, right up to the walls.
scalarField sharpInterface::levelSetAtPoints() const
{
    const fvMesh& mesh = cell_.mesh();
    const vectorField gradient(gradientOf(cell_.graph(), levelSet));
    const pointField& points = mesh.points();
    const vectorField& centres = mesh.cellCentres();
    scalarField sum(mesh.nPoints(), 0), weights(sum);
    forEachCorner(
        mesh,
        [&](const label celli, const label pointi)
        {
            const vector step = cell_.inPlane(points[pointi] - centres[celli]);
            const scalar weight = 1 / mag(step);
            sum[pointi] += weight * (levelSet[celli] + (gradient[celli] & step));
            weights[pointi] += weight;
        });
    addOverCoupledPoints(mesh, sum);
    addOverCoupledPoints(mesh, weights);
    return scalarField(sum / (weights + VSMALL));
}

// The share is summed over triangles about the face's centre.
scalar
sharpInterface::firstFluidsShare(const scalarField& atPoints, const label facei) const
{
    const face& corners = cell_.mesh().faces()[facei];
    const pointField& points = cell_.mesh().points();
    point centre(Zero);
    scalar middle = 0;
    for (const label pointi : corners)
    {
        centre += points[pointi] / corners.size();
        middle += atPoints[pointi] / corners.size();
    }
    scalar wetted = 0, whole = 0;
    forAll(corners, k)
    {
        const label a = corners[k], b = corners.nextLabel(k);
        const scalar area = mag((points[a] - centre) ^ (points[b] - centre));
        wetted += area * positiveShare(atPoints[a], atPoints[b], middle);
        whole += area;
    }
    return wetted / (whole + VSMALL);
}

boolList sharpInterface::pointsWithin(const label which) const
{
    scalarField others(cell_.mesh().nPoints(), 0);
    forEachCorner(
        cell_.mesh(),
        [&](const label celli, const label pointi)
        { others[pointi] += fluid[celli] == which ? 0 : 1; });
    addOverCoupledPoints(cell_.mesh(), others);
    boolList within(others.size());
    forAll(within, pointi)
    {
        within[pointi] = others[pointi] == 0;
    }
    return within;
}

} // namespace twoScale
} // namespace Foam
