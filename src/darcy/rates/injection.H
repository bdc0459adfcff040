// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_injection_H
#define twoScale_injection_H

#include "dictionary.H"
#include "corners.H"

#include <memory>

namespace Foam
{
namespace twoScale
{

/*
What a source or an inlet puts in. Both entries may be any Function1 of time.

    rate        table ((0 1e-9) (60 1e-9) (61 0));  // m^3/s; negative for an outflow
    fraction1   0.3;                                // optional: fluid 1's share
*/
class injection
{
    fileName source_;
    std::shared_ptr<const Function1<scalar>> rate_, fraction1_;

public:
    //- The total, and fluid 1's part of it. That is all of it if no fraction is given.
    struct rates
    {
        scalar total, first;
    };

    injection() = default;
    explicit injection(const dictionary& dict, const word& keyword = "rate");

    bool givesFraction() const { return bool(fraction1_); }

    //- The mean rates over a span of time, which must hold no corner: see nextCorner()
    rates mean(const timeSpan& span) const;

    //- The first time within a span at which a table has a row or a function jumps;
    //  else its end
    scalar nextCorner(const timeSpan& span) const;

    void write(Ostream& os) const;
};

} // namespace twoScale
} // namespace Foam

#endif
