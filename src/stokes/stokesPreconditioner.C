// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesPreconditioner.H"
#include "parallel.H"

#include <algorithm>
#include <map>
#include <numeric>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace Foam
{
namespace twoScale
{

stokesPreconditioner::stokesPreconditioner(
    const stokesCoefficients& coefficients, laneLayout layout, const double length)
    : c_(coefficients),
      layout_(std::move(layout)),
      aggressive_(c_.dimension == 3 && c_.viscosityContrast < 10)
{
    setUpViscous();
    setUpDarcy(length);
#ifdef __GLIBC__
    // Return what hypre has freed, before the Krylov vectors come on top of it.
    malloc_trim(0);
#endif
}

sparseMatrix stokesPreconditioner::diffusionMatrix(
    const std::vector<double>& conductance, const std::vector<double>& diagonal) const
{
    const int n = c_.nCells;
    const std::int64_t first = halo::firstRow(n);
    std::vector<std::int64_t> global(c_.nNodes);
    std::iota(global.begin(), global.begin() + n, first);
    c_.ghosts->fill(global.data());

    sparseMatrix matrix;
    matrix.nOwnedColumns = n;
    std::map<std::int64_t, int> foreign;
    const auto columnOf = [&](const int node)
    {
        if (global[node] >= first && global[node] < first + n)
        {
            return int(global[node] - first);
        }
        const auto placed = foreign.emplace(global[node], matrix.nColumns());
        if (placed.second)
        {
            matrix.ghostColumns.push_back(global[node]);
        }
        return placed.first->second;
    };

    matrix.column.reserve(c_.cellLinks.size() + n);
    matrix.value.reserve(c_.cellLinks.size() + n);
    std::vector<std::pair<int, double>> entries;
    for (int row = 0; row < n; ++row)
    {
        entries.assign(1, {row, diagonal[row]});
        c_.forEachLink(
            row,
            [&](const stokesCoefficients::link&, const std::size_t i, const int other,
                bool)
            {
                entries[0].second += conductance[i];
                entries.emplace_back(columnOf(other), -conductance[i]);
            });
        std::sort(entries.begin(), entries.end());
        for (std::size_t k = 0; k < entries.size(); ++k)
        {
            // Thin periodic meshes link two cells twice, or a cell to itself.
            if (k > 0 && entries[k].first == entries[k - 1].first)
            {
                matrix.value.back() += entries[k].second;
                continue;
            }
            matrix.column.push_back(entries[k].first);
            matrix.value.push_back(entries[k].second);
        }
        matrix.start.push_back(int(matrix.column.size()));
    }
    return matrix;
}

void stokesPreconditioner::setUpViscous()
{
    const std::size_t nLanes = layout_.width();
    const std::size_t width = c_.dimension * nLanes;
    std::vector<double> friction, diagonal(c_.nCells);
    friction.reserve(c_.links.size());
    for (const auto& f : c_.links)
    {
        friction.push_back(f.friction);
    }
    bool slips = false;
    for (const auto& wall : c_.walls)
    {
        // A trace of the normal friction keeps free slip from being singular.
        diagonal[wall.cell] += wall.friction + 1e-4 * wall.normalFriction;
        slips = slips || wall.normalFriction > 0;
    }
    viscous_.reset(new multigrid(
        diffusionMatrix(friction, diagonal), Pstream::parRun(), aggressive_));

    const std::vector<double> volume(c_.volume.begin(), c_.volume.begin() + c_.nCells);
    mobility_ = viscous_->solve(volume, 3);
    for (int i = 0; i < c_.nCells; ++i)
    {
        mobility_[i] = std::max(mobility_[i], c_.mobility[i]);
    }
    mobility_.resize(c_.nNodes);
    c_.ghosts->fill(mobility_.data());

    std::vector<double> added;
    if (onAnyRank(slips || !c_.mirrors.empty()))
    {
        added.resize(c_.nCells * width + 1);
        for (std::size_t k = 0; k < width; ++k)
        {
            const int component = int(k / nLanes);
            for (const auto& wall : c_.walls)
            {
                added[wall.cell * width + k] += wall.normalFriction
                    * wall.normal[component] * wall.normal[component];
            }
            for (const auto& mirror : c_.mirrors)
            {
                const auto& f = c_.links[mirror.link];
                added[f.owner * width + k] += f.friction
                    * (1 - layout_.parity(int(k % nLanes), mirror.axis, component));
            }
        }
    }
    viscous_->setLanes(int(width), std::move(added));
}

void stokesPreconditioner::setUpDarcy(const double length)
{
    std::vector<double> conductance, diagonal(c_.nCells);
    conductance.reserve(c_.links.size());
    for (const auto& f : c_.links)
    {
        const auto interpolated = [&](const std::vector<double>& values)
        { return f.weight * values[f.owner] + (1 - f.weight) * values[f.neighbour]; };
        // The cycles of aggressive coarsening fall short, and a lower k makes up.
        conductance.push_back(
            (aggressive_ ? 0.6 : 1) * f.density * f.leak * interpolated(mobility_)
            / interpolated(c_.mobility));
    }
    for (int i = 0; i < c_.nCells; ++i)
    {
        // Each pore's pressure level is free. A weak leak fixes it.
        diagonal[i] =
            1e-3 * c_.density[i] * mobility_[i] * c_.volume[i] / (length * length);
    }
    const bool mirrored = onAnyRank(!c_.mirrors.empty());
    for (int lane = 0; lane < (mirrored ? layout_.size() : 1); ++lane)
    {
        std::vector<double> own(diagonal);
        for (const auto& mirror : c_.mirrors)
        {
            own[c_.links[mirror.link].owner] +=
                conductance[mirror.link] * (1 - layout_.parity(lane, mirror.axis));
        }
        darcy_.emplace_back(new multigrid(
            diffusionMatrix(conductance, own), Pstream::parRun(), aggressive_));
        darcy_.back()->setLanes(mirrored ? 1 : layout_.width());
    }
    laneSource_.resize(mirrored ? c_.nNodes : 0);
    laneSolution_ = laneSource_;
}

void stokesPreconditioner::pressure(const double* mass, double* p)
{
    // Behind the weaker cycles of aggressive coarsening, the sum would overshoot.
    const double openShare = aggressive_ ? 0.7 : 1;
    const std::size_t width = layout_.width();
    if (darcy_.size() == 1)
    {
        darcy_[0]->cycle(mass, p);
    }
    for (std::size_t lane = 0; darcy_.size() > 1 && lane < darcy_.size(); ++lane)
    {
        for (int i = 0; i < c_.nCells; ++i)
        {
            laneSource_[i] = mass[i * width + lane];
        }
        darcy_[lane]->cycle(laneSource_.data(), laneSolution_.data());
        for (int i = 0; i < c_.nCells; ++i)
        {
            p[i * width + lane] = laneSolution_[i];
        }
    }
    for (int i = 0; i < c_.nCells; ++i)
    {
        const double stiffness =
            openShare * c_.viscosity[i] / (c_.density[i] * c_.volume[i]);
        for (std::size_t k = i * width; k < (i + 1) * width; ++k)
        {
            p[k] += stiffness * mass[k];
        }
    }
}

} // namespace twoScale
} // namespace Foam
