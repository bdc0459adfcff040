// SPDX-License-Identifier: GPL-3.0-or-later

#include "meshInterface.H"
#include <unordered_map>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A cell at which one fluid's flux through a cut face can end, as a cell nearby sees
//  it
struct nearbyCell
{
    //- Its global number; -1 for none
    std::int64_t cell = -1;

    label cluster = 0;
    scalar levelSet = 0;

    //- The step to it from the cell that sees it, and its place in its cluster
    vector offset = Zero, position = Zero;

    //- A bit for each side on which it touches a mirror plane
    unsigned planes = 0;
};

unsigned planeBit(const cellGraph::ghost& ghost)
{
    const direction axis = periodicCell::mirrorAxis(ghost);
    return 1U << (2 * axis + (ghost.connection.area[axis] > 0 ? 1 : 0));
}

//- A tiny number that breaks ties between directions in the same way however the cells
//  are numbered. It changes sign with the step.
scalar tieBreak(const vector& step)
{
    // The direction is about (1, 2, 3), so that it tells the axes apart. The size is
    // far above rounding, but too small to overrule a real difference.
    const vector oblique(0.267, 0.535, 0.802);
    const scalar size = 1e-5;
    return (step & oblique * size) / mag(step);
}

//- Whether two steps are nearly opposite
bool oppose(const vector& a, const vector& b)
{
    // This is about 143 degrees. On a regular grid it lies between a straight line and
    // the 135 degrees from an axis to a face's diagonal.
    const scalar oppositeCosine = -0.8;
    return (a & b) < oppositeCosine * mag(a) * mag(b);
}

//- Finds the terms of a meshInterface. See voxelInterface.H for slivers and hosts.
class cutFinder
{
    const sharpInterface& interface_;
    const cellGraph& graph_;
    const FixedList<scalar, 2> mu_;
    const scalarField pointLevelSet_;

    //- For each cell and ghost: itself, and its host in the other fluid
    std::vector<nearbyCell> own_, host_;

    std::unordered_map<std::int64_t, int> inUse_;

    const cellGraph::ghost* ghostOf(const label i) const
    {
        const label nInner = graph_.mesh().nInternalFaces();
        return i < nInner ? nullptr : &graph_.ghosts()[i - nInner];
    }

    label faceOf(const label i) const
    {
        return ghostOf(i) != nullptr ? ghostOf(i)->face : i;
    }

    int use(const nearbyCell& at);
    void describeCells();
    void findHosts(bool beyondNeighbour);
    bool
    areJoined(const nearbyCell& from, const nearbyCell& to, const vector& step) const;
    scalar weightOf(label node, const nearbyCell& other) const;
    void addFace(label i);
    void addStressLinks();

public:
    meshInterface::terms found;

    cutFinder(const sharpInterface& interface, const FixedList<scalar, 2>& viscosities);
};

//- A cell's index among the cells in use, to which it is added if it is new
int cutFinder::use(const nearbyCell& at)
{
    const auto known = inUse_.emplace(at.cell, int(found.cells.size()));
    if (known.second)
    {
        found.cells.push_back(at.cell);
    }
    return known.first->second;
}

void cutFinder::describeCells()
{
    const std::int64_t first = halo::firstRow(int(graph_.nCells()));
    for (label i = 0; i < graph_.nCells(); ++i)
    {
        own_[i].cell = first + i;
        own_[i].cluster = interface_.clusters.poreOfCell()[i];
        own_[i].levelSet = interface_.levelSet[i];
        own_[i].position = interface_.clusters.position()[i];
    }
    for (const cellGraph::ghost& ghost : graph_.ghosts())
    {
        own_[ghost.connection.owner].planes |= ghost.mirrored ? planeBit(ghost) : 0;
    }
    graph_.exchange().fill(own_.data());
}

//- A cell's host is its neighbour that lies deepest in the other fluid or, failing
//  that, the nearest of its neighbours' hosts
void cutFinder::findHosts(const bool beyondNeighbour)
{
    const std::vector<nearbyCell> known(beyondNeighbour ? host_ : own_);
    scalarField best(graph_.nCells(), -VGREAT);
    const auto offer = [&](const cellGraph::link& f)
    {
        nearbyCell other = known[f.neighbour];
        if (beyondNeighbour ? known[f.owner].cell >= 0 || other.cell < 0
                            : !interface_.crosses(f))
        {
            return;
        }
        other.offset += f.delta;
        const scalar merit = tieBreak(other.offset)
            + (beyondNeighbour ? -log(mag(other.offset)) : mag(other.levelSet));
        if (merit > best[f.owner])
        {
            best[f.owner] = merit;
            host_[f.owner] = other;
        }
    };
    for (label i = 0; i < graph_.nLinks(); ++i)
    {
        offer(graph_[i]);
        if (ghostOf(i) == nullptr)
        {
            offer(graph_[i].reversed());
        }
    }
    graph_.exchange().fill(host_.data());
}

//- Whether a step between two cells makes no new connection. They must lie in one
//  cluster, and the step may wind round the periodic cell only where that cluster does.
bool cutFinder::areJoined(
    const nearbyCell& from, const nearbyCell& to, const vector& step) const
{
    // A winding is a whole period, so this share of the cell's length tells it from
    // none.
    const scalar windingTolerance = 1e-2;

    const vector periods = to.position - from.position - step;
    return from.cluster == to.cluster
        && mag(periods - (interface_.clusters.open(to.cluster).projector() & periods))
        < windingTolerance * interface_.cell().length();
}

//- A cell's weight in the interface's velocity between it and one of the other fluid
scalar cutFinder::weightOf(const label node, const nearbyCell& other) const
{
    const scalar crossing =
        sharpInterface::crossing(own_[node].levelSet, other.levelSet);
    const label fluid = interface_.fluid[node];
    const scalar ownWeight = mu_[fluid] * (1 - crossing);
    return ownWeight / (ownWeight + mu_[1 - fluid] * crossing);
}

//- Add a link's face to the cut faces, if the interface passes it
void cutFinder::addFace(const label i)
{
    const cellGraph::link f = graph_[i];
    const nearbyCell &owner = own_[f.owner], &neighbour = own_[f.neighbour];
    const nearbyCell &ownersHost = host_[f.owner], &neighboursHost = host_[f.neighbour];
    const cellGraph::ghost* ghost = ghostOf(i);
    const bool mirrored = ghost != nullptr && ghost->mirrored;

    // An outer link exists on both sides, of which one takes it. No step between the
    // cells of a grid is normal to this direction, as its ratios are irrational.
    const vector forwards(1, M_PI, M_PI * M_PI);
    if (ownersHost.cell < 0 || neighboursHost.cell < 0
        || (ghost != nullptr && !mirrored && (f.delta & forwards) < 0))
    {
        return;
    }
    const scalar first = interface_.firstFluidsShare(pointLevelSet_, faceOf(i));
    const label fluid = interface_.fluid[f.owner];
    const scalar otherShare = fluid == 0 ? 1 - first : first;
    if (otherShare == 0 && !interface_.crosses(f))
    {
        return;
    }

    meshInterface::cutFace cut{
        {},
        f.area,
        {use(owner), use(neighbour), use(ownersHost), use(neighboursHost)},
        {},
        -1};
    const auto setPassage = [&](const label k, const nearbyCell& from,
                                const nearbyCell& to, const scalar share)
    {
        meshInterface::passage& way = cut.fluids[k];
        way.from = use(from);
        way.to = mirrored ? -1 : use(to);
        way.share = share;
        way.cluster = from.cluster;
        way.before = f.toFace - from.offset;
        way.after = mirrored ? vector::zero : f.delta - f.toFace + to.offset;
    };

    // Hosts on opposite sides would lead through a film of the other fluid.
    if (interface_.crosses(f))
    {
        cut.weights[0] = weightOf(f.owner, neighbour);
        cut.weights[1] = 1 - cut.weights[0];
        if (!oppose(neighboursHost.offset, -f.delta)
            && areJoined(owner, neighboursHost, f.delta + neighboursHost.offset))
        {
            setPassage(fluid, owner, neighboursHost, 1 - otherShare);
        }
        if (!oppose(ownersHost.offset, f.delta)
            && areJoined(ownersHost, neighbour, f.delta - ownersHost.offset))
        {
            setPassage(1 - fluid, ownersHost, neighbour, otherShare);
        }
    }
    else if (
        mirrored ? (ownersHost.planes & planeBit(*ghost)) != 0
                 : !oppose(ownersHost.offset, neighboursHost.offset)
                && areJoined(
                    ownersHost, neighboursHost,
                    f.delta + neighboursHost.offset - ownersHost.offset))
    {
        cut.weights[0] = weightOf(f.owner, ownersHost) / 2;
        cut.weights[1] = weightOf(f.neighbour, neighboursHost) / 2;
        cut.weights[2] = 0.5 - cut.weights[0];
        cut.weights[3] = 0.5 - cut.weights[1];
        setPassage(fluid, owner, neighbour, -otherShare);
        setPassage(1 - fluid, ownersHost, neighboursHost, otherShare);
    }
    cut.mirror = mirrored
        ? int(interface_.cell().axes().find(periodicCell::mirrorAxis(*ghost)))
        : -1;
    found.faces.push_back(cut);
}

// Find the terms of the transposed stress: see meshInterface.H. An edge has the more
// viscous fluid's viscosity only where that fluid holds the whole ring of cells round
// it. The friction of the ring's links then bounds the term.
void cutFinder::addStressLinks()
{
    const fvMesh& mesh = graph_.mesh();
    const boolList stiff(interface_.pointsWithin(mu_[0] > mu_[1] ? 0 : 1));
    for (label i = 0; i < graph_.nLinks(); ++i)
    {
        const face& corners = mesh.faces()[faceOf(i)];
        vector rim(Zero);
        label nStiff = 0;
        forAll(corners, k)
        {
            const label a = corners[k], b = corners.nextLabel(k);
            if (stiff[a] || stiff[b])
            {
                rim += mesh.points()[b] - mesh.points()[a];
                ++nStiff;
            }
        }
        if (nStiff > 0 && nStiff < corners.size())
        {
            // A link of a cyclicAMI patch has only a part of its face.
            const cellGraph::link f = graph_[i];
            const scalar part = mag(f.area) / mag(mesh.faceAreas()[faceOf(i)]);
            found.stressLinks.push_back(
                {f.owner, f.neighbour, mag(mu_[0] - mu_[1]) * part * rim});
        }
    }
}

cutFinder::cutFinder(
    const sharpInterface& interface, const FixedList<scalar, 2>& viscosities)
    : interface_(interface),
      graph_(interface.cell().graph()),
      mu_(viscosities),
      pointLevelSet_(interface.levelSetAtPoints()),
      own_(graph_.nNodes()),
      host_(graph_.nNodes())
{
    describeCells();
    findHosts(false);
    findHosts(true);
    for (label i = 0; i < graph_.nLinks(); ++i)
    {
        addFace(i);
    }
    if (mu_[0] != mu_[1])
    {
        addStressLinks();
    }
}

} // namespace

meshInterface::terms
findCuts(const sharpInterface& interface, const FixedList<scalar, 2>& viscosities)
{
    return std::move(cutFinder(interface, viscosities).found);
}

} // namespace twoScale
} // namespace Foam
