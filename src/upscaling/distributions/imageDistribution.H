// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageDistribution_H
#define twoScale_imageDistribution_H

#include "imageCase.H"
#include "imageResolution.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

class voxelDrainage;

/*
The voxels that fluid 1 fills in an image case, as a dictionary describes:
system/setPhaseFieldDict, or one state of a sweep.

    drainage    { inlet xMin; wetting fluid1; contactAngle 0; }    // or:
    opening     { wetting fluid1; }
    saturation  0.4;

The angle is optional, in degrees through the wetting fluid. See voxelDrainage.H.
*/
class imageDistribution
{
    const imageCase& image_;

    //- Kept for the next state of a sweep
    std::unique_ptr<voxelDrainage> order_;
    int inlet_ = -1;

public:
    struct state
    {
        voxelMask fluid1;

        //- p2 - p1 over sigma [1/m]
        scalar curvature;
    };

    explicit imageDistribution(const imageCase& image);
    ~imageDistribution();

    //- Collective, as is the verdict
    state place(const dictionary& dict);

    bool drains() const { return inlet_ >= 0; }

    //- Along the drainage's direction if there has been one, and else along this
    imageResolution resolution(direction axis) const;

    //- The most memory that placing the fluids needs for each pore voxel
    static double bytesPerVoxel();
};

//- The area between fluid 1 and the other pore voxels, over the pore volume [1/m].
//  Collective.
scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1);

} // namespace twoScale
} // namespace Foam

#endif
