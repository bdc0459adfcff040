// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_surfaceBodies_H
#define twoScale_surfaceBodies_H

#include "boundBox.H"
#include "voxelGrid.H"
#include "DynamicList.H"
#include "pointField.H"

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

        //- Whether it is a periodic image of one in the file
        bool copy;
    };

private:
    const fileName file_;
    const boundBox box_;
    DynamicList<body> bodies_;

public:
    //- Refuses a surface that is open inside the box
    surfaceBodies(const fileName& file, const boundBox& box);

    //- The bounds of a file's triangles
    static boundBox boundsOf(const fileName& file);

    const UList<body>& all() const { return bodies_; }

    //- Add the periodic images that reach the box
    void addImages();

    //- Sample the box as an image, with 1 in the solid. Bodies may overlap. If the
    // bodies are pore space, a
    //  cavity inside one of them is a grain.
    voxelGrid<std::uint8_t> sample(const labelVector& dims, bool solidInside) const;

    //- The point at which a voxel is sampled, in units of its side. It lies slightly
    //  off the middle, so that no ray meets an edge of a regular triangulation.
    static vector samplePlace() { return {0.5013, 0.4971, 0.5037}; }
};

} // namespace twoScale
} // namespace Foam

#endif
