// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rockModel_H
#define twoScale_rockModel_H

#include "darcySettings.H"
#include "faceGraph.H"
#include "rockTable.H"

namespace Foam
{
namespace twoScale
{

/*
The rock in each cell. Its porosity and permeability [m^2] come from the first of these
that gives them: its zone's own entry, the field constant/porosity or constant/K, the
common entry, and its table. With

    leverett { permeability 1e-13; porosity 0.2; }    // or true, for the table's own

its Pc is that of the table times sqrt(k_table porosity / (k porosity_table)).
*/
class rockModel
{
    //- Each zone's curves, rotation and table file
    std::vector<saturationCurves> curves_;
    std::vector<tensor> rotations_;
    fileNameList files_;

public:
    //- 1 if all curves are the same along all axes, else 3
    int nAxes = 1;

    //- The zone, porosity, Leverett factor on Pc and permeability, at the faceGraph's
    //  nodes
    labelList zone;
    scalarField porosity, pressureScale;
    symmTensorField permeability;

    explicit rockModel(const darcySettings& settings);

    const saturationCurves& curves(const label node) const
    {
        return curves_[zone[node]];
    }
    const fileName& file(const label node) const { return files_[zone[node]]; }
    bool hasHysteresis() const;

    //- A node's Pc and mobilities, for its saturation and the least that it has had
    rockValues at(const label node, const scalar saturation, const scalar least) const
    {
        rockValues values = curves(node).at(saturation, least);
        values[0] *= pressureScale[node];
        return values;
    }

    //- How much each of a node's axes counts in the flow through a face
    vector axisShares(const label node, const vector& area) const
    {
        const vector own = area & rotations_[zone[node]];
        return cmptMultiply(own, own) / magSqr(own);
    }

    //- Whether a case has the field constant/K or constant/porosity
    static bool hasFields(const Time& runTime);
};

//- A cell's name for messages, such as "cell 7, at (0 0.5 1)"
std::string shownCell(const fvMesh& mesh, label cell);

} // namespace twoScale
} // namespace Foam

#endif
