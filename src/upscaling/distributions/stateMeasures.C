// SPDX-License-Identifier: GPL-3.0-or-later

// The part of imageDistribution.H that measures a state: its corner flow, its
// resolution and its interface

#include "displacementProgress.H"
#include "effectiveTensors.H"
#include "fluids.H"
#include "meshVoxels.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

scalar
imageDistribution::addCornerFlow(effectiveTensors& tensors, const fluids& pair) const
{
    if (!progress_->settings.cornerFlow || pair.model == interfaceModel::permeable
        || mag(oilAt(tensors.saturation) - progress_->volume) < 0.5)
    {
        return 0;
    }

    // The more viscous the oil, the more its meniscus is like a wall.
    const label water = progress_->settings.firstWets ? 0 : 1;
    const scalar viscosity = water == 0 ? pair.mu1 : pair.mu2;
    const direction axis =
        medium_.pores->slab().caseAxis(progress_->settings.inlet / 2);
    const scalar permeability = tensors.solved[axis]
        ? tensor(tensors.permeability)(axis, axis)
        : tr(tensors.permeability) / max(tr(tensors.openAndSolved()), scalar(1));

    // The network takes its flow over the whole section, of which a plug fills a part.
    const serialScope alone(sample_ != nullptr);
    const scalar kr = progress_->network->cornerKr(
        progress_->last,
        pair.model == interfaceModel::noSlip ? 1
                                             : 1 - viscosity / (pair.mu1 + pair.mu2),
        permeability * medium_.sampleShare / sqr(medium_.voxelSize));
    tensors.addOwnFlow(water, kr, viscosity);
    return kr;
}

namespace
{

//- The walls of a mesh that a line along each axis enters, for each length of the pores
vector wallsPerLength(const periodicCell& cell)
{
    vector seen(Zero);
    for (const label patchi : cell.graph().wallPatches())
    {
        seen += sum(cmptMag(cell.mesh().boundaryMesh()[patchi].faceAreas()));
    }
    return sumOverRanks(seen) / (2 * cell.poreVolume());
}

} // namespace

imageResolution imageDistribution::resolution(const direction axis) const
{
    // The voxels of a slanted cell are not one period of it.
    const vector ofMesh =
        sample_ == nullptr ? vector::zero : wallsPerLength(sample_->cell());
    const serialScope alone(sample_ != nullptr);
    const imageSlab& slab = medium_.pores->slab();
    imageResolution result;
    const int inlet = progress_ ? progress_->settings.inlet : -1;
    result.axis = inlet >= 0 ? slab.caseAxis(inlet / 2) : axis;
    result.voxelSize = medium_.voxelSize;
    result.mesh = sample_ != nullptr && !sample_->isExact();
    result.lattice = result.mesh && !sample_->cell().periods().empty();
    if (inlet >= 0)
    {
        result.throatWidth = 2 * progress_->network->criticalRadius();
        result.model = progress_->settings.model;
        result.doubt = progress_->model->doubt();
        result.bulk = progress_->settings.bulk;
        result.residualRange = progress_->settings.initialOil < 0
            ? 0
            : progress_->model->flood().uncertainty() / progress_->volume;
    }
    else
    {
        const voxelNumbering pores(voxelNumbering::withGhosts(*medium_.pores));
        result.throatWidth = 2
            * criticalRadius(pores, inscribedSpheres(pores),
                             2 * slab.storageAxis(axis));
    }

    // Each straight passage through a pore begins at a voxel with solid before it.
    voxelMask withGhosts(*medium_.pores);
    withGhosts.fillGhosts();
    double passages = 0;
    int shortest = slab.size[0];
    for (int along = 0; along < 3; ++along)
    {
        if (slab.extendsAlong(along))
        {
            const double begun = medium_.nPores
                - sumOverRanks(medium_.pores->above(withGhosts, along).count());
            passages += begun;
            const double onSide = slab.periodic
                ? 0
                : sumOverRanks(medium_.pores->onSide(along, 0).count());
            result.wallsPerLength[slab.caseAxis(along)] =
                (begun - onSide) / max(medium_.nPores - onSide, 1.0);
            shortest = std::min(shortest, slab.size[along]);
        }
    }
    if (result.mesh)
    {
        result.wallsPerLength = ofMesh * medium_.voxelSize;
    }
    result.poreLength = slab.dimension() * medium_.nPores / passages;
    result.sizeInPores = shortest / result.poreLength;
    return result;
}

scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1)
{
    const voxelMask fluid2(image.pores.without(fluid1));
    voxelMask first(fluid1), second(fluid2);
    first.fillGhosts();
    second.fillGhosts();
    double faces = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
        faces += fluid1.above(second, axis).count() + fluid2.above(first, axis).count();
    }
    // Faces overstate an interface that favours no direction by 3/2, and in 2-D by
    // 4/pi.
    return sumOverRanks(faces) * (image.slab().isFlat() ? M_PI / 4 : 2.0 / 3)
        / (image.poreVolume * image.voxelSize);
}

} // namespace twoScale
} // namespace Foam
