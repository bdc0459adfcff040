// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_wells_H
#define twoScale_wells_H

#include "fvMesh.H"
#include "Function1.H"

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

A rate is in m^3/s, and may be a Function1 of time. fraction1 is the share of
fluid 1 in what is injected; a sink takes the fluids by their mobilities.
*/
class wells
{
    struct well
    {
        labelList cells;
        scalarField shares;
        std::shared_ptr<const Function1<scalar>> rate;
        scalar fraction1;
    };

    std::vector<well> wells_;

public:
    //- Per cell [m^3/s]; none is negative
    scalarField injected, injected1, produced;

    wells(const fvMesh& mesh, const dictionary& properties);

    void update(scalar time);
};

} // namespace twoScale
} // namespace Foam

#endif
