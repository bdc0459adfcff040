// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_poreNetwork_H
#define twoScale_poreNetwork_H

#include "crossSection.H"
#include "inscribedSpheres.H"
#include "ownFrame.H"

namespace Foam
{
namespace twoScale
{

//- The pores of an image and the throats between them, each with its section. Every
//  rank holds all of it. The pores are the first elements, and the throats follow.
struct poreNetwork
{
    //- These stand for the second pore of a throat that lies on an end of the image,
    //  as drainage sees them
    enum end
    {
        inlet = -1,
        outlet = -2
    };

    struct element
    {
        //- In the frame: a pore's widest voxel, or a throat's narrowest
        voxelPlace centre;

        //- Of the sphere there
        radiusLevel level;

        //- A throat's two, the lower number first
        int pores[2];

        //- A pore's number of voxels
        double volume;

        //- Whether a throat is narrower than either pore. If not, it only divides a
        //  duct.
        bool isNeck;

        crossSection section;
    };

    ownFrame frame;
    std::vector<element> elements;
    int nPores = 0;

    //- Each pore's throats, the widest first
    std::vector<std::vector<int>> throatsOf;

    //- Along each axis; 0 if no way leads round through its sides
    voxelPlace periods{};

    //- The shortest way between two places
    double distance(const voxelPlace& a, const voxelPlace& b) const;

    int size() const { return int(elements.size()); }
    const element& operator[](const int i) const { return elements[i]; }

    //- What lies beyond one of a pore's throats
    int beyond(const int throat, const int pore) const
    {
        return elements[throat].pores[0] + elements[throat].pores[1] - pore;
    }

    //- The throat between a pore and another, or an end
    int throatBetween(int pore, int other) const;

    //- Whether all of a pore's throats are necks. If not, it is a piece of a duct.
    bool isChamber(const int pore) const
    {
        return std::all_of(
            throatsOf[pore].begin(), throatsOf[pore].end(),
            [&](const int throat) { return elements[throat].isNeck; });
    }

    //- How many of a pore's throats are wider than a sphere
    int widerThroats(int pore, radiusLevel level) const;

    //- Call the visitor with the elements that an element touches
    template<class Visitor>
    void forEachNeighbour(const int i, const Visitor& visit) const
    {
        if (i < nPores)
        {
            std::for_each(throatsOf[i].begin(), throatsOf[i].end(), visit);
            return;
        }
        visit(elements[i].pores[0]);
        if (elements[i].pores[1] >= 0)
        {
            visit(elements[i].pores[1]);
        }
    }

    //- Whether each element's centre is in a set. Collective.
    std::vector<bool> centresIn(const voxelMask& set) const;

    //- Collective
    void measureSections(const voxelMask& pores, const wettability& walls);
};

/*
The curvature at which a non-wetting fluid that has entered a pore takes each of its
spheres. In a chamber between necks a meniscus is round, and in a duct it has the shape
of the section. And once it can pass a throat, it holds every sphere that is as wide.
*/
class sphereEntry
{
    const poreNetwork& network_;

    //- For each pore: the curvature times the radius; and for each number of wider
    //  throats, the least curvature that passes one of the rest
    std::vector<double> shape_;
    std::vector<std::vector<double>> least_;

    std::vector<double> curvatureOf_;

public:
    //- For one of the walls' angles, and in so many dimensions
    sphereEntry(const poreNetwork& network, double wallCosines::*cosine, int dimension);

    //- The curvature times the radius of a sphere that no throat helps
    double shape(const int pore) const { return shape_[pore]; }

    double operator()(const int pore, const radiusLevel level) const
    {
        return std::min(
            shape_[pore] * curvatureOf_[level],
            least_[pore][network_.widerThroats(pore, level)]);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
