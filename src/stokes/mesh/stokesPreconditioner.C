// SPDX-License-Identifier: GPL-3.0-or-later

#include "stokesPreconditioner.H"
#include "parallel.H"
#include "sharpInterface.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- As in viscousMultigrid.C, a drag stands for the constraint on a pinned interface.
//  A share of it acts along every direction, so that a cell needs no walls.
const double interfaceDrag = 0.3;
const double isotropicShare = 0.2;

//- The factors on the links between blocks. A half gives the conductances of a mesh of
//  twice the spacing: see blockMultigrid.H.
const double viscousWeakening = 0.5, darcyWeakening = 0.55;

//- This share of a slip wall's normal friction acts along every direction, which keeps
//  free slip from being singular. A larger share would overstate the wall's drag.
const double freeSlipShare = 1e-4;

//- A pore's pressure has a free constant. A diagonal term of this size, relative to
//  Darcy's term for a wave as long as the periodic cell, fixes it. A larger one would
//  damp the correction of such waves.
const double pressureRegularisation = 1e-3;

//- Above this ratio of viscosities the pressure's terms get the weights for high
//  contrast. These weights change the number of iterations, and not the equations.
const int highContrast = 10;

//- The share of k that counts as the permeability. k itself overrates that, as no
//  pressure opposes its flow.
const double usualDarcyShare = 0.45, highContrastDarcyShare = 0.25;

//- The factor on mu/(rho V), which is 1 in one fluid far from any wall. Beside a thin
//  fluid, a viscous one also resists being stretched, which raises it.
const double usualViscousFactor = 1.1, highContrastViscousFactor = 1.7;

} // namespace

stokesPreconditioner::stokesPreconditioner(
    const stokesCoefficients& coefficients, const double length)
    : c_(coefficients)
{
    setUpViscous();
    setUpDarcy(length);
}

void stokesPreconditioner::setUpViscous()
{
    std::vector<double> friction, diagonal(c_.wallFriction);
    friction.reserve(c_.links.size());
    for (const auto& f : c_.links)
    {
        friction.push_back(f.friction);
    }
    for (const auto& wall : c_.slipWalls)
    {
        diagonal[wall.cell] += freeSlipShare * wall.normalFriction;
    }
    for (const auto& side : c_.pinnedSides)
    {
        diagonal[side.cell] += isotropicShare * interfaceDrag * side.normalFriction;
    }
    viscous_.reset(new blockMultigrid(c_, friction, diagonal, viscousWeakening));

    mobility_.resize(c_.nNodes);
    viscous_->setLanes(1);
    if (c_.held == nullptr)
    {
        viscous_->cycle(c_.volume.data(), mobility_.data());
    }
    for (label fluid = 0; c_.held != nullptr && fluid < 2; ++fluid)
    {
        // Each held fluid has a pressure of its own, so only the force on that fluid
        // counts in its k.
        std::vector<double> flow(c_.nNodes);
        for (int i = 0; i < c_.nCells; ++i)
        {
            flow[i] = c_.held->fluid[i] == fluid ? c_.volume[i] : 0;
        }
        viscous_->cycle(flow.data(), flow.data());
        for (int i = 0; i < c_.nCells; ++i)
        {
            mobility_[i] += c_.held->fluid[i] == fluid ? flow[i] : 0;
        }
    }
    c_.ghosts->fill(mobility_.data());
    for (int i = 0; i < c_.nNodes; ++i)
    {
        mobility_[i] = std::max(mobility_[i], c_.mobility[i]);
    }
}

void stokesPreconditioner::setUpDarcy(const double length)
{
    const bool contrasted = c_.viscosityContrast > highContrast;
    const double darcyShare = contrasted ? highContrastDarcyShare : usualDarcyShare;
    const double viscousFactor =
        contrasted ? highContrastViscousFactor : usualViscousFactor;

    std::vector<double> conductance, diagonal(c_.nCells);
    conductance.reserve(c_.links.size());

    for (const auto& f : c_.links)
    {
        const auto interpolated = [&](const std::vector<double>& values)
        { return f.weight * values[f.owner] + (1 - f.weight) * values[f.neighbour]; };
        conductance.push_back(
            darcyShare * f.density * f.rhieChow * interpolated(mobility_)
            / interpolated(c_.mobility));
    }
    viscousSchurInverse_.resize(c_.nCells);
    for (int i = 0; i < c_.nCells; ++i)
    {
        diagonal[i] = pressureRegularisation * c_.density[i] * mobility_[i]
            * c_.volume[i] / (length * length);
        viscousSchurInverse_[i] =
            viscousFactor * c_.viscosity[i] / (c_.density[i] * c_.volume[i]);
    }
    darcy_.reset(new blockMultigrid(c_, conductance, diagonal, darcyWeakening));

    for (const auto& mirror : c_.mirrors)
    {
        mirrorConductance_.push_back(conductance[mirror.link]);
    }
}

void stokesPreconditioner::setLanes(const laneLayout& layout)
{
    width_ = layout.width();
    const bool mirrored = onAnyRank(!c_.mirrors.empty());

    const std::size_t width = c_.dimension * width_;
    std::vector<double> added;
    if (mirrored || c_.pinned != nullptr || onAnyRank(!c_.slipWalls.empty()))
    {
        added.resize(c_.nCells * width + 1);
    }
    const auto addNormalDrag =
        [&](const std::vector<stokesCoefficients::slipWall>& walls, const double factor)
    {
        for (const auto& wall : walls)
        {
            for (std::size_t k = 0; k < width; ++k)
            {
                added[wall.cell * width + k] +=
                    factor * wall.normalFriction * sqr(wall.normal[k / width_]);
            }
        }
    };
    addNormalDrag(c_.slipWalls, 1);
    addNormalDrag(c_.pinnedSides, interfaceDrag);
    for (const auto& mirror : c_.mirrors)
    {
        const auto& f = c_.links[mirror.link];
        for (std::size_t k = 0; k < width; ++k)
        {
            added[f.owner * width + k] += f.friction
                * (1 - layout.parity(int(k % width_), mirror.axis, int(k / width_)));
        }
    }
    viscous_->setLanes(int(width), added);

    if (!mirrored)
    {
        darcy_->setLanes(int(width_));
        return;
    }
    // Between mirror planes, each lane has its own inlet and outlet.
    added.assign(c_.nCells * width_ + 1, 0);
    for (std::size_t i = 0; i < c_.mirrors.size(); ++i)
    {
        const auto& mirror = c_.mirrors[i];
        for (int lane = 0; lane < layout.size(); ++lane)
        {
            added[c_.links[mirror.link].owner * width_ + lane] +=
                mirrorConductance_[i] * (1 - layout.parity(lane, mirror.axis));
        }
    }
    darcy_->setSeparateLanes(int(width_), layout.size(), added);
}

void stokesPreconditioner::pressure(const double* mass, double* p)
{
    darcy_->cycle(mass, p);
    for (std::size_t i = 0; i < viscousSchurInverse_.size(); ++i)
    {
        for (std::size_t k = i * width_; k < (i + 1) * width_; ++k)
        {
            p[k] += viscousSchurInverse_[i] * mass[k];
        }
    }
}

} // namespace twoScale
} // namespace Foam
