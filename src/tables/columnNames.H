// SPDX-License-Identifier: GPL-3.0-or-later

// The names and units that the columns of a table of curves may have.

#ifndef twoScale_columnNames_H
#define twoScale_columnNames_H

#include "scalar.H"

#include <map>
#include <string>

namespace Foam
{
namespace twoScale
{

//- The text in lower case, with only its letters, digits and per cent signs
std::string normalisedText(const std::string& text);

//- A header's cell, such as "Pc [bar]" or "Pc_Pa"
struct columnHeading
{
    //- Our name for the column; empty if it is not known. Which fluid the oil and the
    //  gas are depends on the other columns, so they keep names of their own here.
    std::string name;
    std::string unit;

    explicit columnHeading(const std::string& cell);

    //- Each unit that the column may have, with its size in SI units
    const std::map<std::string, scalar>& units() const;

    //- Whether it takes SI units alone
    bool isSi() const;
};

} // namespace twoScale
} // namespace Foam

#endif
