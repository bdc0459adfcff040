// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_roundPlug_H
#define twoScale_roundPlug_H

#include "poreImage.H"

namespace Foam
{
namespace twoScale
{

//- The cylinder of rock in the scan of a plug. Round it lies air or a sleeve, which is
//  alike through all slices.
struct roundPlug
{
    direction axis;

    //- In voxels, along the next two axes
    double centre[2] = {0, 0}, radius = 0;

    //- What the corners hold, if they all hold the same throughout
    bool hasOutside = false, outsideIsOpen = false;

    //- Of the section: the share inside the circle, and the least box round all that is
    //  unlike the corners
    double share = 1, boxShare = 1;

    //- The least circle round the columns that are unlike the corners
    roundPlug(const poreImage& image, direction along);

    //- Take the circle of this diameter about the image's middle
    void setDiameter(const poreImage& image, double diameter);

    //- Whether the image looks like rock with an empty margin, round or not
    bool isLikely(const poreImage& image) const;

    //- Make all outside the circle solid, and refer the image to what is inside
    void cutOut(poreImage& image) const;

private:
    bool holds(double u, double v) const;
    void enclose(const std::vector<std::array<double, 2>>& points);
    void measure(const poreImage& image);
};

} // namespace twoScale
} // namespace Foam

#endif
