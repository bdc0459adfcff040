// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_displacementProgress_H
#define twoScale_displacementProgress_H

#include "displacementModel.H"
#include "displacementSettings.H"
#include "imageDistribution.H"
#include "imageSpace.H"
#include "meshSpace.H"

namespace Foam
{
namespace twoScale
{

//- A displacement that has been found, and the state that was last taken from it
struct imageDistribution::progress
{
    displacementSettings settings;
    const voxelNumbering numbers;
    const imageSpace voxels;

    //- A mesh's own cells, unless they are the voxels
    std::unique_ptr<meshSpace> cells;

    autoPtr<displacementModel> model;
    bool onCells = false;

    //- The pores' volume in the model's space, with the unresolved ones
    double volume;

    //- The water in unresolved corners, if it counts
    std::unique_ptr<cornerVolume> corners;

    //- The volume of the elements that hold oil as the flood begins
    double initialOil = 0;

    //- The network for the corners' flow, and its owner if the model is not
    const voxelDisplacement* network = nullptr;
    std::unique_ptr<voxelDisplacement> ownNetwork;

    //- The last state: its oil or recovery, its oil and trapped oil in the model's
    //  space, and on the voxels
    double amount = 0;
    poreSet oil, trapped;
    voxelDisplacement::state last;
    displacementResult result;

    //- The oil in elements of this volume, at a curvature in 1/voxel
    double withoutCorners(const double elements, const double curvature) const
    {
        return elements - (corners ? (*corners)(elements, curvature) : 0);
    }

    //- The oil that is left when the flood has taken so much of the elements' volume
    double oilAfter(const double recovered) const
    {
        const double curvature = recovered > 0
            ? model->flood().curvature(recovered)
            : model->drainage().curvature(initialOil);
        return withoutCorners(initialOil - recovered, curvature);
    }

    progress(const dictionary& dict, const poreMedium& medium)
        : settings(dict, medium),
          numbers(voxelNumbering::withGhosts(*medium.pores)),
          voxels(numbers),
          volume(medium.volume)
    {
    }
};

} // namespace twoScale
} // namespace Foam

#endif
