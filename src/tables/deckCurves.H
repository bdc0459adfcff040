// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_deckCurves_H
#define twoScale_deckCurves_H

#include "deckKeywords.H"

#include <array>

namespace Foam
{
namespace twoScale
{

//- The two-phase curves that a deck's tables give. Fluid 1 is the water or, without
//  one, the oil.
struct deckCurves
{
    struct row
    {
        //- Fluid 1's saturation, both fluids' kr, and p2 - p1 in the deck's unit
        std::array<scalar, 4> values;
        label line;
    };

    std::vector<std::vector<row>> tables;

    //- bar, psi or atm
    std::string pressureUnit;

    //- What was assumed or left out, for the log
    std::vector<std::string> notes;

    //- Whether the deck gives its tables to regions, with no hysteresis; and whether it
    //  names the second as the first one's imbibition
    bool regions = false, loop = false;

    //- The units count if the deck names none.
    deckCurves(const fileName& file, const std::string& text, const std::string& units);
};

} // namespace twoScale
} // namespace Foam

#endif
