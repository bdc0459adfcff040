// SPDX-License-Identifier: GPL-3.0-or-later

#include "saturationCurves.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Does fluid 0 or 1 flow along any axis?
bool isMobile(const rockState& row, const int fluid)
{
    scalar sum = 0;
    for (direction axis = 0; axis < 3; ++axis)
    {
        sum += row.values[mobilityIndex(axis, fluid, fluid)];
    }
    return sum > 0;
}

//- Killough's curvature parameter, at the value that simulators default to. A scanning
//  curve is near imbibition's once the saturation has risen by this much.
const scalar scanningWidth = 0.1;

//- Land's relation traps nearly all of a trace of fluid 2, and so would end its
//  scanning curve at once. Such a curve is given this length, or half of that trace.
const scalar shortestScan = 5e-3;

scalar fraction(const scalar value)
{
    return min(max(value, scalar(0)), scalar(1));
}

} // namespace

rockValues
valuesAt(const saturationBranch& branch, const scalar saturation, const int nAxes)
{
    const label i = branch.interval(saturation);
    const scalar share = branch.share(i, saturation);
    const rockValues &below = branch.knots[i].values,
                     &above = branch.knots[i + 1].values;
    rockValues values{};
    const auto interpolate = [&](const int from, const int to)
    {
        for (int c = from; c < to; ++c)
        {
            values[c] = below[c] + share * (above[c] - below[c]);
        }
    };

    // Fixed bounds let the compiler unroll these loops, which run for every cell.
    interpolate(0, mobilityIndex(1, 0, 0));
    if (nAxes > 1)
    {
        interpolate(mobilityIndex(1, 0, 0), mobilityIndex(3, 0, 0));
    }
    return values;
}

scalar endOfSecondFluid(const saturationBranch& branch)
{
    const std::vector<rockState>& rows = branch.knots;
    const auto flows = [](const rockState& row) { return isMobile(row, 1); };
    const std::size_t count =
        rows.rend() - std::find_if(rows.rbegin(), rows.rend(), flows);
    return rows[std::min(count, rows.size() - 1)].saturation;
}

saturationCurves::saturationCurves(
    saturationBranch drainage, saturationBranch imbibition)
    : drainage_(std::move(drainage)),
      imbibition_(std::move(imbibition))
{
    std::size_t row = 0;
    while (row + 2 < drainage_.knots.size() && !isMobile(drainage_.knots[row + 1], 0))
    {
        ++row;
    }
    mobile_ = {drainage_.knots[row].saturation, endOfSecondFluid(drainage_)};
    if (hasHysteresis())
    {
        residual_ = 1 - endOfSecondFluid(imbibition_);
        critical_ = min(1 - endOfSecondFluid(drainage_), residual_);
    }
}

scalar saturationCurves::highest() const
{
    return max(drainage_.highest(), hasHysteresis() ? imbibition_.highest() : 0);
}

scalar saturationCurves::residualAfter(const scalar least) const
{
    const scalar start = imbibition_.lowest();
    const scalar initial = 1 - max(least, start) - critical_,
                 most = residual_ - critical_;
    if (initial <= 0 || most <= 0)
    {
        return critical_ + min(initial, scalar(0));
    }
    const scalar landCoefficient = 1 / most - 1 / (1 - start - critical_);
    return critical_ + initial / (1 + landCoefficient * initial);
}

std::pair<scalar, scalar> saturationCurves::mobileRange(const scalar least) const
{
    return {mobile_.first, hasHysteresis() ? 1 - residualAfter(least) : mobile_.second};
}

scalar saturationCurves::trapped(const scalar saturation, const scalar least) const
{
    const scalar scanResidual = hasHysteresis() ? residualAfter(least) : 0;
    return scanResidual
        * fraction((saturation - least) / max(1 - scanResidual - least, scalar(1e-9)));
}

rockValues saturationCurves::at(const scalar saturation, const scalar least) const
{
    rockValues values = valuesAt(drainage_, saturation, nAxes);
    const scalar start = hasHysteresis() ? imbibition_.lowest() : 1;
    const scalar reversal = max(least, start);
    if (saturation <= reversal)
    {
        return values;
    }

    // The scanning curve runs from the reversal to its residual. 'blend' is Killough's
    // weight on it: the share of imbibition's departure from drainage that it has
    // taken on.
    const scalar scanResidual = residualAfter(least), range = 1 - residual_ - start;
    const scalar length =
        max(1 - scanResidual - reversal, min(shortestScan, (1 - reversal) / 2));
    const scalar risen = saturation - reversal;

    // The width shrinks as the reversal nears imbibition's start, so that the table's
    // own branch is recovered. This floor keeps the curve's slope finite there.
    const scalar leastWidth = 1e-4;
    const scalar width =
        scanningWidth * min((reversal - start) / range, scalar(1)) + leastWidth;
    const scalar blend =
        fraction(risen * (length + width) / (length * (risen + width)));

    // The curves of imbibition, stretched to end at this residual
    const scalar stretched =
        start + (saturation - start) * range / (1 - scanResidual - start);
    const rockValues imbibed = valuesAt(imbibition_, stretched, nAxes),
                     drained = valuesAt(drainage_, stretched, nAxes);
    const scalar weight = blend * (residual_ > 0 ? scanResidual / residual_ : 1);
    values[0] += weight * min(imbibed[0] - values[0], scalar(0));

    const rockValues atReversal = valuesAt(drainage_, reversal, nAxes),
                     scanned =
                         valuesAt(imbibition_, start + range * risen / length, nAxes);
    for (int axis = 0; axis < nAxes; ++axis)
    {
        const int own = mobilityIndex(axis, 0, 0), other = mobilityIndex(axis, 1, 1);
        for (int c = own; c < other; ++c)
        {
            values[c] += weight * (imbibed[c] - drained[c]);
        }
        values[own] = max(values[own], scalar(0));
        values[other] = risen >= length ? 0
                                        : scanned[other] * atReversal[other]
                / (imbibition_.knots[0].values[other] + VSMALL);

        // The fluids cannot drag each other more than they move by themselves.
        const scalar drag = mag(values[own + 1] * values[own + 2]),
                     most = values[own] * values[other];
        for (int c = own + 1; c < other && drag >= most; ++c)
        {
            values[c] *= std::sqrt(most / (drag + VSMALL));
        }
    }
    return values;
}

scalar saturationCurves::atZeroPressure(const scalar least) const
{
    scalar low = lowest(), high = highest();

    // These halvings find the saturation to about 1e-12.
    const label nBisections = 40;
    for (label i = 0; i < nBisections; ++i)
    {
        const scalar middle = (low + high) / 2;
        (at(middle, least)[0] >= 0 ? low : high) = middle;
    }
    return low;
}

} // namespace twoScale
} // namespace Foam
