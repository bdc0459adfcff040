// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wells_H
#define twoScale_wells_H

#include "fvMesh.H"
#include "injection.H"

namespace Foam
{
namespace twoScale
{

/*
The Darcy scale's sources and sinks, in twoScaleProperties:

    sources
    {
        injector { point (0 0 0); rate 1e-9; fraction1 1; }
        producer { cellZone corner; rate -1e-9; }
    }

See injection.H. Fluid 1 is injected unless a fraction is given, and a sink takes the
fluids by their mobilities.
*/
class wells
{
    struct well
    {
        labelList cells;
        scalarField shares;
        injection inflow;
    };

    std::vector<well> wells_;

public:
    //- Each cell's injection, fluid 1's part of that, and its production [m^3/s]. None
    //  is negative.
    scalarField injected, injected1, produced;

    wells(const fvMesh& mesh, const dictionary& properties);

    //- Set the rates to their means over a span, or to their values at a time
    void update(const timeSpan& span);
    void update(const scalar time) { update(timeSpan{time, time}); }

    std::vector<injection> inflows() const;
};

} // namespace twoScale
} // namespace Foam

#endif
