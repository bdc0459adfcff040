// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_coreFloodGauges_H
#define twoScale_coreFloodGauges_H

#include "fluids.H"
#include "historyFile.H"
#include "periodicCell.H"
#include "volFieldsFwd.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
What a laboratory reads from a core flood: the pressure drop, the rate and its capillary
number, whether the injected fluid has broken through, and how much of the other one is
trapped.

    inlet   left;       // optional: the patches of the two ends
    outlet  right;

Without them, the inlet is the patch with a given inflow, or else that with the highest
fixed pressure, and the outlet that with the lowest. A cell zone outletReservoir counts
as part of the outlet, and one named sample has a saturation of its own.
*/
class coreFloodGauges
{
    const fvMesh& mesh_;
    const fluids pair_;
    label inlet_ = -1, outlet_ = -1;
    std::unique_ptr<cellGraph> graph_;
    std::unique_ptr<periodicCell> cell_;

    //- Choose the inlet and the outlet from the boundary conditions, as described above
    void findEnds(const volVectorField& U, const volScalarField& pressure);

    labelList zone(const word& name) const;

    //- The volume of the displaced fluid that belongs to the trapped clusters [m^3]
    scalar trappedVolume(
        const scalarField& displaced, const labelList& fluid,
        const List<bool>& trapped) const;

public:
    coreFloodGauges(
        const volVectorField& U, const volScalarField& pressure, const fluids& pair,
        const dictionary& dict);

    bool hasEnds() const { return inlet_ >= 0 && outlet_ >= 0 && inlet_ != outlet_; }

    //- Add the columns, if there are ends. Returns whether the injected fluid has
    //  broken through.
    bool read(
        tableRow& row, const volScalarField& alpha, const volVectorField& U,
        const volScalarField& pressure) const;
};

} // namespace twoScale
} // namespace Foam

#endif
