// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageCase_H
#define twoScale_imageCase_H

#include "etching.H"
#include "voxelGrid.H"
#include "voxelMask.H"

#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
The image that a case holds in place of a mesh, as each rank's share of it. In
constant/image:

    imageProperties   dims, voxelSize, boundary, totalPorosity, and a plug's sampleShare
    solid.raw         one byte for each voxel, x fastest: 1 in the solid, else 0
    fluid1.raw        the same for fluid 1, if the case holds fluids
    labels.raw        if the solid has several labels: 0 in the pores, and else the
                      label's place, from 1, in the list 'labels' of imageProperties

Unresolved pores are a label of the solid, with this in imageProperties:

    unresolved { label 2; porosity 0.3; permeability 1e-15; }    // m^2

With measuredPorosity there, what the image lacks of it is pores that hold fluid 1 and
carry no flow.
*/
class imageCase
{
    const fileName folder_;
    const dictionary properties_;
    imageSlab slab_;

    //- Give each rank a slab with about the same number of pore voxels
    void distributeLayers();

    //- The voxels that have a value in one of the raw files. A file with any value
    //  above the largest is refused.
    voxelMask
    read(const word& name, std::uint8_t value, std::uint8_t largest = 1) const;

    void readUnresolved(const dictionary& dict);

public:
    //- In metres
    const scalar voxelSize;

    const etching floorAndLid;

    voxelMask pores;

    //- The number of pore voxels, summed over all ranks
    double nPores = 0;

    //- The solid's labels in the scan; none if it was thresholded
    labelList labels;

    //- The voxels with unresolved pores, which fluid 1 fills. If the image has none,
    //  this mask is not allocated, and its list of words is empty.
    voxelMask unresolved;
    scalar unresolvedPermeability = 0, unresolvedPorosity = 0;

    //- The volume of the resolved and the unresolved pores, in voxels
    double poreVolume = 0;

    //- The part of that volume which only the measured porosity tells of
    double unseenVolume = 0;

    //- The share of the box that lies inside the sample
    scalar sampleShare = 1;

    //- Read a case's image. This is collective, as are checkMemoryFor and writeFluid1.
    explicit imageCase(const fileName& caseFolder);
    imageCase(const imageCase&) = delete;
    void operator=(const imageCase&) = delete;

    const fileName& folder() const { return folder_; }
    const imageSlab& slab() const { return slab_; }

    //- Refuse at once if the memory does not allow so much for each pore voxel
    void checkMemoryFor(double bytesPerPore) const;

    //- The voxels with one of the labels, by its place in the list
    voxelMask readLabel(label place) const;

    //- A set with the unresolved pores added
    voxelMask withUnresolved(const voxelMask& set) const
    {
        return unresolved.words.empty() ? set : set.with(unresolved);
    }

    //- The bytes of one of the raw files, on one rank; none if there is no such file
    voxelGrid<std::uint8_t> readGrid(const word& name) const;

    //- Make some voxels solid without a label, here and in the files. For one rank.
    void makeSolid(const voxelMask& voxels);

    bool holdsFluids() const;
    voxelMask readFluid1() const;
    void writeFluid1(const voxelMask& fluid1) const;
};

} // namespace twoScale
} // namespace Foam

#endif
