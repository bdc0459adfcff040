// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_saturationCurves_H
#define twoScale_saturationCurves_H

#include "saturationTable.H"

#include <array>

namespace Foam
{
namespace twoScale
{

/*
What a rock's table gives at one saturation. The first number is the capillary pressure
[Pa]. Then come four mobilities kr/mu [1/(Pa s)] for each of one or three axes: fluid
1's for a force on fluid 1 and on fluid 2, and fluid 2's likewise.
*/
using rockValues = std::array<scalar, 13>;

//- The index in rockValues of fluid k's mobility for a force on fluid l. The axis and
//  the fluids count from 0.
inline int mobilityIndex(const int axis, const int k, const int l)
{
    return 1 + 4 * axis + 2 * k + l;
}

//- A row of such values
struct rockState
{
    scalar saturation;
    rockValues values;
};

using saturationBranch = saturationTable<rockState>;

//- A branch's Pc, and its mobilities along the first 1 or 3 axes
rockValues valuesAt(const saturationBranch& branch, scalar saturation, int nAxes = 3);

//- The saturation from which fluid 2 no longer flows
scalar endOfSecondFluid(const saturationBranch& branch);

/*
A drainage branch, and maybe one of imbibition from its lowest saturation. Then a cell
follows the drainage while its saturation is the least that it has had. Above that it is
on a scanning curve, which ends at the residual that Land's relation gives. The
equations are in docs/model.md.
*/
class saturationCurves
{
    saturationBranch drainage_, imbibition_;

    //- Two saturations of fluid 2: the critical one, at which it begins to flow in
    //  drainage, and the residual that the whole imbibition leaves
    scalar critical_ = 0, residual_ = 0;

    //- The saturations at which fluids 1 and 2 stop flowing on the drainage branch
    std::pair<scalar, scalar> mobile_;

    //- The residual saturation of fluid 2 after imbibition from the least saturation
    //  so far, by Land's relation
    scalar residualAfter(scalar least) const;

public:
    //- The number of axes, 1 or 3, along which at() must give the mobilities
    int nAxes = 1;

    //- The branch of imbibition may be empty
    saturationCurves(saturationBranch drainage, saturationBranch imbibition);

    bool hasHysteresis() const { return !imbibition_.knots.empty(); }
    scalar lowest() const { return drainage_.lowest(); }
    scalar highest() const;

    //- The saturations at which fluids 1 and 2 stop flowing, for that history
    std::pair<scalar, scalar> mobileRange(scalar least) const;

    //- The part of the residual that is trapped at the present saturation
    scalar trapped(scalar saturation, scalar least) const;

    rockValues at(scalar saturation, scalar least) const;

    //- The saturation at which the capillary pressure is 0, or nearest to that
    scalar atZeroPressure(scalar least) const;
};

} // namespace twoScale
} // namespace Foam

#endif
