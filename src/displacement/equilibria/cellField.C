// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellField.H"
#include "parallel.H"
#include "vectorised.H"

#include <cstring>
#include <numeric>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A front's cells are scattered, so their data are fetched this many cells ahead.
const int lead = 8;

//- A vector in single precision. Its steps are far coarser than the rounding of the
//  geometry, which depends on the ranks.
quad single(const vector& v)
{
    const auto stepped = [](const scalar x)
    { return float(std::ldexp(std::round(std::ldexp(x, 20)), -20)); };
    return quad{stepped(v.x()), stepped(v.y()), stepped(v.z()), 0};
}

} // namespace

template<class Visitor>
void cellField::forEachLink(const label cell, const Visitor& visit) const
{
    label group = cell;
    do
    {
#pragma GCC unroll 6
        for (int k = 0; k < linksPerGroup; ++k)
        {
            visit(group, k);
        }
        group = links_[group].next;
    } while (group != 0);
}

cellField::wallFace
cellField::measure(const label face, const wallCosines& cosines) const
{
    const fvMesh& mesh = graph_.mesh();
    const label cell = mesh.faceOwner()[face];
    const vector area = space_.perVolume() * mesh.faceAreas()[face];
    return {
        cell, mag(area) * space_.unit,
        area & (mesh.faceCentres()[face] - mesh.cellCentres()[cell]), cosines};
}

cellField::cellField(const meshSpace& space, const wettability& walls)
    : space_(space),
      graph_(space.cell.graph()),
      cells_(graph_.nCells()),
      u_(graph_.nNodes()),
      ghostsBefore_(graph_.ghosts().size()),
      gradient_(graph_.nNodes()),
      awake_(graph_.nNodes() + 8),
      queue_(graph_.nCells() + 2 * lead)
{
    // A link through a period on this rank leads straight to the cell beyond.
    const std::int64_t first = halo::firstRow(graph_.nCells());
    std::vector<std::int64_t> global(graph_.nNodes()), remote;
    std::iota(global.begin(), global.end(), first);
    graph_.exchange().fill(global.data());
    for (const cellGraph::ghost& ghost : graph_.ghosts())
    {
        const std::int64_t source = global[ghost.connection.neighbour];
        const bool isOwn = source >= first && source < first + graph_.nCells();
        nodeOfGhost_.append(
            label(isOwn ? source - first : graph_.nCells() + remote.size()));
        if (!isOwn)
        {
            remote.push_back(source);
        }
    }
    besideRemote_.resize(label(remote.size()));
    remote_ = halo(graph_.nCells(), remote);

    int wall = 0;
    for (const polyPatch& patch : graph_.mesh().boundaryMesh())
    {
        if (!graph_.roles().solid[patch.index()])
        {
            continue;
        }
        wallCosines cosines = walls.rest;
        for (const wettability::mineral& mineral : walls.minerals)
        {
            cosines = mineral.wall == wall ? mineral.cosines : cosines;
        }
        forAll(patch, i)
        {
            walls_.push_back(measure(patch.start() + i, cosines));
        }
        ++wall;
    }
}

double cellField::specificSurface() const
{
    double area = 0;
    for (const wallFace& face : walls_)
    {
        area += face.area;
    }
    return sumOverRanks(area) / space_.volumeOf(space_.all());
}

double cellField::pressureStep() const
{
    return 0.015;
}

void cellField::connect(const int closedAxis)
{
    // A smaller correction, against the conductance, is rounding.
    const scalar leastSkew = 1e-3;

    // This keeps a gradient finite where a cell has no neighbour along some direction.
    const scalar regularisation = 1e-3;

    const label nInner = graph_.mesh().nInternalFaces();
    links_.assign(graph_.nCells(), {});
    skews_.assign(graph_.nCells(), {});
    weights_ = skews_;
    besideRemote_ = graph_.nCells();
    std::vector<faceLink> own;
    bool skewed = false;
    for (label cell = 0; cell < graph_.nCells(); ++cell)
    {
        symmTensor moments(Zero);
        own.clear();
        for (const label i : graph_.linksOf(cell))
        {
            const cellGraph::ghost* ghost =
                i < nInner ? nullptr : &graph_.ghosts()[i - nInner];
            if (ghost != nullptr
                && (ghost->mirrored
                    || (closedAxis >= 0
                        && space_.sides.crossing(
                               ghost->shift, space_.caseAxis(closedAxis))
                            != 0)))
            {
                continue;
            }
            faceLink f = graph_[i].owner == cell ? graph_[i] : graph_[i].reversed();
            f.area *= space_.perVolume() * space_.unit;
            f.delta /= space_.unit;
            moments += f.conductance() * sqr(f.delta);
            own.push_back(f);
        }
        // The order of the sums, and so their rounding, must not depend on the ranks.
        // It would decide between equal throats.
        const quad slant{1, 0.618F, 0.2718F, 0};
        const auto rank = [&](const faceLink& f)
        { return total(single(f.conductance() * f.delta) * slant); };
        std::sort(
            own.begin(), own.end(),
            [&](const faceLink& a, const faceLink& b) { return rank(a) < rank(b); });
        const symmTensor inverse(
            inv(moments / (tr(moments) + VSMALL) + regularisation * symmTensor::I)
            / (tr(moments) + SMALL));
        cells_[cell].conductance = 0;
        label group = cell;
        std::fill_n(links_[group].node, +linksPerGroup, cell);
        for (std::size_t i = 0; i < own.size(); ++i)
        {
            const std::size_t k = i % linksPerGroup;
            if (k == 0 && i > 0)
            {
                links_[group].next = label(links_.size());
                group = links_[group].next;
                links_.push_back({{cell, cell, cell, cell, cell, cell}, {}, 0});
                skews_.emplace_back();
                weights_.emplace_back();
            }
            const faceLink& f = own[i];
            const vector skew = f.area - f.conductance() * f.delta;
            skewed = skewed || mag(skew) > leastSkew * mag(f.area);
            const label ghost = f.neighbour - graph_.nCells();
            const label node = links_[group].node[k] =
                ghost < 0 ? f.neighbour : nodeOfGhost_[ghost];
            if (node >= graph_.nCells())
            {
                besideRemote_[node - graph_.nCells()] = cell;
            }
            cells_[cell].conductance += links_[group].conductance[k] =
                float(f.conductance());
            skews_[group][k] = single(skew / 2);
            weights_[group][k] = single(inverse & (f.conductance() * f.delta));
        }
    }
    orthogonal_ = !onAnyRank(skewed);
    if (orthogonal_)
    {
        skews_ = std::vector<vectorGroup>();
        weights_ = std::vector<vectorGroup>();
    }
}

void cellField::wakeAll()
{
    std::fill(awake_.begin(), awake_.end(), 1);
}

void cellField::exchange()
{
    remote_.fill(u_.data());
    forAll(besideRemote_, i)
    {
        if (u_[graph_.nCells() + i] != ghostsBefore_[i])
        {
            ghostsBefore_[i] = u_[graph_.nCells() + i];
            awake_[besideRemote_[i]] = 1;
        }
    }
}

void cellField::begin(const start& from)
{
    connect(from.inlet < 0 ? -1 : from.inlet / 2);
    for (label i = 0; i < graph_.nCells(); ++i)
    {
        const auto volume = float(space_.volumeOf(i));
        cells_[i] = {volume, volume, 0, 0, cells_[i].conductance, 0, false};
        u_[i] = 0;
    }
    const auto wet = [&](const wallFace& face, const scalar cosine, const float value)
    {
        // A cell that walls enclose keeps this share of its well.
        const float leastWell = 0.1F;
        cellState& cell = cells_[face.cell];
        cell.wetting += float(cosine * face.area);
        cell.well = std::max(
            cell.well - float(sqr(cosine) * face.depth), leastWell * cell.volume);
        u_[face.cell] = std::max(u_[face.cell], value);
    };
    const bool imbibes = from.oil != nullptr;
    for (const wallFace& face : walls_)
    {
        const scalar cosine =
            cosineOf(face.cosines, imbibes, imbibes && (*from.oil)[face.cell]);
        cells_[face.cell].well += float(footOf(cosine, space_.width) * face.area);
        wet(face, cosine, from.films ? +filmValue : 0);
    }
    for (const label face : from.inlet < 0 ? labelList() : space_.facesOn(from.inlet))
    {
        wet(measure(face, {}), 1, 1 - edgeValue);
    }
    wakeAll();
    exchange();
}

void cellField::fill(const poreSet& set)
{
    std::vector<std::uint8_t> inside(graph_.nNodes());
    set.forEachAddress([&](const voxelAddress at) { inside[at] = 1; });
    remote_.fill(inside.data());
    set.forEachAddress(
        [&](const voxelAddress at)
        {
            bool onEdge = false;
            forEachLink(
                label(at),
                [&](const label group, const int k)
                { onEdge = onEdge || inside[links_[group].node[k]] == 0; });
            u_[at] = std::max(u_[at], onEdge ? +edgeValue : +innerValue);
        });
    wakeAll();
    exchange();
}

void cellField::freeze(const poreSet& set)
{
    set.forEachAddress([&](const voxelAddress at) { cells_[at].frozen = true; });
}

void cellField::press(const double push, const double friction)
{
    push_ = float(push);
    friction_ = float(friction);
    wakeAll();
}

label cellField::enqueue()
{
    std::fill(awake_.begin() + graph_.nCells(), awake_.end(), 0);
    std::uint8_t* flag = awake_.data();
    label* queue = queue_.data();
    label n = 0;
    for (label first = 0, end = graph_.nCells(); first < end; first += 8)
    {
        std::uint64_t eight = 0;
        std::memcpy(&eight, flag + first, sizeof(eight));
        if (eight != 0)
        {
#pragma GCC unroll 8
            for (label i = first; i < first + 8; ++i)
            {
                queue[n] = i;
                n += flag[i];
            }
            std::fill_n(flag + first, 8, 0);
        }
    }
    return n;
}

twoScaleVectorised void cellField::correct(const label nAwake)
{
    const auto cellAt = [&](const std::vector<vectorGroup>& read, const label place)
    {
        __builtin_prefetch(&links_[queue_[place + lead]]);
        __builtin_prefetch(&read[queue_[place + lead]][0]);
        __builtin_prefetch(&read[queue_[place + lead]][5]);
        return queue_[place];
    };
    for (label place = 0; place < nAwake; ++place)
    {
        const label i = cellAt(weights_, place);
        quad sum{};
        forEachLink(
            i,
            [&](const label group, const int k)
            { sum += (u_[links_[group].node[k]] - u_[i]) * weights_[group][k]; });
        gradient_[i] = sum;
    }
    remote_.fill(gradient_.data());
    for (label place = 0; place < nAwake; ++place)
    {
        const label i = cellAt(skews_, place);
        quad sum{};
        forEachLink(
            i,
            [&](const label group, const int k) {
                sum += skews_[group][k]
                    * (gradient_[i] + gradient_[links_[group].node[k]]);
            });
        cells_[i].correction = float(total(sum));
    }
}

twoScaleVectorised void cellField::sweep(
    const label nAwake, const float momentum, std::vector<voxelAddress>& taken)
{
    const auto width = float(space_.width), push = push_;
    const float wellUnit = 16 / (width * width),
                driveUnit = 4 / width * float(tensionOnGrid(space_.width));
    const float leastForce = 2 * friction_ / (3 * width);

    // Steps are stable up to 1 + momentum times Newton's. This leaves room for the
    // correction, which is not in the stiffness.
    const float share = (orthogonal_ ? 0.95F : 0.8F) * (1 + momentum);

    // The queue is overwritten with the cells that move.
    label nMoving = 0;
    for (label place = 0; place < nAwake; ++place)
    {
        const label i = queue_[place];
        __builtin_prefetch(&cells_[queue_[place + lead]]);
        __builtin_prefetch(&links_[queue_[place + lead]]);
        cellState& cell = cells_[i];
        const float u = u_[i];
        float force = -cell.correction, stiffness = 0;
        forEachLink(
            i,
            [&](const label group, const int k) {
                force += links_[group].conductance[k] * (u - u_[links_[group].node[k]]);
            });
        addOwnTerms<float>(
            u, wellUnit * cell.well, driveUnit * (push * cell.volume + cell.wetting),
            force, stiffness);
        const float mobility =
            share / (cell.conductance + std::max(stiffness, 0.1F * cell.volume));
        const float step = momentum * cell.lastStep - mobility * force;
        const int moves =
            int(step > mobility * leastForce * cell.volume) & int(!cell.frozen);
        cell.lastStep = float(moves) * (std::min(u + step, 1.0F) - u);
        queue_[nMoving] = i;
        nMoving += int(cell.lastStep > 0);
    }

    std::uint8_t* const awake = awake_.data();
    for (label place = 0; place < nMoving; ++place)
    {
        const label i = queue_[place];
        const float before = u_[i], next = u_[i] += cells_[i].lastStep;
        if (int(before <= 0.5F) + int(next > 0.5F) == 2)
        {
            taken.push_back(i);
        }
        awake[i] = 1;
        const linkGroup* links = links_.data();
        forEachLink(
            i,
            [=](const label group, const int k) { awake[links[group].node[k]] = 1; });
    }
    exchange();
}

bool cellField::relax(
    const int nSweeps, const bool gently, std::vector<voxelAddress>& taken)
{
    // More is faster, but carries a front further past the place where it should stop.
    const float momentum = 0.85F;
    const int sweepsPerCorrection = 4;
    for (int i = 0; i < nSweeps; ++i)
    {
        const label nAwake = enqueue();
        if (!orthogonal_ && i % sweepsPerCorrection == 0)
        {
            correct(nAwake);
        }
        sweep(nAwake, gently ? 0 : momentum, taken);
    }
    return std::memchr(awake_.data(), 1, graph_.nCells()) != nullptr;
}

} // namespace twoScale
} // namespace Foam
