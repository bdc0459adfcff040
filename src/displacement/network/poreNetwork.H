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
        //- The place in the frame of a pore's widest voxel, or of a throat's narrowest
        //  point
        voxelPlace centre;

        //- The stage of the inscribed sphere at the centre
        fillStage stage;

        //- A throat's two pores, the lower number first. The second may be an end.
        int pores[2];

        //- A pore's number of voxels
        double volume;

        //- Whether a throat is markedly narrower than at least one of its pores. If
        //  not, it only divides a duct.
        bool isNeck;

        crossSection section;
    };

    ownFrame frame;
    std::vector<element> elements;
    int nPores = 0;

    //- The radius of the largest sphere that passes from the inlet to the outlet
    double criticalRadius = 0;

    //- Each pore's throats, the widest first
    std::vector<std::vector<int>> throatsOf;

    //- The period along each axis of the frame; 0 if no way leads round through its
    //  sides
    voxelPlace periods{};

    //- The distance between two places, through periodic sides if that is shorter
    double distance(const voxelPlace& a, const voxelPlace& b) const;

    int size() const { return int(elements.size()); }
    const element& operator[](const int i) const { return elements[i]; }

    //- The pore or end that lies beyond one of a pore's throats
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
    int widerThroats(int pore, fillStage stage) const;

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

    //- Measure the section of every element. The ranks share the work. Rays for the
    //  corners alone are short. Collective.
    void measureSections(
        const voxelMask& pores, const wettability& walls, bool cornersAlone);
};

/*
The curvature at which a non-wetting fluid that has entered a pore takes each of its
spheres. In a chamber between necks a meniscus is round, and in a duct it has the shape
of the section. And once it can pass a throat, it holds every sphere that is as wide.
*/
class sphereEntry
{
    const poreNetwork& network_;

    //- For each pore, the curvature times the radius of a sphere in it
    std::vector<double> shape_;

    //- For each pore and number n, the least curvature that passes any throat but its n
    //  widest
    std::vector<std::vector<double>> least_;

    //- The inverse of each stage's radius
    std::vector<double> curvatureOf_;

public:
    //- Construct for one of the walls' contact angles, in 2 or 3 dimensions
    sphereEntry(const poreNetwork& network, double wallCosines::*cosine, int dimension);

    //- The curvature times the radius of a sphere in a pore, if the throats are ignored
    double shape(const int pore) const { return shape_[pore]; }

    double operator()(const int pore, const fillStage stage) const
    {
        return std::min(
            shape_[pore] * curvatureOf_[stage],
            least_[pore][network_.widerThroats(pore, stage)]);
    }
};

} // namespace twoScale
} // namespace Foam

#endif
