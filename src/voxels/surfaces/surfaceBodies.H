// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceBodies_H
#define twoScale_surfaceBodies_H

#include "boundBox.H"
#include "voxelGrid.H"
#include "DynamicList.H"
#include "triSurface.H"

#include <array>

namespace Foam
{
namespace twoScale
{

//- The bodies that an STL or OBJ file bounds, as a box sees them
class surfaceBodies
{
public:
    struct body
    {
        //- The triangles' corners, three for each
        List<point> corners;

        //- The signed volume, which is negative if the triangles face inwards. It has
        //  no meaning if the body is open.
        scalar volume;

        //- Whether the surface is open. All parts that the box cuts open make up one
        //  such body, whose triangles must face outwards.
        bool open;

        //- Whether it is closed and all its triangles face one way
        bool oriented;

        //- Whether it is a periodic image of one in the file
        bool copy;
    };

private:
    boundBox box_;
    DynamicList<body> bodies_;

    //- Whether a body is small enough to have periodic images
    bool repeats(const body& one) const;

    //- The same for two bodies that coincide
    std::array<long, 7> keyOf(const body& one, const vector& shift) const;

public:
    //- Refuses a surface that is open inside the box
    surfaceBodies(const fileName& file, const triSurface& surface, const boundBox& box);

    const boundBox& box() const { return box_; }
    const UList<body>& all() const { return bodies_; }

    //- Whether grains reach into the box from all round it that are no periodic images
    //  of others. The box is then cut from a larger pack.
    bool holdsOuterGrains() const;

    //- Add the periodic images along some axes, as far as they reach the box
    void addImages(const Vector<bool>& periodic);

    //- The side of the box, as 2 axis + end, in which a triangle lies; -1 if none. Such
    //  a triangle only caps a body, and is not a wall.
    label sideOf(const boundBox& triangle) const;

    //- Sample the box as an image, with 0 in the pores, 1 in the solid, and 2 where
    //  solid bodies overlap. If the bodies are pore space, a cavity inside one of them
    //  is a grain.
    voxelGrid<std::uint8_t> sample(const labelVector& dims, bool solidInside) const;

    //- The point at which a voxel is sampled, in units of its side. It lies slightly
    //  off the middle, so that no ray meets an edge of a regular triangulation.
    static vector samplePlace() { return {0.5013, 0.4971, 0.5037}; }
};

} // namespace twoScale
} // namespace Foam

#endif
