// SPDX-License-Identifier: GPL-3.0-or-later

#include "injection.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

injection::injection(const dictionary& dict, const word& keyword) : source_(dict.name())
{
    if (!dict.found(keyword))
    {
        refuse(
            dict, keyword,
            "is missing. Give the inflow in m^3/s; a negative one is an outflow.");
    }
    rate_.reset(Function1<scalar>::New(keyword, dict).ptr());
    if (dict.found("fraction1"))
    {
        fraction1_.reset(Function1<scalar>::New("fraction1", dict).ptr());
    }
}

// The mean is found by two-point Gauss quadrature on each piece of the span, which is
// exact for the product of two linear tables.
injection::rates injection::mean(const timeSpan& span) const
{
    // Tables need only one piece. The others are for curved functions, such as a sine.
    const label nPieces = 32;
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
                "'fraction1' is " + asText(share) + " at time " + asText(time)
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
