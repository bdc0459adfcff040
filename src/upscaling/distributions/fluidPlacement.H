// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_fluidPlacement_H
#define twoScale_fluidPlacement_H

#include "shapes.H"
#include "runTimeSelectionTables.H"

namespace Foam
{
namespace twoScale
{

/*
A way to place fluid 1 on a mesh. A distribution selects one by having an entry of its
name, such as 'shapes' or 'opening'. A library adds another with

    addToRunTimeSelectionTable(fluidPlacement, myPlacement, cell);

One object serves all the states of a sweep, so it may keep what they share.
*/
class fluidPlacement
{
protected:
    const periodicCell& cell_;

public:
    TypeName("fluidPlacement");
    declareRunTimeSelectionTable(
        autoPtr, fluidPlacement, cell, (const periodicCell& cell), (cell));

    //- The names in the table, and 'drainage', which fluidDistribution does itself
    static wordList names();

    //- The one name that a distribution uses
    static word nameIn(const dictionary& dict);

    static autoPtr<fluidPlacement> New(const word& name, const periodicCell& cell);

    explicit fluidPlacement(const periodicCell& cell) : cell_(cell) {}
    virtual ~fluidPlacement() = default;

    //- Whether one fluid displaces the other, up to a saturation that must be given
    virtual bool invades() const { return false; }

    //- The region of fluid 1, given the distribution's whole dictionary. The saturation
    //  is negative if none is given, and the placement may set it. Unless it is
    //  negative on return, the caller then moves the surfaces until it is met. The
    //  thickness is that of diffuse(). Collective.
    virtual shapes
    place(const dictionary& dict, scalar thickness, scalar& saturation) = 0;

    //- p2 - p1 over sigma at which the last meniscus has moved [1/m]
    virtual scalar entryCurvature() const { return 0; }
};

} // namespace twoScale
} // namespace Foam

#endif
