// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreImage_H
#define twoScale_poreImage_H

#include "image.H"
#include "voxelMask.H"
#include "labelList.H"
#include "solidLabels.H"
#include "vector.H"

namespace Foam
{
namespace twoScale
{

//- Which stored values are pore space, and which of them are fluid 1
struct segmentation
{
    labelList poreValues;
    labelList fluid1Values;

    //- If the threshold is not negative, values below it are pore space. With
    //  poreAbove, those from it upwards are.
    scalar threshold = -1;
    bool poreAbove = false;

    //- If not negative, the value of a solid that has pores too fine to be seen
    label unresolvedValue = -1;

    //- Whether the threshold counts even if it is negative, as CT numbers can be
    bool signedThreshold = false;

    //- The values that mark voxels outside the sample. NaN always does so.
    std::vector<double> outsideValues;

    bool thresholds() const { return signedThreshold || threshold >= 0; }
};

//- A segmented image. An axis with one voxel is the empty one of a 2-D case.
class poreImage
{
public:
    enum phase : std::uint8_t
    {
        solid,
        fluid2,
        fluid1
    };

    //- The scan's name, for messages
    fileName file;
    voxelGrid<phase> voxels;

    //- The solid's labels. Unresolved pores count as solid, and 'unresolved' is their
    //  index among the labels, or 0 if there are none.
    solidLabels labels;
    std::uint8_t unresolved = 0;

    //- A voxel's side in metres, if the file or the request has given it; else 0
    scalar voxelSize = 0;

    //- How many of the file's voxels lie along each side of one of these
    vector storedPerCube = vector::one;

    //- The share of the box that lies inside the sample. The rest is solid.
    scalar sampleShare = 1;

    poreImage(const fileName& source, const labelVector& dims)
        : file(source),
          voxels(dims, solid)
    {
    }
    poreImage(
        const fileName& source, const voxelGrid<std::uint16_t>& image,
        const segmentation& rule);

    //- Read, segment and coarsen a file row by row, into cubic voxels. Only the result
    //  is held.
    poreImage(const imageRequest& request, const segmentation& rule, label coarsening);

    bool isFlat(const direction axis) const { return voxels.dims[axis] == 1; }
    std::size_t nPores() const;

    //- The sample's volume, in voxels
    scalar sampleVolume() const { return sampleShare * scalar(voxels.values.size()); }
    scalar porosity() const { return scalar(nPores()) / sampleVolume(); }

    //- The share of the sample that has unresolved pores
    scalar unresolvedShare() const;

    //- Merge blocks of voxels by majority. Incomplete blocks are cut off.
    void coarsen(label factor);

    void refine(label factor);

    //- Refuse an image whose opposite faces differ far more than neighbouring slices
    //  do. The cure is the advice with which the message ends.
    void checkPeriodic(const std::string& cure) const;

    struct connectivity
    {
        label nDropped = 0;
        Vector<bool> percolates{false, false, false};

        //- The voxels of each pore that is kept, numbered from 1; 0 elsewhere
        voxelGrid<label> pore;
        label nKept = 0;
    };

    //- Number the pores, as if the box had no periodic faces
    connectivity pieces() const;

    //- Make solid the pores that do not percolate. Refuses an image in which none does.
    connectivity keepSpanningPores(bool periodic);

    //- As keepSpanningPores, but also number the pores that are kept
    connectivity dropClosedPores(bool periodic);

    //- The voxels of one phase. The slab must be the whole image.
    voxelMask mask(const imageSlab& slab, phase wanted) const;

    //- The voxels of both fluids together, and those of the unresolved pores
    voxelMask poreMask(const imageSlab& slab) const;
    voxelMask unresolvedMask(const imageSlab& slab) const;
};

} // namespace twoScale
} // namespace Foam

#endif
