// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyEnds_H
#define twoScale_darcyEnds_H

#include "faceGraph.H"
#include "injection.H"

namespace Foam
{
namespace twoScale
{

//- What the conditions on p and S make of each boundary face of a faceGraph
class darcyEnds
{
    const faceGraph& faces_;
    const volScalarField& p_;

public:
    //- What lies beyond a face
    enum outside : char
    {
        //- The cell's own state, or another cell's
        likeCell,
        givenSaturation,

        //- No capillary pressure, and the fluid that may enter
        noBath,
        bathOfFirst,
        bathOfSecond
    };

    //- For all faces: whether the pressure drives their flow
    const List<bool> free;

    //- What lies beyond each boundary face
    List<outside> beyond;

    //- For each boundary face: its outflow if that is given [m^3/s], and fluid 1's
    //  share of an inflow, which is negative if it is not given
    scalarField givenFlux, givenFraction;

    darcyEnds(
        const volScalarField& S, const volScalarField& p, bool capillarity,
        bool hasSources);

    //- Take the mean rates over a span
    void update(const timeSpan& span);
};

} // namespace twoScale
} // namespace Foam

#endif
