// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyLedger_H
#define twoScale_darcyLedger_H

#include "faceGraph.H"
#include "historyFile.H"
#include "wells.H"

namespace Foam
{
namespace twoScale
{

//- The flows of a Darcy-scale state [m^3/s]
struct darcyFluxes
{
    //- Through each face: both fluids, and fluid 1
    scalarField total, first;

    //- Fluid 1's part of what each cell's sink takes
    scalarField produced1;
};

//- Keeps the account of each fluid's volume, and writes a run's history, its saturation
//  profiles and its velocities
class darcyLedger
{
    const faceGraph& faces_;
    const volScalarField &S_, &p_;
    const scalarField& poreVolume_;

    //- The volumes of fluids 1 and 2 at the first start, and those that have entered
    //  and left since [m^3]
    Pair<scalar> initial_, entered_, left_;

    historyFile history_, profiles_;

    Pair<scalar> volumes() const;

    vector mainDirection() const;

public:
    //- What enters of fluids 1 and 2, and what leaves, through boundaries and wells
    //  [m^3/s]
    using exchange = FixedList<scalar, 4>;

    //- After a restart the totals go on from those of the time folder
    darcyLedger(
        const volScalarField& S, const volScalarField& p,
        const scalarField& poreVolume);

    exchange exchangeOf(const darcyFluxes& flows, const wells& sources) const;
    void add(scalar deltaT, const exchange& rates);

    //- Add a row to the history, and print its start; the caller ends the line. The
    //  pressures are each fluid's on the boundary faces.
    void record(
        scalar time, const darcyFluxes& flows, const wells& sources,
        const Pair<scalarField>& pressures, label nCellSolves,
        const tableRow& more = tableRow());

    //- Add the mean saturation of each slice across the flow to the profiles
    void recordProfile();

    //- Add the velocities and the totals to a time folder
    void write(const fileName& folder, const darcyFluxes& flows) const;
};

//- Read S, which must lie in [0, 1]
volScalarField* readSaturation(const fvMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
