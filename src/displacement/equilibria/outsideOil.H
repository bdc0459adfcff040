// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_outsideOil_H
#define twoScale_outsideOil_H

#include "invasionSteps.H"

namespace Foam
{
namespace twoScale
{

/*
Feeds a piece of a rock with the oil that the rock outside would give it.

The sides of a piece are planes like any other through the rock. So a pore that they cut
holds oil as often as a like pore in the piece is joined to the oil that spans. Pores
are alike if a meniscus at the present pressure fits into them. Those on the sides are
opened to oil, the widest first, until that share of them is filled. Oil that has only
been fed does not count as joined, or the feeding would run away. A periodic cell has no
such sides. All calls are collective.
*/
class outsideOil
{
    const poreSpace& space_;
    const poreSpace::spheres& spheres_;

    //- The curvature of a meniscus times the radius of an opening that it can pass
    const double entry_;

    //- The elements on the sides, and those that oil can reach so far
    const poreSet sides_;
    poreSet reachable_;

    //- The oil to gain before the next look, and the oil at the last
    const double perLook_;
    double lastLook_ = 0;

    //- The members of a set that a sphere of this stage covers
    poreSet within(const poreSet& set, int stage) const;

    //- The widest openings among some elements without oil, down to a stage, that leave
    //  no more than a volume of them dry
    poreSet openings(poreSet dry, int narrowest, double mostDry) const;

public:
    //- Where the oil that spans has begun to grow, and where other oil has come in
    poreSet nuclei, sources;

    //- The cosine is that of the walls' angle in drainage.
    outsideOil(
        const poreSpace& space, const poreSpace::spheres& spheres, double cosine);

    //- Take in a connected part of the pores, which now holds oil
    void add(const poreSet& region) { reachable_ = reachable_.with(region); }

    //- Open the pores that are due, and return whether there were any
    bool feed(invasionSteps& steps, bool atRest);
};

} // namespace twoScale
} // namespace Foam

#endif
