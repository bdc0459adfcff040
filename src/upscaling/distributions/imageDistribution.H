// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageDistribution_H
#define twoScale_imageDistribution_H

#include "imageCase.H"
#include "imageResolution.H"
#include "poreMedium.H"
#include "stateViews.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

struct effectiveTensors;
struct fluids;
class meshVoxels;

//- What a displacement knows of one of its states
struct displacementResult
{
    //- 1 for drainage, 2 for the flood, and 0 for an opening
    label branch = 0;

    //- p2 - p1 over sigma [1/m]
    scalar curvature = 0;

    //- The saturation of fluid 1, and that of the non-wetting fluid which has no path
    //  to the outlet
    scalar saturation = 0, trappedSaturation = 0;

    //- The wetting fluid's saturation in the corners that are not resolved
    scalar cornerSaturation = 0;

    //- A plane along the displacement, as a PGM picture, and an image case's middle
    std::string slice;
    stateView middle;

    //- Whether the state lies within a wide jump, and so has no equilibrium. Only the
    //  phase field and bulk states tell.
    bool tellsJumps = false, inJump = false;
};

/*
The voxels or cells that fluid 1 fills, as a dictionary describes:
system/setPhaseFieldDict, or one state of a sweep. It has the entries of
displacementSettings.H, and

    saturation  0.4;

With a 'flood' entry the state lies on the waterflood. A sweep adds 'floodState (k n)',
for state k of the n that lead to the flood's end; k = 0 is still a state of drainage.
*/
class imageDistribution
{
    const poreMedium medium_;

    //- For a mesh: its sample, and the interface's width [m]
    const meshVoxels* sample_ = nullptr;
    scalar width_ = 0;

    //- Kept for the next state of a sweep
    struct progress;
    std::unique_ptr<progress> progress_;

    void begin(const dictionary& dict);

    //- The volume of the non-wetting fluid, in voxels, at a saturation of fluid 1
    double oilAt(scalar saturation) const;

    scalar saturationAt(double oil) const;
    double reachedOil(const dictionary& dict, const word& keyword) const;
    double recoveryOf(const dictionary& dict) const;

    //- Whether the last state lies within a wide jump
    bool isInJump() const;

    //- p2 - p1 over sigma [1/m], for a curvature of the model in one of the branches
    scalar curvatureOf(double perVoxel, bool floods) const;

    //- Go to the state that a dictionary asks for, and then describe it
    void moveTo(const dictionary& dict);
    void describeState(double oil);

    //- The mesh's cells in a set of the model's space
    List<bool> cellsIn(const voxelMask& set) const;

public:
    //- Whether the water in unresolved corners counts in the saturation, as it does
    //  where it also flows. Set it before the first state is placed.
    bool countsCorners = false;

    explicit imageDistribution(const poreMedium& medium);
    explicit imageDistribution(const imageCase& image);

    //- For a mesh, with the interface's width in metres
    imageDistribution(const meshVoxels& sample, scalar width);

    ~imageDistribution();

    //- Returns fluid 1's open pores. Collective, as are the others.
    voxelMask place(const dictionary& dict);

    //- Returns fluid 1's cells of the mesh
    List<bool> placeOnMesh(const dictionary& dict);

    //- The last state's trapped oil, in an image and on a mesh
    const voxelMask& trappedVoxels() const;
    List<bool> trappedCells() const;

    //- The result of the last state that was placed
    displacementResult result() const;

    //- The whole curve of the capillary pressure, at each step of the pressure and at
    //  both ends of a wide jump. The points have a branch, a saturation and a
    //  curvature.
    std::vector<displacementResult> pressureCurve() const;

    //- Such a point where the oil first gets across. Its branch is 0 if it never does.
    displacementResult breakthrough() const;

    //- Add the flow in the last state's unresolved corners to its tensors, if
    //  'cornerFlow' is on and the interface is held. Returns what that adds to the
    //  wetting fluid's kr.
    scalar addCornerFlow(effectiveTensors& tensors, const fluids& pair) const;

    //- The resolution along the drainage's direction, or along the given axis if there
    //  has been no drainage
    imageResolution resolution(direction axis) const;

    //- The most memory that placing the fluids needs for each pore voxel
    static double bytesPerVoxel();
};

//- Refuse or name the keywords of a distribution that only a mesh can honour
void checkImageDistribution(const dictionary& dict);

//- The area between fluid 1 and the other pore voxels, over the pore volume [1/m].
//  Collective.
scalar interfaceFromVoxels(const imageCase& image, const voxelMask& fluid1);

} // namespace twoScale
} // namespace Foam

#endif
