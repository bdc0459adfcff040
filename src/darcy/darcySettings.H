// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcySettings_H
#define twoScale_darcySettings_H

#include "fvMesh.H"
#include "volFieldsFwd.H"

#include <vector>

namespace Foam
{
namespace twoScale
{

//- The cells that share one rock
struct darcyZone
{
    //- The zone's name; empty for the cells that are in none of 'zones'
    word name;

    //- Its entries with those that it inherits, and its own alone
    dictionary dict, own;

    labelList cells;
};

/*
What a Darcy-scale case asks for as a whole. In constant/twoScaleProperties:

    flowModel   auto;   // optional; or onePressure, twoPressures

With auto, a case has two pressures if it has capillarity, gravity, a centrifuge,
hysteresis or fields of rock. See onePressureFlow.H and twoPressureFlow.H.
*/
class darcySettings
{
    std::vector<darcyZone> readZones() const;

    //- Let the tables' capillary pressure count, if they have one
    void chooseCapillarity(std::vector<darcyZone>& all) const;

    //- Follow 'flowModel', and refuse a choice that cannot serve the case
    bool chooseTwoPressures() const;

    void nameUnusedKeywords() const;

public:
    const fvMesh& mesh;

    //- constant/twoScaleProperties, checked for misspelt keywords
    const dictionary properties;

    const std::vector<darcyZone> zones;

    //- That of constant/g [m/s^2], or zero without that file
    const vector gravity;

    //- Whether gravity or a centrifuge acts, and whether the tables' Pc counts
    const bool buoyancy, capillarity;

    const bool twoPressures;

    explicit darcySettings(const fvMesh& caseMesh);

    //- Warn of the input that the chosen model has no use for
    void nameUnused(const volScalarField& S, const volScalarField& p) const;
};

//- The cells of a cellZone that a keyword asks for
const labelList& cellsOfZone(
    const fvMesh& mesh, const dictionary& dict, const word& keyword, const word& zone);

//- The rotation by 'angle' about 'axis', which turns a rock's axes into the mesh's
tensor readRotation(const dictionary& dict);

//- The keyword 'porosity', which must lie in (0, 1]
scalar readPorosity(const dictionary& dict);

//- The keyword 'permeability': a number, three along the axes, or a tensor [m^2]
symmTensor readPermeability(const dictionary& dict);

bool isPositiveDefinite(const symmTensor& permeability);

//- Refuse the fluids of a zone, or its largest permeability from some file, if they
//  seem not to be in SI units
void doubtUnits(const dictionary& dict, const fileName& source, scalar permeability);

} // namespace twoScale
} // namespace Foam

#endif
