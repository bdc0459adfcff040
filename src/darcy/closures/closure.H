// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_closure_H
#define twoScale_closure_H

#include "darcySettings.H"
#include "saturationTable.H"
#include "runTimeSelectionTables.H"
#include "vectorField.H"

namespace Foam
{
namespace twoScale
{

/*
The source of each fluid's mobility K [m^2/(Pa s)] and capillary drift M [m/s] for the
cells of one zone. They give the Darcy velocity

    u_k = -porosity (K_k grad(p) + M_k).

In twoScaleProperties, or in an entry of its 'zones', which inherits the rest:

    closure     table;      // or cellProblems
    porosity    0.8;        // optional if the table or the pore cell has one
    angle       30;         // optional: degrees by which the cell is turned...
    axis        (0 0 1);    // ...about this axis
    drift       true;       // optional: false leaves M out

A library adds a closure with

    addToRunTimeSelectionTable(closure, myClosure, dictionary);

Its own keywords go in a sub-dictionary 'closureCoeffs'.
*/
class closure
{
    //- The axes along which the Darcy mesh lets fluid move
    const vector flowAxes_;
    const bool drift_;

protected:
    const dictionary dict_;
    const labelList cells_;
    const tensor rotation_;
    scalar porosity_ = -1;

    //- A state placed in the Darcy mesh: turned to its axes, and times the porosity
    mobilityState placed(mobilityState state) const;

    //- Whether a placed state's total mobility is positive definite
    bool isPositive(const mobilityState& state) const;

public:
    //- Whether the user has given the keyword drift
    bool driftIsChosen = false;

    TypeName("closure");

    //- The name is that of the files which the closure may keep for a restart.
    declareRunTimeSelectionTable(
        autoPtr, closure, dictionary,
        (const word& name, const dictionary& dict, const fvMesh& mesh,
         const labelList& cells, const vector& flowAxes),
        (name, dict, mesh, cells, flowAxes));

    //- The 'closure' of a zone, which must be in the table
    static word nameIn(const dictionary& dict);

    closure(const dictionary& dict, const labelList& cells, const vector& flowAxes);
    virtual ~closure() = default;

    static autoPtr<closure>
    New(const darcyZone& zone, const fvMesh& mesh, const vector& flowAxes);

    const labelList& cells() const { return cells_; }
    scalar porosity() const { return porosity_; }

    //- The file or case that the curves come from, for messages
    virtual fileName source() const = 0;

    //- Follow the cells' saturations and pressure gradients. Collective.
    //  Returns whether any curve has changed.
    virtual bool update(const scalarField&, const vectorField&) { return false; }

    //- The number of the curve that this zone's cell i follows. The numbers are the
    //  same on every rank.
    virtual label curveNumber(label) const { return 0; }

    //- The curve with that number. Its states have been through placed().
    virtual const mobilityCurve& curve(label number) const = 0;

    //- Cell i's total mobility over that of its curve
    virtual scalar mobilityFactor(label) const { return 1; }

    //- Bring mobilities that depend on the rate nearer to those of these pressure
    //  gradients. Collective. Returns whether the pressure must be solved again.
    virtual bool followRates(const scalarField&, const vectorField&) { return false; }

    virtual label nSolves() const { return 0; }

    //- Add what a restart needs to a time folder
    virtual void write(const fileName&) const {}

    //- Write the pore state of cell i as a case of its own
    virtual void writePoreState(label i, const fileName& folder, scalar time);
};

} // namespace twoScale
} // namespace Foam

#endif
