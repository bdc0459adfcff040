// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowBlocks.H"
#include "sparseRows.H"

namespace Foam
{
namespace twoScale
{

flowBlocks::flowBlocks(
    const stepMatrix& step, const faceGraph& faces, const scalarField& conductance,
    const scalarField& viscosity, const scalarField& permeance)
    : nAxes_(step.nAxes)
{
    const scalarField& volume = faces.mesh().cellVolumes();
    const scalarField k(faces.nodes(setUpViscous(step, volume, permeance)));
    viscousSchurInverse_ = SubList<scalar>(viscosity, step.nCells) / volume;

    // The step's own matrix brings the stabilisation, and the anchors of sealed
    // regions.
    sparseRows darcy;
    darcy.reset(step.nCells);
    forAll(volume, i)
    {
        step.forEntries(
            i, step.iQ(),
            [&](const stepMatrix::entry& one)
            {
                if (one.which == step.iQ())
                {
                    darcy.add(step.firstCell + i, one.cell, one.value);
                }
            });
    }
    const labelList global(faces.labelsAtNodes(identity(step.nCells, step.firstCell)));

    // k overrates the permeability, as no pressure opposes its flow.
    const scalar share = 0.5;
    forAll(conductance, face)
    {
        const label own = global[faces.owner[face]],
                    other = global[faces.neighbour[face]];
        const scalar link = share * conductance[face] * faces.interpolate(face, k);
        darcy.add(own, own, link);
        darcy.add(own, other, faces.joined[face] ? -link : 0);
        if (face < faces.nInner)
        {
            darcy.add(other, other, link);
            darcy.add(other, own, -link);
        }
    }
    sparseMatrix matrix(darcy.assemble());
    x_.resize(std::max(x_.size(), std::size_t(matrix.nColumns())));
    darcy_.reset(new multigrid(
        std::move(matrix), Pstream::parRun(), multigrid::use::manySolves));
}

//- Returns k
scalarField flowBlocks::setUpViscous(
    const stepMatrix& step, const scalarField& volume, const scalarField& permeance)
{
    const label n = nAxes_;
    sparseRows shared;
    shared.reset(step.nCells);
    std::vector<double> tensors(n * n * step.nCells + 1), traces(step.nCells + 1);
    forAll(volume, i)
    {
        // The components share their links. Advection may not make one negative.
        scalar links = 0, least = GREAT;
        step.forEntries(
            i, 0,
            [&](const stepMatrix::entry& one)
            {
                if (one.which == 0 && one.cell != step.firstCell + i && one.value < 0)
                {
                    shared.add(step.firstCell + i, one.cell, one.value);
                    links -= one.value;
                }
            });
        vector force(Zero);
        for (label k = 0; k < n; ++k)
        {
            least = min(least, step.diagonal(i, k));
            step.forEntries(
                i, k,
                [&](const stepMatrix::entry& one)
                { force[k] += one.which == step.iE() ? one.value : 0; });
        }
        shared.add(step.firstCell + i, step.firstCell + i, max(least, links));

        // The tensor also takes what slip walls and mirror planes add to one component.
        const vector drag(force / permeance[i]);
        traces[i] = drag & force;
        for (label k = 0; k < n; ++k)
        {
            for (label l = 0; l < n; ++l)
            {
                tensors[(n * i + k) * n + l] =
                    drag[k] * force[l] + (k == l ? step.diagonal(i, k) - least : 0);
            }
        }
    }
    sparseMatrix matrix(shared.assemble());
    x_.resize(n * matrix.nColumns() + 1);
    viscous_.reset(new multigrid(
        std::move(matrix), Pstream::parRun(), multigrid::use::manySolves));
    viscous_->setLanes(1, std::move(traces));
    viscous_->cycle(volume.cdata(), x_.data());
    viscous_->setLanes(n, std::move(tensors), true);
    return scalarField(max(UList<scalar>(x_.data(), step.nCells), scalar(0)));
}

void flowBlocks::velocity(const double* momentum, double* change)
{
    viscous_->cycle(momentum, x_.data());
    std::copy_n(x_.begin(), nAxes_ * viscousSchurInverse_.size(), change);
}

void flowBlocks::pressure(const double* outflow, double* change)
{
    darcy_->cycle(outflow, x_.data());
    forAll(viscousSchurInverse_, i)
    {
        change[i] = x_[i] + viscousSchurInverse_[i] * outflow[i];
    }
}

} // namespace twoScale
} // namespace Foam
