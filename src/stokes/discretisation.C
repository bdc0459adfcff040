// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation.H"
#include "fluids.H"
#include "navierSlip.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

void append(std::vector<double>& list, const vector& v, const periodicCell& cell)
{
    for (const direction axis : cell.axes())
    {
        list.push_back(v[axis]);
    }
}

std::vector<double> perNode(const cellGraph& graph, const scalarField& values)
{
    const scalarField all(graph.extended(values));
    return {all.begin(), all.end()};
}

vector obliqueArea(const cellGraph::link& f)
{
    return f.area - f.conductance() * f.delta;
}

vector skewness(const cellGraph::link& f)
{
    return f.toFace - (1 - f.weight()) * f.delta;
}

//- Returns whether the mesh is orthogonal and free of skewness
bool addLinks(stokesCoefficients& c, const periodicCell& cell)
{
    const cellGraph& graph = cell.graph();
    c.links.reserve(graph.nLinks());
    c.area.reserve(std::size_t(graph.nLinks()) * c.dimension);
    bool regular = true;
    for (label i = 0; i < graph.nLinks(); ++i)
    {
        const cellGraph::link f = graph[i];
        const scalar w = f.weight();
        const scalar conductance = f.conductance();
        const scalar density =
            w * c.density[f.owner] + (1 - w) * c.density[f.neighbour];
        c.links.push_back(
            {int(f.owner), int(f.neighbour), w,
             conductance
                 * faceViscosity(w, c.viscosity[f.owner], c.viscosity[f.neighbour]),
             conductance, density});
        append(c.area, f.area, cell);
        regular = regular
            && magSqr(f.area - conductance * f.delta) < 1e-12 * magSqr(f.area)
            && magSqr(f.toFace - (1 - w) * f.delta) < 1e-12 * magSqr(f.delta);
    }

    const label nInner = graph.nLinks() - graph.ghosts().size();
    forAll(graph.ghosts(), i)
    {
        if (graph.ghosts()[i].mirrored)
        {
            c.mirrors.push_back(
                {int(nInner + i),
                 int(cell.axes().find(periodicCell::mirrorAxis(graph.ghosts()[i])))});
        }
    }
    return !onAnyRank(!regular);
}

void addWalls(
    stokesCoefficients& c, const periodicCell& cell, const stokesMedium& medium)
{
    for (const label patchi : cell.graph().wallPatches())
    {
        const fvPatch& patch = cell.mesh().boundary()[patchi];
        const scalarField distance(wallDistances(patch));
        const vectorField::subField areas(patch.patch().faceAreas());
        const bool slips =
            !medium.slipLength.empty() && !medium.slipLength[patchi].empty();
        forAll(patch, i)
        {
            const label beside = patch.faceCells()[i];
            const scalar size = mag(areas[i]);
            const scalar force = c.viscosity[beside] * size;
            const scalar friction =
                force / (distance[i] + (slips ? medium.slipLength[patchi][i] : 0));
            stokesCoefficients::wall wall{
                int(beside), friction, force / distance[i] - friction, distance[i], {}};
            forAll(cell.axes(), k)
            {
                wall.normal[k] = areas[i][cell.axes()[k]] / size;
            }
            c.walls.push_back(wall);
        }
    }
}

//- The Rhie-Chow mobility is the inverse of the viscous diagonal
void addStabilisation(stokesCoefficients& c)
{
    std::vector<double> diagonal(c.nNodes);
    for (const auto& f : c.links)
    {
        diagonal[f.owner] += f.friction;
        diagonal[f.neighbour] += f.friction;
    }
    for (const auto& wall : c.walls)
    {
        diagonal[wall.cell] += wall.friction + wall.normalFriction;
    }
    c.mobility.resize(c.nNodes);
    for (int i = 0; i < c.nCells; ++i)
    {
        c.mobility[i] = c.volume[i] / diagonal[i];
    }
    c.ghosts->fill(c.mobility.data());
    for (auto& f : c.links)
    {
        f.leak *=
            f.weight * c.mobility[f.owner] + (1 - f.weight) * c.mobility[f.neighbour];
    }
}

void addGradientTerms(stokesCoefficients& c, const periodicCell& cell)
{
    const cellGraph& graph = cell.graph();
    const auto packed = [&](const double* v)
    { return vector(v[0], v[1], c.dimension == 3 ? v[2] : 0); };
    symmTensorField moment(c.nNodes, Zero);
    c.delta.reserve(c.area.size());
    c.linkViscosity.reserve(c.links.size());
    for (label i = 0; i < graph.nLinks(); ++i)
    {
        const cellGraph::link f = graph[i];
        append(c.delta, f.delta, cell);
        c.linkViscosity.push_back(faceViscosity(
            c.links[i].weight, c.viscosity[f.owner], c.viscosity[f.neighbour]));
        const symmTensor share =
            c.links[i].friction * sqr(packed(&c.delta[std::size_t(i) * c.dimension]));
        moment[f.owner] += share;
        moment[f.neighbour] += share;
        if (!c.regular)
        {
            append(c.obliqueArea, obliqueArea(f), cell);
            append(c.skewness, skewness(f), cell);
        }
    }
    for (const auto& wall : c.walls)
    {
        moment[wall.cell] += (wall.friction + wall.normalFriction)
            * sqr(wall.distance * packed(wall.normal));
    }
    for (int i = 0; i < c.nCells; ++i)
    {
        const scalar size = tr(moment[i]);
        tensor scaled(moment[i] / size);
        scaled.zz() = c.dimension == 3 ? scaled.zz() : 1;
        const tensor inverse = inv(scaled) / size;
        for (int k = 0; k < c.dimension * c.dimension; ++k)
        {
            c.inverseMoment.push_back(inverse(k / c.dimension, k % c.dimension));
        }
    }
}

} // namespace

stokesCoefficients discretise(const periodicCell& cell, const stokesMedium& medium)
{
    const cellGraph& graph = cell.graph();
    stokesCoefficients c;
    c.dimension = cell.axes().size();
    c.nCells = graph.nCells();
    c.nNodes = graph.nNodes();
    c.ghosts = &graph.exchange();
    c.volume = perNode(graph, cell.mesh().cellVolumes());
    c.viscosity = perNode(graph, medium.viscosity);
    c.density = perNode(graph, medium.density / gMin(medium.density));

    c.regular = addLinks(c, cell);
    c.linkStart.push_back(0);
    c.cellLinks.reserve(2 * c.links.size());
    for (label i = 0; i < graph.nCells(); ++i)
    {
        const SubList<label> own = graph.linksOf(i);
        c.cellLinks.insert(c.cellLinks.end(), own.begin(), own.end());
        c.linkStart.push_back(int(c.cellLinks.size()));
    }
    addWalls(c, cell, medium);
    addStabilisation(c);
    c.viscosityContrast = gMax(medium.viscosity) / gMin(medium.viscosity);
    if (c.viscosityContrast > 1 || !c.regular)
    {
        addGradientTerms(c, cell);
    }
    return c;
}

} // namespace twoScale
} // namespace Foam
