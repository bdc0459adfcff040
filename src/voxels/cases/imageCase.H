// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageCase_H
#define twoScale_imageCase_H

#include "caseFiles.H"
#include "imageOptions.H"
#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
The image that a case holds in place of a mesh, as each rank's share of it. In
constant/image:

    imageProperties   dims, voxelSize, boundary and totalPorosity
    solid.raw         one byte for each voxel, x fastest: 1 in the solid, else 0
    fluid1.raw        the same for fluid 1, if the case holds fluids
*/
class imageCase
{
    const fileName folder_;
    const dictionary properties_;
    imageSlab slab_;

    void shareOutLayers();
    voxelMask read(const word& name, std::uint8_t value) const;

public:
    //- In metres
    const scalar voxelSize;

    voxelMask pores;

    //- On all ranks
    double nPores = 0;

    //- Collective, as are the others
    explicit imageCase(const fileName& caseFolder);
    imageCase(const imageCase&) = delete;
    void operator=(const imageCase&) = delete;

    const fileName& folder() const { return folder_; }
    const imageSlab& slab() const { return slab_; }

    //- Refuse at once if the memory does not allow so much for each pore voxel
    void checkMemoryFor(double bytesPerPore) const;

    bool holdsFluids() const;
    voxelMask readFluid1() const;
    void writeFluid1(const voxelMask& fluid1) const;
};

//- Write the case of an image. An old one, if it is to be overwritten, goes only
//  when the new image is safely on the disk.
void writeImageCase(
    const fileName& folder, const imageOptions& options, const preparedImage& scan,
    const caseDictionaries& texts, bool overwrite);

} // namespace twoScale
} // namespace Foam

#endif
