// SPDX-License-Identifier: GPL-3.0-or-later

#include "cellField.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

floatVector single(const vector& v)
{
    return {float(v.x()), float(v.y()), float(v.z())};
}

} // namespace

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
      gradient_(graph_.nNodes(), floatVector(0, 0, 0))
{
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
    links_.clear();
    firstLink_.resize(graph_.nCells() + 1, 0);
    bool skewed = false;
    for (label cell = 0; cell < graph_.nCells(); ++cell)
    {
        symmTensor moments(Zero);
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
            const scalar conductance = f.conductance();
            const vector skew = f.area - conductance * f.delta;
            skewed = skewed || mag(skew) > leastSkew * mag(f.area);
            moments += conductance * sqr(f.delta);
            links_.push_back(
                {f.neighbour, float(conductance), single(skew / 2),
                 single(conductance * f.delta)});
        }
        // The order of the sums, and so their rounding, must not depend on the ranks.
        // It would decide between equal throats.
        const floatVector slant(1, 0.618F, 0.2718F);
        std::sort(
            links_.begin() + firstLink_[cell], links_.end(),
            [&](const link& a, const link& b)
            { return (a.weight & slant) < (b.weight & slant); });
        const symmTensor inverse(
            inv(moments / (tr(moments) + VSMALL) + regularisation * symmTensor::I)
            / (tr(moments) + SMALL));
        firstLink_[cell + 1] = label(links_.size());
        for (label i = firstLink_[cell]; i < firstLink_[cell + 1]; ++i)
        {
            const floatVector& w = links_[i].weight;
            links_[i].weight = single(inverse & vector(w.x(), w.y(), w.z()));
        }
    }
    orthogonal_ = !onAnyRank(skewed);
}

void cellField::exchange()
{
    graph_.exchange().fill(u_.data());
    forAll(graph_.ghosts(), i)
    {
        if (u_[graph_.nCells() + i] != ghostsBefore_[i])
        {
            ghostsBefore_[i] = u_[graph_.nCells() + i];
            awake_.set(graph_.ghosts()[i].connection.owner);
        }
    }
}

void cellField::begin(const start& from)
{
    connect(from.inlet < 0 ? -1 : from.inlet / 2);
    for (label i = 0; i < graph_.nCells(); ++i)
    {
        const auto volume = float(space_.volumeOf(i));
        cells_[i] = {volume, volume, 0, 0, false};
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
    awake_ = space_.all();
    exchange();
}

void cellField::fill(const poreSet& set)
{
    std::vector<std::uint8_t> inside(graph_.nNodes());
    set.forEachAddress([&](const voxelAddress at) { inside[at] = 1; });
    graph_.exchange().fill(inside.data());
    set.forEachAddress(
        [&](const voxelAddress at)
        {
            const bool onEdge = std::any_of(
                links_.begin() + firstLink_[label(at)],
                links_.begin() + firstLink_[label(at) + 1],
                [&](const link& to) { return inside[to.node] == 0; });
            u_[at] = std::max(u_[at], onEdge ? +edgeValue : +innerValue);
        });
    awake_ = space_.all();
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
    awake_ = space_.all();
}

void cellField::sweep(const float momentum, std::vector<voxelAddress>& taken)
{
    const auto width = float(space_.width),
               tension = float(tensionOnGrid(space_.width));
    const float leastForce = 2 * friction_ / (3 * width);

    // Steps are stable up to 1 + momentum times Newton's. This leaves room for the
    // correction, which is not in the stiffness.
    const float share = (orthogonal_ ? 0.95F : 0.8F) * (1 + momentum);
    if (!orthogonal_)
    {
        awake_.forEachAddress(
            [&](const voxelAddress i)
            {
                floatVector sum(0, 0, 0);
                for (label k = firstLink_[label(i)]; k < firstLink_[label(i) + 1]; ++k)
                {
                    sum += links_[k].weight * (u_[links_[k].node] - u_[i]);
                }
                gradient_[i] = sum;
            });
        graph_.exchange().fill(gradient_.data());
    }

    std::vector<label> moving;
    awake_.forEachAddress(
        [&](const voxelAddress i)
        {
            cellState& cell = cells_[i];
            if (cell.frozen)
            {
                return;
            }
            const float u = u_[i];
            float force = 0, conductance = 0, stiffness = 0;
            for (label k = firstLink_[label(i)]; k < firstLink_[label(i) + 1]; ++k)
            {
                const link& to = links_[k];
                force += to.conductance * (u - u_[to.node])
                    - (orthogonal_ ? 0 : to.skew & (gradient_[i] + gradient_[to.node]));
                conductance += to.conductance;
            }
            addOwnTerms<float>(
                u, 16 / (width * width) * cell.well,
                4 / width * tension * (push_ * cell.volume + cell.wetting), force,
                stiffness);
            const float mobility =
                share / (conductance + std::max(stiffness, 0.1F * cell.volume));
            const float step = momentum * cell.lastStep - mobility * force;
            const bool moves = step > mobility * leastForce * cell.volume;
            cell.lastStep = moves ? std::min(u + step, 1.0F) - u : 0;
            if (cell.lastStep > 0)
            {
                moving.push_back(label(i));
            }
        });

    std::fill(awake_.words.begin(), awake_.words.end(), 0);
    for (const label i : moving)
    {
        const float next = u_[i] + cells_[i].lastStep;
        if (u_[i] <= 0.5F && next > 0.5F)
        {
            taken.push_back(i);
        }
        u_[i] = next;
        awake_.set(i);
        for (label k = firstLink_[i]; k < firstLink_[i + 1]; ++k)
        {
            awake_.set(links_[k].node < graph_.nCells() ? links_[k].node : i);
        }
    }
    exchange();
}

bool cellField::relax(
    const int nSweeps, const bool gently, std::vector<voxelAddress>& taken)
{
    // More is faster, but carries a front further past the place where it should stop.
    const float momentum = 0.85F;
    for (int i = 0; i < nSweeps; ++i)
    {
        sweep(gently ? 0 : momentum, taken);
    }
    return awake_.count() > 0;
}

} // namespace twoScale
} // namespace Foam
