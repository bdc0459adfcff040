// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_slicePicture_H
#define twoScale_slicePicture_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- The three middle slices of an image as it has been understood, side by side, with
//  their axes named
class slicePicture
{
    //- One slice, with the image's axes that point to the right and upwards
    struct view
    {
        direction right, up;
        voxelGrid<std::uint8_t> colours;
    };
    std::vector<view> views_;

    template<class Visitor>
    void forEachPixel(const poreImage& image, const Visitor& visit);

public:
    //- Construct from the image before its closed pores are dropped
    explicit slicePicture(const poreImage& image);

    //- Mark the pores that the image has lost since construction
    void markDropped(const poreImage& image);

    //- Write the picture into a case, and print its path
    void write(const fileName& caseFolder) const;
};

} // namespace twoScale
} // namespace Foam

#endif
