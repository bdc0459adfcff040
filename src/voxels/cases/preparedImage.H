// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_preparedImage_H
#define twoScale_preparedImage_H

#include "imageOptions.H"
#include "slicePicture.H"

namespace Foam
{
namespace twoScale
{

//- The image that the flags describe, without its closed pores
struct preparedImage
{
    poreImage image;

    //- The axis of a round plug, along which alone its results have a meaning; -1 if
    //  the sample is not a plug
    label plugAxis;

    scalar totalPorosity;
    slicePicture picture;
    poreImage::connectivity found;

    //- Prints the size, the porosities and the directions that percolate
    explicit preparedImage(const imageOptions& options);
};

} // namespace twoScale
} // namespace Foam

#endif
