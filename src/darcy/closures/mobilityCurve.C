// SPDX-License-Identifier: GPL-3.0-or-later

#include "mobilityCurve.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

std::string mobilityState::componentName(const label i)
{
    return i < 18
        ? 'K' + std::to_string(i / 9 + 1) + '_' + tensor::componentNames[i % 9]
        : 'M' + std::to_string((i - 18) / 3 + 1) + '_' + vector::componentNames[i % 3];
}

label mobilityCurve::interval(const scalar saturation) const
{
    const auto above = std::upper_bound(
        knots.begin() + 1, knots.end() - 1, saturation,
        [](const scalar s, const mobilityState& knot) { return s < knot.saturation; });
    return label(above - knots.begin()) - 1;
}

mobilityState mobilityCurve::at(const scalar saturation) const
{
    const label i = interval(saturation);
    const scalar fraction = share(i, saturation);
    mobilityState state(knots[i]);
    state.saturation = saturation;
    for (label k = 0; k < 2; ++k)
    {
        state.K[k] += fraction * (knots[i + 1].K[k] - state.K[k]);
        state.M[k] += fraction * (knots[i + 1].M[k] - state.M[k]);
    }
    return state;
}

// The cubics are Hermite's, with Fritsch and Butland's slopes.
mobilityCurve mobilityCurve::smoothed() const
{
    const label last = label(knots.size()) - 1;
    const auto width = [&](const label i)
    { return knots[i + 1].saturation - knots[i].saturation; };
    const auto secant = [&](const label i, const label c)
    { return (knots[i + 1].component(c) - knots[i].component(c)) / width(i); };
    const auto slope = [&](const label i, const label c) -> scalar
    {
        if (last == 1)
        {
            return secant(0, c);
        }
        const bool end = i == 0 || i == last;
        const label near = i == 0 ? 0 : i - 1;
        const label far = i == 0 ? 1 : i == last ? i - 2 : i;
        const scalar a = secant(near, c), b = secant(far, c);
        const scalar h = width(near), k = width(far);
        if (end)
        {
            const scalar parabola = a + h * (a - b) / (h + k);
            return sign(a) * min(max(sign(a) * parabola, scalar(0)), 3 * mag(a));
        }
        return a * b > 0 ? 3 * (h + k) * a * b / ((h + 2 * k) * b + (2 * h + k) * a)
                         : 0;
    };

    // More knots follow the cubics more closely, but Godunov's flux must visit each one
    // between two cells' saturations.
    const scalar knotsPerUnitSaturation = 400;
    mobilityCurve fine;
    for (label i = 0; i < last; ++i)
    {
        const label parts = label(std::ceil(knotsPerUnitSaturation * width(i)));
        for (label part = 0; part < parts; ++part)
        {
            const scalar t = scalar(part) / parts;
            mobilityState state(knots[i]);
            state.saturation += t * width(i);
            for (label c = 0; c < mobilityState::size; ++c)
            {
                state.component(c) += width(i) * t
                    * (t * (3 - 2 * t) * secant(i, c)
                       + (1 - t) * ((1 - t) * slope(i, c) - t * slope(i + 1, c)));
            }
            fine.knots.push_back(state);
        }
    }
    fine.knots.push_back(knots.back());
    return fine;
}

} // namespace twoScale
} // namespace Foam
