// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_roundPlug_H
#define twoScale_roundPlug_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- The cylinder of rock in the scan of a core plug. Air or a sleeve surrounds it, and
//  looks the same in all slices. A column is a line of voxels along the plug's axis.
struct roundPlug
{
    direction axis;

    //- The circle of the cross-section, in voxels. Its coordinates are along the axes
    //  (axis + 1) % 3 and (axis + 2) % 3.
    double centre[2] = {0, 0}, radius = 0;

    //- Whether the four corner columns are all pore or all solid while some other
    //  column is not, and whether the corners are pore
    bool hasOutside = false, outsideIsOpen = false;

    //- The shares of the image's cross-section inside the circle, and inside the
    //  bounding box of the columns that are unlike the corners. The latter is 1 if that
    //  box touches a side of the image.
    double share = 1, boxShare = 1;

    //- Find the smallest circle round the columns that are unlike the corners
    roundPlug(const poreImage& image, direction along);

    //- Take the circle of this diameter about the image's middle
    void setDiameter(const poreImage& image, double diameter);

    //- Whether the image looks like rock with an empty margin, round or not
    bool isLikely(const poreImage& image) const;

    //- Make all outside the circle solid, and refer the image to what is inside
    void cutOut(poreImage& image) const;

private:
    bool contains(double u, double v) const;
    void enclose(const std::vector<std::array<double, 2>>& points);
    void measure(const poreImage& image);
};

} // namespace twoScale
} // namespace Foam

#endif
