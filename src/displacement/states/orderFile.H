// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_orderFile_H
#define twoScale_orderFile_H

#include "displacementModel.H"

namespace Foam
{
namespace twoScale
{

//- The file in which a sweep keeps its displacement, so that it can resume without
//  placing the fluids again. Its bytes do not depend on the number of ranks.
struct orderFile
{
    fileName path;

    //- One line of text that changes with anything that the orders depend on
    std::string key;

    //- Null if the file is missing, is damaged or has another key. Collective.
    autoPtr<displacementModel> read(const displacementModel::pores& given) const;

    //- A disk without room for it only draws a warning. Collective.
    void write(const displacementModel& model) const;
};

} // namespace twoScale
} // namespace Foam

#endif
