// SPDX-License-Identifier: GPL-3.0-or-later

#include "saturationCurves.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Killough's curvature parameter, at the value that simulators default to. A scanning
//  curve is near the flood's once the saturation has risen by this much.
const scalar scanningWidth = 0.1;

//- Land's relation traps nearly all of a trace of fluid 2, and so would end its
//  scanning curve at once. Such a curve is given this length, or half of that trace.
const scalar shortestScan = 5e-3;

scalar fraction(const scalar value)
{
    return min(max(value, scalar(0)), scalar(1));
}

} // namespace

rockValues saturationBranch::at(const scalar saturation) const
{
    const std::size_t i =
        std::upper_bound(saturations.begin() + 1, saturations.end() - 1, saturation)
        - saturations.begin() - 1;
    const scalar way =
        fraction((saturation - saturations[i]) / (saturations[i + 1] - saturations[i]));
    rockValues values{};
    for (int c = 0; c < width; ++c)
    {
        values[c] = rows[i][c] + way * (rows[i + 1][c] - rows[i][c]);
    }
    return values;
}

scalar saturationBranch::endOfSecondFluid() const
{
    const auto flows = [](const rockValues& row)
    {
        return row[mobilityIndex(0, 1, 1)] + row[mobilityIndex(1, 1, 1)]
            + row[mobilityIndex(2, 1, 1)]
            > 0;
    };
    const std::size_t count =
        rows.rend() - std::find_if(rows.rbegin(), rows.rend(), flows);
    return saturations[std::min(count, rows.size() - 1)];
}

saturationCurves::saturationCurves(saturationBranch drainage, saturationBranch flood)
    : drainage_(std::move(drainage)),
      flood_(std::move(flood))
{
    std::size_t row = 0;
    while (row + 2 < drainage_.rows.size()
           && drainage_.rows[row + 1][mobilityIndex(0, 0, 0)] == 0)
    {
        ++row;
    }
    mobile_ = {drainage_.saturations[row], drainage_.endOfSecondFluid()};
    if (hasHysteresis())
    {
        residual_ = 1 - flood_.endOfSecondFluid();
        critical_ = min(1 - drainage_.endOfSecondFluid(), residual_);
    }
}

scalar saturationCurves::highest() const
{
    return max(
        drainage_.saturations.back(), hasHysteresis() ? flood_.saturations.back() : 0);
}

scalar saturationCurves::residualAfter(const scalar least) const
{
    const scalar start = flood_.saturations.front();
    const scalar initial = 1 - max(least, start) - critical_,
                 most = residual_ - critical_;
    if (initial <= 0 || most <= 0)
    {
        return critical_ + min(initial, scalar(0));
    }
    const scalar land = 1 / most - 1 / (1 - start - critical_);
    return critical_ + initial / (1 + land * initial);
}

std::pair<scalar, scalar> saturationCurves::mobileRange(const scalar least) const
{
    return {mobile_.first, hasHysteresis() ? 1 - residualAfter(least) : mobile_.second};
}

scalar saturationCurves::trapped(const scalar saturation, const scalar least) const
{
    const scalar left = hasHysteresis() ? residualAfter(least) : 0;
    return left * fraction((saturation - least) / max(1 - left - least, scalar(1e-9)));
}

rockValues saturationCurves::at(const scalar saturation, const scalar least) const
{
    rockValues values = drainage_.at(saturation);
    const scalar start = hasHysteresis() ? flood_.saturations.front() : 1;
    const scalar turn = max(least, start);
    if (saturation <= turn)
    {
        return values;
    }

    // How far the cell is on its way from the turn to its residual, and how much of the
    // flood's departure from drainage it has taken on
    const scalar left = residualAfter(least), range = 1 - residual_ - start;
    const scalar length = max(1 - left - turn, min(shortestScan, (1 - turn) / 2)),
                 risen = saturation - turn;
    const scalar width = scanningWidth * min((turn - start) / range, scalar(1)) + 1e-4;
    const scalar taken =
        fraction(risen * (length + width) / (length * (risen + width)));

    // The flood's curves, stretched to end at this residual
    const scalar alike = start + (saturation - start) * range / (1 - left - start);
    const rockValues flooded = flood_.at(alike), drained = drainage_.at(alike);
    const scalar weight = taken * (residual_ > 0 ? left / residual_ : 1);
    values[0] += weight * min(flooded[0] - values[0], scalar(0));

    const rockValues atTurn = drainage_.at(turn),
                     scanned = flood_.at(start + range * risen / length);
    for (int axis = 0; mobilityIndex(axis, 0, 0) < drainage_.width; ++axis)
    {
        const int own = mobilityIndex(axis, 0, 0), other = mobilityIndex(axis, 1, 1);
        for (int c = own; c < other; ++c)
        {
            values[c] += weight * (flooded[c] - drained[c]);
        }
        values[own] = max(values[own], scalar(0));
        values[other] = risen >= length
            ? 0
            : scanned[other] * atTurn[other] / (flood_.rows[0][other] + VSMALL);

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
    for (label i = 0; i < 40; ++i)
    {
        const scalar middle = (low + high) / 2;
        (at(middle, least)[0] >= 0 ? low : high) = middle;
    }
    return low;
}

} // namespace twoScale
} // namespace Foam
