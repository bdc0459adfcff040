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

    //- The share of a core that the flood stands for. It is below 1 if drainage has
    //  stopped within its first jump, and the flood starts from that jump's end. The
    //  rest of the core is water.
    scalar floodedShare = 1;

    //- The network for the corners' flow, and its owner if the model is not
    const voxelDisplacement* network = nullptr;
    std::unique_ptr<voxelDisplacement> ownNetwork;

    //- The last state: its oil or recovery, its oil and trapped oil in the model's
    //  space, and on the voxels
    double amount = 0;
    poreSet oil, trapped;
    voxelDisplacement::state last;
    displacementResult result;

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
