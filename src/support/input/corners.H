// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_corners_H
#define twoScale_corners_H

// The times at which a function of time bends or jumps. A step must not pass over one.

#include "Function1.H"
#include "TableBase.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

//- A stretch of time. It may be an instant.
struct timeSpan
{
    scalar from, to;
};

//- Narrow a span down to a jump of the function, by bisection. Returns whether there is
//  a jump.
template<class Type>
bool findJump(const Function1<Type>& function, timeSpan& piece)
{
    // A smooth change shrinks with the span, and a jump does not. A change counts as a
    // jump if this share of it survives the bisections. A smaller share would find
    // smaller jumps on a slope, but take more bisections to dismiss a smooth change.
    const scalar minJumpShare = 0.2;

    // This many halvings narrow the span to about the precision of a double.
    const label maxBisections = 50;

    const auto change = [&](const scalar from, const scalar to)
    { return mag(function.value(to) - function.value(from)); };
    const scalar whole = change(piece.from, piece.to);
    for (label i = 0;
         i < maxBisections && change(piece.from, piece.to) > minJumpShare * whole; ++i)
    {
        const scalar middle = (piece.from + piece.to) / 2;
        (change(piece.from, middle) >= change(middle, piece.to) ? piece.to
                                                                : piece.from) = middle;
    }
    return change(piece.from, piece.to) > minJumpShare * whole
        && whole > 1e-9 * mag(function.value(piece.to));
}

//- The first time within a span at which a table has a row or a function jumps; else
//  its end
template<class Type>
scalar cornerOf(const Function1<Type>& function, const timeSpan& span)
{
    // A corner at either end of the span, to within rounding, does not count.
    const scalar margin = 1e-9 * (span.to - span.from) + 1e-13 * mag(span.to);
    const timeSpan inside{span.from + margin, span.to - margin};
    const auto* table = dynamic_cast<const Function1Types::TableBase<Type>*>(&function);
    if (table != nullptr)
    {
        // A table may repeat itself past its end.
        const scalarField times(table->x());
        const scalar period = times.last() - times.first();
        const auto differs = [&](const scalar time)
        { return function.value(time + period) != function.value(times.last()); };
        const bool repeats = inside.to > times.last() && period > 0
            && std::any_of(times.begin(), times.end(), differs);
        const scalar shift = repeats ? period
                * max(std::floor((inside.from - times.first()) / period), scalar(0))
                                     : 0;
        const auto* next =
            std::upper_bound(times.begin(), times.end(), inside.from - shift);
        return next != times.end() && *next + shift < inside.to ? *next + shift
                                                                : span.to;
    }

    // Any other function is searched for a jump piece by piece. More pieces would find
    // shorter pulses, at the cost of more evaluations in every step.
    const label nPieces = 32;
    const scalar length = (inside.to - inside.from) / nPieces;
    for (label i = 0; i < nPieces && length > 0; ++i)
    {
        timeSpan piece{inside.from + i * length, inside.from + (i + 1) * length};
        if (findJump(function, piece))
        {
            return piece.to;
        }
    }
    return span.to;
}

} // namespace twoScale
} // namespace Foam

#endif
