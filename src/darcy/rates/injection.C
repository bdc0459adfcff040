// SPDX-License-Identifier: GPL-3.0-or-later

#include "injection.H"
#include "input.H"
#include "TableBase.H"

namespace Foam
{
namespace twoScale
{

std::shared_ptr<const Function1<scalar>> readRate(const dictionary& dict)
{
    if (!dict.found("rate"))
    {
        refuse(
            dict, "rate",
            "is missing. Give the inflow in m^3/s; a negative one is an outflow.");
    }
    return std::shared_ptr<const Function1<scalar>>(
        Function1<scalar>::New("rate", dict).ptr());
}

namespace
{

//- A function that is no table is looked at in so many pieces of a span
const label nPieces = 32;

//- Narrow a piece down to a jump. Returns whether there is one.
bool findJump(const Function1<scalar>& function, timeSpan& piece)
{
    const auto change = [&](const scalar from, const scalar to)
    { return mag(function.value(to) - function.value(from)); };
    const scalar whole = change(piece.from, piece.to);
    for (label i = 0; i < 50 && change(piece.from, piece.to) > 0.2 * whole; ++i)
    {
        const scalar middle = (piece.from + piece.to) / 2;
        (change(piece.from, middle) >= change(middle, piece.to) ? piece.to
                                                                : piece.from) = middle;
    }
    return change(piece.from, piece.to) > 0.2 * whole
        && whole > 1e-9 * mag(function.value(piece.to));
}

scalar cornerOf(const Function1<scalar>& function, const timeSpan& span)
{
    // A corner at either end is none of the span's own.
    const scalar margin = 1e-9 * (span.to - span.from) + 1e-13 * mag(span.to);
    const timeSpan inside{span.from + margin, span.to - margin};
    const auto* table =
        dynamic_cast<const Function1Types::TableBase<scalar>*>(&function);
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

} // namespace

injection::injection(const dictionary& dict)
    : source_(dict.name()),
      rate_(readRate(dict))
{
    if (dict.found("fraction1"))
    {
        fraction1_.reset(Function1<scalar>::New("fraction1", dict).ptr());
    }
}

// By Gauss's rule of two points on each piece, which is exact for the product of two
// tables
injection::rates injection::mean(const timeSpan& span) const
{
    rates first{0, 0}, change{0, 0};
    for (label i = 0; i < 2 * nPieces; ++i)
    {
        const scalar place =
            (i - i % 2 + 1 + (i % 2 == 0 ? -1 : 1) / std::sqrt(3.0)) / (2 * nPieces);
        const scalar time = span.from + place * (span.to - span.from);
        const scalar share = fraction1_ ? fraction1_->value(time) : 1;
        if (!(share >= 0 && share <= 1 + 1e-12))
        {
            refuse(
                source_,
                "'fraction1' is " + shown(share) + " at time " + shown(time)
                    + ". Give a fraction in [0, 1].");
        }

        // Summing the changes keeps a constant exact.
        const rates now{rate_->value(time), share * rate_->value(time)};
        first = i == 0 ? now : first;
        change = {
            change.total + (now.total - first.total),
            change.first + (now.first - first.first)};
    }
    return {
        first.total + change.total / (2 * nPieces),
        first.first + change.first / (2 * nPieces)};
}

scalar injection::nextCorner(const timeSpan& span) const
{
    const scalar corner = cornerOf(*rate_, span);
    return fraction1_ ? cornerOf(*fraction1_, {span.from, corner}) : corner;
}

void injection::write(Ostream& os) const
{
    for (const auto& function : {rate_, fraction1_})
    {
        if (function)
        {
            function->writeData(os);
        }
    }
}

} // namespace twoScale
} // namespace Foam
