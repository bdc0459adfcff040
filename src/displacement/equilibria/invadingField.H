// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_invadingField_H
#define twoScale_invadingField_H

#include "poreSpace.H"

namespace Foam
{
namespace twoScale
{

/*
The Allen-Cahn equation at a given capillary pressure, for the share u of the fluid that
invades. Its steady states are the local minima of

    F/sigma = int [3/2 (P(u)/xi + xi |grad u|^2/2) - push h(u)] dV
              - int cos(theta) h(u) dA

with P = 8 u^2 (1 - u)^2 and h = 3 u^2 - 2 u^3. The push is the invader's excess
pressure over sigma, and theta is measured through the invader. u only rises, so the
field moves to the nearest minimum ahead, and a contact line that would go back hinges
instead.

Lengths are in voxels. All calls are collective.
*/
class invadingField
{
protected:
    //- u beside a sharp interface, and one element further from it. These are the
    //  profile's values, at three elements to xi.
    static constexpr float edgeValue = 0.66F, innerValue = 0.88F;

    //- u = 0 is a fixed point, so a corner could never swell from it. Films give the
    //  walls this much, which grows only in corners that the invader wets.
    static constexpr float filmValue = 0.05F;

    //- The profile's surface tension on a grid, over sigma. By its truncation error it
    //  is less by 0.08 (h/xi)^2 in the mean over all directions. The push and the walls
    //  are scaled by it, or a small contact angle would be lost.
    static double tensionOnGrid(const double cellsPerWidth)
    {
        return 1 - 0.08 / (cellsPerWidth * cellsPerWidth);
    }

    //- The cosine of a wall's angle through the invader
    static double
    cosineOf(const wallCosines& wall, const bool imbibes, const bool inOil)
    {
        return !imbibes ? -wall.drainage : inOil ? wall.touched : wall.untouched;
    }

    //- At a small angle the diffuse foot of an advancing contact line runs ahead of it,
    //  and throats would snap off early. A line tension holds it back, by adding this
    //  much to the well for each area of wall. Its size is set by the exact snap-off of
    //  a square duct.
    static double footOf(const double cosine, const double width)
    {
        return cosine > 0 ? width / 11 * std::pow(cosine, 5) : 0;
    }

    /*
    Add an element's own part of dF/du, over 3 xi/2, to the force, and its derivative to
    the stiffness. The links add the sum of conductance times (u - u beyond).

        well  = 16/xi^2 (volume - cos^2(theta) volume between the walls and the centre)
        drive = 4/xi (push volume + cos(theta) wall area)

    The well's second term makes up for h being taken at the centre, and not on the
    wall.
    */
    template<class Number>
    static void addOwnTerms(
        const Number& u, const Number& well, const Number& drive, Number& force,
        Number& stiffness)
    {
        const Number bump = u * (1 - u), slope = 1 - 2 * u;
        const Number bracket = well * slope - drive;
        force += bump * bracket;
        stiffness += slope * bracket - 2 * well * bump;
    }

public:
    struct start
    {
        //- For a flood, the oil that drainage has left; null for drainage
        const poreSet* oil;

        //- The side (2 axis + end) beyond which the invader stands; -1 for none. It
        //  acts as a wall that the invader wets, and no period leads through it.
        int inlet;

        //- Whether films of the invader cover the walls
        bool films;
    };

    virtual ~invadingField() = default;

    //- The walls' area over the pores' volume
    virtual double specificSurface() const = 0;

    //- The longest step from one pressure to the next that suits the walls' accuracy,
    //  as a share
    virtual double pressureStep() const = 0;

    //- Begin with no invader in the pores
    virtual void begin(const start& from) = 0;

    //- Give the invader a set
    virtual void fill(const poreSet& set) = 0;

    //- Hold a set as it is, until the next beginning
    virtual void freeze(const poreSet& set) = 0;

    //- Set the push. An interface stands still if less than the friction drives it.
    virtual void press(double push, double friction) = 0;

    //- Take some sweeps, and append the elements that pass u = 1/2. Gentle ones have no
    //  momentum, which a profile that is still forming would overshoot with. Returns
    //  whether anything on this rank still moves.
    virtual bool relax(int nSweeps, bool gently, std::vector<voxelAddress>& taken) = 0;
};

} // namespace twoScale
} // namespace Foam

#endif
