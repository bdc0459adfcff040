// SPDX-License-Identifier: GPL-3.0-or-later

#include "discretisation.H"
#include "faceOperators.H"
#include "parallel.H"
#include "sharpInterface.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Write a vector's components along the cell's axes
void put(double* place, const vector& v, const periodicCell& cell)
{
    for (const direction axis : cell.axes())
    {
        *place++ = v[axis];
    }
}

stokesCoefficients sizesOf(const periodicCell& cell)
{
    stokesCoefficients c;
    c.dimension = cell.axes().size();
    c.nCells = cell.graph().nCells();
    c.nNodes = cell.graph().nNodes();
    c.ghosts = &cell.graph().exchange();
    return c;
}

std::vector<double> perNode(const cellGraph& graph, const scalarField& values)
{
    const scalarField all(graph.extended(values));
    return {all.begin(), all.end()};
}

//- Add the links and the mirror planes. A link's rhieChow is only its conductance until
//  addStabilisation. Returns whether the mesh is orthogonal and free of skewness.
bool addLinks(stokesCoefficients& c, const periodicCell& cell)
{
    const cellGraph& graph = cell.graph();
    c.links.reserve(graph.nLinks());
    c.area.resize(std::size_t(graph.nLinks()) * c.dimension);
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
        put(&c.area[std::size_t(i) * c.dimension], f.area, cell);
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

//- Visit each link that a held interface crosses, with its number and the share of it
//  that lies on the owner's side. An inner link is visited from both ends.
template<class Visitor>
void forEachCrossing(const sharpInterface* held, const Visitor& visit)
{
    for (label i = 0; held != nullptr && i < held->cell().graph().nLinks(); ++i)
    {
        const cellGraph::link f = held->cell().graph()[i];
        if (held->crosses(f))
        {
            const scalar share = sharpInterface::crossing(
                held->levelSet[f.owner], held->levelSet[f.neighbour]);
            visit(i, f, share);
            if (f.neighbour < held->cell().graph().nCells())
            {
                visit(i, f.reversed(), 1 - share);
            }
        }
    }
}

//- Let no flux pass the links that a held interface crosses. Only a pinned interface
//  passes the viscous stress on.
void closeCrossings(stokesCoefficients& c, const periodicCell& cell)
{
    forEachCrossing(
        c.held,
        [&](const label i, const cellGraph::link& f, const scalar share)
        {
            c.links[i].rhieChow = 0;
            put(&c.area[std::size_t(i) * c.dimension], vector::zero, cell);
            c.links[i].friction = 0;
            if (c.pinned != nullptr)
            {
                c.links[i].friction = f.conductance()
                    * faceViscosity(1 - share, c.viscosity[f.owner],
                                    c.viscosity[f.neighbour]);
                c.pinnedSides.push_back(
                    {int(f.owner), c.viscosity[f.owner] * f.conductance(), {}, {}});
                put(c.pinnedSides.back().normal, f.area / mag(f.area), cell);
            }
        });
}

//- List each cell's links in compressed rows, with those to earlier cells first
void addSides(stokesCoefficients& c)
{
    std::vector<int> early(c.nNodes), late(c.nNodes);
    for (const auto& f : c.links)
    {
        ++early[std::max(f.owner, f.neighbour)];
        ++late[std::min(f.owner, f.neighbour)];
    }
    c.sideStart.resize(c.nCells + 1);
    c.laterSides.resize(c.nCells);
    for (int i = 0; i < c.nCells; ++i)
    {
        c.laterSides[i] = c.sideStart[i] + early[i];
        c.sideStart[i + 1] = c.laterSides[i] + late[i];
        early[i] = c.sideStart[i];
        late[i] = c.laterSides[i];
    }
    c.sideLink.resize(c.sideStart.back());
    c.sideNode.resize(c.sideStart.back());
    for (int i = 0; i < int(c.links.size()); ++i)
    {
        const int low = std::min(c.links[i].owner, c.links[i].neighbour);
        const int high = std::max(c.links[i].owner, c.links[i].neighbour);
        if (high < c.nCells)
        {
            c.sideLink[early[high]] = i;
            c.sideNode[early[high]++] = low;
        }
        else
        {
            c.ghostSide.push_back(late[low]);
        }
        c.sideLink[late[low]] = i;
        c.sideNode[late[low]++] = high;
    }
}

struct wallFace
{
    label cell;
    vector normal;
    scalar distance;
    //- Force per velocity, and what the normal component adds to it
    scalar friction, normalFriction;
};

//- Visit each face of a wall, and each side of a held interface that is not pinned
template<class Visitor>
void forEachWall(
    const periodicCell& cell, const stokesMedium& medium, const Visitor& visit)
{
    for (const label patchi : cell.graph().wallPatches())
    {
        const fvPatch& patch = cell.mesh().boundary()[patchi];
        const scalarField distance(wallDistances(patch));
        const vectorField::subField areas(patch.patch().faceAreas());
        const labelUList& cells = patch.faceCells();
        const bool slips =
            !medium.slipLength.empty() && !medium.slipLength[patchi].empty();
        forAll(patch, i)
        {
            const scalar size = mag(areas[i]);
            const scalar force = medium.viscosity[cells[i]] * size;
            const scalar friction =
                force / (distance[i] + (slips ? medium.slipLength[patchi][i] : 0));
            visit(wallFace{
                cells[i], areas[i] / size, distance[i], friction,
                force / distance[i] - friction});
        }
    }
    forEachCrossing(
        medium.pinned == nullptr ? medium.held : nullptr,
        [&](label, const cellGraph::link& f, const scalar share)
        {
            visit(wallFace{
                f.owner, f.delta / mag(f.delta), share * mag(f.delta),
                medium.viscosity[f.owner] * f.conductance() / share, 0});
        });
}

void addWalls(
    stokesCoefficients& c, const periodicCell& cell, const stokesMedium& medium)
{
    for (int i = 0; i < c.nCells; ++i)
    {
        c.wallFriction.push_back(medium.drag * c.viscosity[i] * c.volume[i]);
    }
    forEachWall(
        cell, medium,
        [&](const wallFace& wall)
        {
            c.wallFriction[wall.cell] += wall.friction;
            if (wall.normalFriction > 0)
            {
                c.slipWalls.push_back({int(wall.cell), wall.normalFriction, {}, {}});
                put(c.slipWalls.back().normal, wall.normal, cell);
            }
        });
}

//- Complete the Rhie-Chow coefficients. A cell's mobility is its volume over its
//  viscous diagonal.
void addStabilisation(stokesCoefficients& c)
{
    std::vector<double> diagonal(c.wallFriction);
    diagonal.resize(c.nNodes);
    for (const auto& f : c.links)
    {
        diagonal[f.owner] += f.friction;
        diagonal[f.neighbour] += f.friction;
    }
    for (const auto& wall : c.slipWalls)
    {
        diagonal[wall.cell] += wall.normalFriction;
    }
    c.mobility.resize(c.nNodes);
    for (int i = 0; i < c.nCells; ++i)
    {
        c.mobility[i] = c.volume[i] / diagonal[i];
    }
    c.ghosts->fill(c.mobility.data());
    for (auto& f : c.links)
    {
        f.rhieChow *=
            f.weight * c.mobility[f.owner] + (1 - f.weight) * c.mobility[f.neighbour];
    }
}

//- The velocity gradients are least-squares fits, weighted by friction. They are exact
//  for a rigid motion, and one-sided where a viscous fluid meets a thin one.
void addGradientStencils(
    stokesCoefficients& c, const periodicCell& cell, const stokesMedium& medium)
{
    // Each cell's moments, and then their inverse
    symmTensorField moment(c.nCells, Zero);
    vectorField towardsWalls(c.nCells, Zero);
    forEachWall(
        cell, medium,
        [&](const wallFace& wall)
        {
            const vector span = wall.distance * wall.normal;
            moment[wall.cell] += (wall.friction + wall.normalFriction) * sqr(span);
            towardsWalls[wall.cell] += wall.friction * span;
        });

    const std::size_t d = c.dimension;
    const symmTensor empty = sqr(vector::one - cell.inPlane(vector::one));
    c.sideStencil.resize(c.sideLink.size() * d);
    c.wallStencil.resize(c.nCells * d);
    DynamicList<vector> weightedSpans;
    for (int i = 0; i < c.nCells; ++i)
    {
        weightedSpans.clear();
        for (int k = c.sideStart[i]; k < c.sideStart[i + 1]; ++k)
        {
            const auto& f = c.links[c.sideLink[k]];
            const vector span = cell.graph()[c.sideLink[k]].delta;
            moment[i] += f.friction * sqr(span);
            weightedSpans.append((f.owner == i ? f.friction : -f.friction) * span);
        }
        const scalar size = tr(moment[i]);
        moment[i] = inv(moment[i] / size + empty) / size;
        forAll(weightedSpans, k)
        {
            put(&c.sideStencil[(c.sideStart[i] + k) * d], moment[i] & weightedSpans[k],
                cell);
        }
        put(&c.wallStencil[i * d], -(moment[i] & towardsWalls[i]), cell);
    }

    auto slipWall = c.slipWalls.begin();
    forEachWall(
        cell, medium,
        [&](const wallFace& wall)
        {
            if (wall.normalFriction > 0)
            {
                put((slipWall++)->stencil,
                    -wall.distance * (moment[wall.cell] & wall.normal), cell);
            }
        });

    c.linkViscosity.reserve(c.links.size());
    for (const auto& f : c.links)
    {
        c.linkViscosity.push_back(
            faceViscosity(f.weight, c.viscosity[f.owner], c.viscosity[f.neighbour]));
    }
    forEachCrossing(
        c.held,
        [&](const label i, const cellGraph::link& f, scalar)
        { c.linkViscosity[i] = c.links[i].friction / f.conductance(); });
}

//- Add the geometry that the non-orthogonal and skewness corrections need
void addCorrectionTerms(stokesCoefficients& c, const periodicCell& cell)
{
    c.obliqueArea.resize(c.area.size());
    c.skewness.resize(c.area.size());
    for (label i = 0; i < cell.graph().nLinks(); ++i)
    {
        const cellGraph::link f = cell.graph()[i];
        const std::size_t place = std::size_t(i) * c.dimension;
        put(&c.obliqueArea[place], f.area - f.conductance() * f.delta, cell);
        put(&c.skewness[place], f.toFace - (1 - f.weight()) * f.delta, cell);
    }
}

} // namespace

stokesCoefficients
linkCells(const periodicCell& cell, const std::vector<double>& conductance)
{
    stokesCoefficients c(sizesOf(cell));
    c.links.reserve(conductance.size());
    for (const double g : conductance)
    {
        const cellGraph::link f = cell.graph()[label(c.links.size())];
        c.links.push_back({int(f.owner), int(f.neighbour), 0.5, g, g, 1});
    }
    addSides(c);
    c.block = findBlocks(cell, c);
    return c;
}

stokesCoefficients discretise(const periodicCell& cell, const stokesMedium& medium)
{
    const cellGraph& graph = cell.graph();
    stokesCoefficients c(sizesOf(cell));
    c.volume = perNode(graph, cell.mesh().cellVolumes());
    c.viscosity = perNode(graph, medium.viscosity);
    c.density = perNode(graph, medium.density / gMin(medium.density));

    c.held = medium.held;
    c.pinned = medium.pinned;
    c.regular = addLinks(c, cell);
    closeCrossings(c, cell);
    c.viscosityContrast = gMax(medium.viscosity) / gMin(medium.viscosity);
    addSides(c);
    addWalls(c, cell, medium);
    addStabilisation(c);
    c.block = findBlocks(cell, c);
    if (c.needsGradients())
    {
        addGradientStencils(c, cell, medium);
    }
    if (!c.regular)
    {
        addCorrectionTerms(c, cell);
    }
    return c;
}

} // namespace twoScale
} // namespace Foam
