// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesPreconditioner.H"
#include "parallel.H"

#include <algorithm>
#include <map>
#include <numeric>

namespace Foam
{
namespace twoScale
{

stokesPreconditioner::stokesPreconditioner(const stokesCoefficients& coefficients, laneLayout layout, const double length)
:
    c_(coefficients),
    layout_(std::move(layout))
{
    setUpViscous();
    setUpDarcy(length);
}

sparseMatrix stokesPreconditioner::diffusionMatrix(const std::vector<double>& conductance, std::vector<double> diagonal) const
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

    std::vector<int> end(n + 1, 1);
    end[0] = 0;
    for (const auto& f : c_.links)
    {
        ++end[f.owner + 1];
        if (f.neighbour < n)
        {
            ++end[f.neighbour + 1];
        }
    }
    std::partial_sum(end.begin(), end.end(), end.begin());
    std::vector<std::pair<int, double>> entries(end[n]);
    const auto couple = [&](const int row, const int node, const double value)
    {
        diagonal[row] += value;
        entries[end[row]++] = {columnOf(node), -value};
    };
    for (std::size_t i = 0; i < c_.links.size(); ++i)
    {
        couple(c_.links[i].owner, c_.links[i].neighbour, conductance[i]);
        if (c_.links[i].neighbour < n)
        {
            couple(c_.links[i].neighbour, c_.links[i].owner, conductance[i]);
        }
    }

    matrix.column.reserve(entries.size());
    matrix.value.reserve(entries.size());
    for (int row = 0, begin = 0; row < n; begin = end[row++])
    {
        entries[end[row]++] = {row, diagonal[row]};
        std::sort(entries.begin() + begin, entries.begin() + end[row]);
        for (int k = begin; k < end[row]; ++k)
        {
            // Thin periodic meshes link two cells twice, or a cell to itself.
            if (k > begin && entries[k].first == entries[k - 1].first)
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
    const std::size_t nLanes = layout_.size();
    const std::size_t width = c_.dimension*nLanes;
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
        diagonal[wall.cell] += wall.friction + 1e-4*wall.normalFriction;
        slips = slips || wall.normalFriction > 0;
    }
    viscous_.reset(new multigrid(diffusionMatrix(friction, diagonal), Pstream::parRun(), c_.dimension == 3));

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
        added.resize(c_.nCells*width + 1);
        for (std::size_t k = 0; k < width; ++k)
        {
            const int component = int(k/nLanes);
            for (const auto& wall : c_.walls)
            {
                added[wall.cell*width + k] += wall.normalFriction*wall.normal[component]*wall.normal[component];
            }
            for (const auto& mirror : c_.mirrors)
            {
                const auto& f = c_.links[mirror.link];
                added[f.owner*width + k] += f.friction*(1 - layout_.parity(int(k%nLanes), mirror.axis, component));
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
        {
            return f.weight*values[f.owner] + (1 - f.weight)*values[f.neighbour];
        };
        conductance.push_back(f.density*f.leak*interpolated(mobility_)/interpolated(c_.mobility));
    }
    for (int i = 0; i < c_.nCells; ++i)
    {
        // Each pore's pressure level is free. A weak leak fixes it.
        diagonal[i] = 1e-3*c_.density[i]*mobility_[i]*c_.volume[i]/(length*length);
    }
    darcy_.reset(new multigrid(diffusionMatrix(conductance, diagonal), Pstream::parRun(), c_.dimension == 3));

    const std::size_t width = layout_.size();
    std::vector<double> added;
    if (onAnyRank(!c_.mirrors.empty()))
    {
        added.resize(c_.nCells*width + 1);
        for (const auto& mirror : c_.mirrors)
        {
            for (std::size_t l = 0; l < width; ++l)
            {
                added[c_.links[mirror.link].owner*width + l] += conductance[mirror.link]*(1 - layout_.parity(int(l), mirror.axis));
            }
        }
    }
    darcy_->setLanes(int(width), std::move(added));
}

void stokesPreconditioner::apply(stokesOperator& equations, const double* momentum, double* mass, double* u, double* p)
{
    const std::size_t width = layout_.size();
    viscous_->cycle(momentum, u);
    equations.subtractDivergence(u, mass);
    darcy_->cycle(mass, p);
    for (int i = 0; i < c_.nCells; ++i)
    {
        // Where the two terms overlap their sum overshoots, hence the factor.
        const double stiffness = 0.7*c_.viscosity[i]/(c_.density[i]*c_.volume[i]);
        for (std::size_t k = i*width; k < (i + 1)*width; ++k)
        {
            p[k] += stiffness*mass[k];
        }
    }
}

} // namespace twoScale
} // namespace Foam
