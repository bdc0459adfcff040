// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceCell_H
#define twoScale_surfaceCell_H

#include "surfaceSurvey.H"
#include "dictionary.H"

namespace Foam
{
namespace twoScale
{

/*
The cell that a surface describes. From system/surfaceCellDict:

    file        "grains.stl";       // in constant/triSurface; STL or OBJ
    scale       1e-6;               // metres in a unit of the file
    min         (0 0 0);            // the cell's box, in the file's units [its bounds]
    max         (100 100 100);
    boundary    periodic;           // or mirror, wall, or a list of three [found out]
    inside      solid;              // or pore [solid]

The keywords cells, refinement, check and depth are for the command that meshes it.
*/
class surfaceCell
{
    autoPtr<surfaceBodies> bodies_;
    autoPtr<surfaceSurvey> survey_;

    //- Read the kinds of the sides from the keyword boundary
    void readKinds();

    //- Refuse bounds that cut nothing, as they are then no cell
    void checkBounds() const;

    //- Refuse sides that may as well be a chip's floor and lid
    void checkForLid() const;

    //- Tell a periodic cell from a piece of a larger sample, and add its images
    void findPeriods();

    //- Add the images along the periodic axes, unless the file needs none
    void repeat();

public:
    const dictionary dict;
    const scalar scale;
    const fileName file;
    const bool solidInside;

    //- periodic, mirror, wall or inletOutlet for each axis
    FixedList<word, 3> kinds;

    explicit surfaceCell(const fileName& folder);

    const surfaceBodies& bodies() const { return *bodies_; }
    const surfaceSurvey& survey() const { return *survey_; }
    const boundBox& box() const { return bodies_->box(); }

    //- An image of the box, with 1 in the solid
    voxelGrid<std::uint8_t> sample(const labelVector& dims) const;

    //- What the choice of a resolution needs to know, as a line of JSON in metres
    std::string facts() const;
};

} // namespace twoScale
} // namespace Foam

#endif
