// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rateSchedule_H
#define twoScale_rateSchedule_H

#include "wells.H"
#include "volFieldsFwd.H"

namespace Foam
{
namespace twoScale
{

//- The rates of all sources and inlets. A step must end at each of their corners: a
//  table's row, or a jump.
class rateSchedule
{
    std::vector<injection> inflows_;

public:
    rateSchedule(const volScalarField& p, const wells& sources);

    //- Stop at the corners of a further rate too
    void add(const injection& rate) { inflows_.push_back(rate); }

    //- The first corner of any rate within a span; else its end
    scalar nextCorner(timeSpan span) const;

    //- Whether two spans have the same mean rates
    bool agree(const timeSpan& one, const timeSpan& other) const;
};

//- Fluid 1's share of what enters through each boundary face. It is negative where no
//  fixedRate gives one.
scalarField givenFractions(const volScalarField& p, const timeSpan& span);

} // namespace twoScale
} // namespace Foam

#endif
