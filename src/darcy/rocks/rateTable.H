// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rateTable_H
#define twoScale_rateTable_H

#include "rockTable.H"
#include "vector2D.H"

namespace Foam
{
namespace twoScale
{

//- Both fluids' mobilities kr/mu at one saturation, against the capillary number
struct rateSeries
{
    struct point
    {
        scalar rate;
        vector2D mobility;

        //- Whether the fluids begin to travel here
        bool isThreshold;
    };

    scalar saturation;
    std::vector<point> points;

    //- The last rate at which a held fluid begins to flow; 0 if there is none
    scalar threshold;

    vector2D at(scalar rate) const;
};

/*
A table with the columns saturation, capillaryNumber, apparentKr1_x and apparentKr2_x,
and optionally mobilisingCa. The zone's sigma, viscosities and permeability go before
the table's columns. Each fluid flows alone at its end of the saturations.
*/
struct rateTable : saturationTable<rateSeries>
{
    const fileName file;
    const symmTensor permeability;
    const scalar sigma;

    //- The range of the capillary numbers
    scalar lowestRate = GREAT, highestRate = 0;

    //- Whether a table is of this kind
    static bool describes(const curveTable& table);

    rateTable(const dictionary& dict, const rockTable& table);

    //- Their sum is never quite 0, so that the pressure has a solution.
    vector2D at(scalar saturation, scalar rate) const;
};

} // namespace twoScale
} // namespace Foam

#endif
