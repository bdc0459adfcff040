// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_tensorColumns_H
#define twoScale_tensorColumns_H

#include "effectiveTensors.H"
#include "historyFile.H"

namespace Foam
{
namespace twoScale
{

//- Add a state's results to its row
void addColumns(tableRow& row, const effectiveTensors& result);

//- The same for a result that lacks its axes, which the cell supplies
void addColumns(
    tableRow& row, const effectiveTensors& result, const periodicCell& cell);

} // namespace twoScale
} // namespace Foam

#endif
