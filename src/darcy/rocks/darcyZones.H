// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_darcyZones_H
#define twoScale_darcyZones_H

#include "fvMesh.H"
#include <vector>

namespace Foam
{
namespace twoScale
{

//- constant/twoScaleProperties, checked for misspelt keywords
dictionary readDarcyProperties(const Time& runTime);

//- The cells of a cellZone that a keyword asks for
const labelList& cellsOfZone(
    const fvMesh& mesh, const dictionary& dict, const word& keyword, const word& zone);

//- The cells that share one rock
struct darcyZone
{
    //- The zone's name; empty for the cells that are in none of 'zones'
    word name;

    //- Its entries with those that it inherits, and its own alone
    dictionary dict, own;

    labelList cells;

    //- Turns the rock's axes into the mesh's
    tensor rotation() const { return rotationIn(dict); }
    static tensor rotationIn(const dictionary& dict);
};

std::vector<darcyZone> readZones(const fvMesh& mesh);

} // namespace twoScale
} // namespace Foam

#endif
