// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyFlow_H
#define twoScale_darcyFlow_H

#include "drivingForces.H"
#include "historyFile.H"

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

/*
What the two Darcy-scale models share: the fields of

    porosity dS_k/dt + div(u_k) = q_k,

the account of each fluid's volume, and a run's history, profiles and time folders.
onePressureFlow and twoPressureFlow give the velocities u_k, and take the steps.
*/
class darcyFlow
{
    const vector gravity_;

    //- The volumes of fluids 1 and 2 at the first start, and those that have entered
    //  and left since [m^3]
    Pair<scalar> initial_{0, 0}, entered_{0, 0}, left_{0, 0};

    historyFile history_, profiles_;

    Pair<scalar> volumes() const;
    vector mainDirection() const;

protected:
    const fvMesh& mesh_;
    const faceGraph& faces_;
    autoPtr<volScalarField> S_, p_;
    surfaceScalarField phi_;
    drivingForces forces_;
    scalarField poreVolume_;
    darcyFluxes flows_;

    //- What enters of fluids 1 and 2, and what leaves, through boundaries and wells
    //  [m^3/s]
    using exchange = FixedList<scalar, 4>;

    explicit darcyFlow(const darcySettings& settings);

    //- Begin the account, once the pore volumes are known. After a restart it goes on
    //  from the totals in the time folder.
    void openAccount();

    exchange presentExchange() const;
    void addToAccount(scalar deltaT, const exchange& rates);

    //- Add a row to the history, and print its start; the caller ends the line. The
    //  pressures are each fluid's on the boundary faces.
    void addToHistory(
        scalar time, const Pair<scalarField>& pressures, label nCellSolves,
        const tableRow& more = tableRow());

    //- Add the model's own fields, and what its restart needs, to a time folder
    virtual void writeOwn(const fileName& folder) const = 0;

public:
    virtual ~darcyFlow() = default;

    //- The step that adjustTimeStep aims at
    virtual scalar longestStep() const = 0;

    //- Catch up with the clock. The step is split at the corners of the rates, and
    //  wherever else the model needs it.
    virtual void advance() = 0;

    //- Print the state, and add a row to the history
    virtual void record() = 0;

    //- Add the mean saturation of each slice across the flow to the profiles
    void recordProfile();

    void write() const;
};

} // namespace twoScale
} // namespace Foam

#endif
