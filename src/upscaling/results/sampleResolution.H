// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_sampleResolution_H
#define twoScale_sampleResolution_H

#include "fileName.H"
#include "scalar.H"
#include "vector.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

class fluidDisplacement;
struct poreSample;

//- How far a sample's results can be trusted: whether its voxels resolve the
//  throats that carry the flow, and whether it holds enough pores
struct sampleResolution
{
    //- The direction that the figures are for
    direction axis = 0;

    //- A voxel's side [m]
    scalar voxelSize = 0;

    //- In voxels: the diameter of the largest sphere that passes through the
    //  image, and the mean length of a straight line's passage through a pore
    scalar throatWidth = 0;
    scalar poreLength = 0;

    //- The walls that a straight line along each axis meets in one voxel's length of
    //  the pores. They differ in an anisotropic sample.
    vector wallsPerLength = Zero;

    //- The image's shortest side, in such lengths
    scalar sizeInPores = 0;

    //- The displacementModel, if one has placed the fluids, why it does not suit the
    //  pores, and whether its states are bulk ones
    std::string model, doubt;
    bool bulk = false;

    //- How far the sample's size leaves a bulk flood's residual oil in doubt, each way
    scalar residualRange = 0;

    //- The saturation and the capillary pressure [Pa] at which oil first gets across;
    //  no number unless it does
    scalar breakthroughSaturation = std::nan(""), breakthroughPressure = std::nan("");

    //- Whether the voxels only sample a smooth mesh, and whether the sample is the
    //  periodic cell of a lattice, which needs no larger sample
    bool mesh = false, lattice = false;

    //- The depth of the layer at the inlet that the cell problems leave out [m]
    scalar inletLayer = 0;

    //- Measure along the drainage's direction. If there has been no drainage, the
    //  displacement may be null, and the given axis counts. Collective.
    sampleResolution(
        const poreSample& sample, direction otherwise,
        const fluidDisplacement* displacement);

    bool isResolved() const;
    bool isLargeEnough() const;
    std::vector<std::string> warnings() const;

    //- Print the figures and the warnings
    void print() const;

    //- Write the figures as JSON, on the master rank
    void write(const fileName& file) const;
};

} // namespace twoScale
} // namespace Foam

#endif
