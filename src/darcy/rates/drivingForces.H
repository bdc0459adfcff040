// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_drivingForces_H
#define twoScale_drivingForces_H

#include "darcySettings.H"
#include "injection.H"
#include "pressureReference.H"

namespace Foam
{
namespace twoScale
{

/*
What drives a Darcy-scale flow: the conditions on p and S, a centrifuge, and the wells
in twoScaleProperties,

    sources
    {
        injector { point (0 0 0); rate 1e-9; fraction1 1; }
        producer { cellZone corner; rate -1e-9; }
    }

See injection.H. Fluid 1 is injected unless a fraction is given, and a sink takes the
fluids by their mobilities.

At the distance r from a centrifuge's axis each fluid, which then needs 'rho', feels the
force rho omega^2 r [N/m^3].

    centrifuge
    {
        origin  (0 0 0);    // m; any point on the axis
        axis    (0 0 1);
        rpm     table ((0 1000) (3600 1000) (3601 2000));   // or any Function1 of time
    }

The bath of a zeroCapillaryPressure patch spins too. The fixed p on such patches is then
its pressure on the axis.
*/
class drivingForces
{
    struct well
    {
        labelList cells;
        scalarField shares;
        injection inflow;
    };

    const faceGraph& faces_;
    const volScalarField &S_, &p_;
    std::vector<well> wells_;

    //- All rates that may change in time. A step must end at each of their corners: a
    //  table's row, or a jump.
    std::vector<injection> schedule_;

    //- The centrifuge's axis, and its revolutions a minute
    point origin_ = Zero;
    vector axis_ = Zero;
    injection rpm_;

    void readCentrifuge(const dictionary& dict);
    void addWell(const dictionary& dict);
    void findOutsides(bool capillarity);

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

    const pressureReference reference;
    const bool spins;

    //- With two pressures: what lies beyond each boundary face
    List<outside> beyond;

    //- For each boundary face: its outflow if that is given [m^3/s], and fluid 1's
    //  share of an inflow, which is negative if it is not given
    scalarField givenFlux, givenFraction;

    //- Each cell's injection, fluid 1's part of that, and its production [m^3/s]. None
    //  is negative.
    scalarField injected, injected1, produced;

    //- The centrifuge's omega^2 [1/s^2]
    scalar squaredSpeed = 0;

    drivingForces(
        const darcySettings& settings, const volScalarField& S,
        const volScalarField& p);

    //- Take the mean rates over a span that holds no corner. Collective.
    void update(const timeSpan& span);

    //- The first corner of any rate within a span; else its end
    scalar nextCorner(timeSpan span) const;

    //- Whether two spans have the same mean rates
    bool agree(const timeSpan& one, const timeSpan& other) const;

    //- Refuse the wells and these outflows through the boundary faces if they do not
    //  cancel in a part of the mesh where no boundary fixes the pressure
    void checkBalance(const scalarField& outflow) const;

    //- r^2/2 at a point: the work on a unit mass from the centrifuge's axis, for an
    //  omega of 1
    scalar centrifugalPotential(const point& place) const
    {
        return magSqr((place - origin_) ^ axis_) / 2;
    }

    //- With two pressures: give the nodes beyond the boundary their fixed p and S
    void setBoundaryValues(scalarField& pressure, scalarField& saturation) const;
};

} // namespace twoScale
} // namespace Foam

#endif
