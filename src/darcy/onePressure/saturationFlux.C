// SPDX-License-Identifier: GPL-3.0-or-later

#include "saturationFlux.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- A state's mobilities and drifts along a face's normal. Each fluid's flux is
//  -mobility dp/dn - drift.
struct projected
{
    scalar mobility1, mobility2, drift1, drift2;

    projected towards(const projected& other, const scalar share) const
    {
        const auto mixed = [&](const scalar a, const scalar b)
        { return a + share * (b - a); };
        return {
            mixed(mobility1, other.mobility1), mixed(mobility2, other.mobility2),
            mixed(drift1, other.drift1), mixed(drift2, other.drift2)};
    }

    //- Fluid 1's flux for a total flux, with dp/dn eliminated
    scalar flux(const scalar total) const
    {
        return mobility1 * (total + drift1 + drift2) / (mobility1 + mobility2 + VSMALL)
            - drift1;
    }

    //- The derivative of the flux along a straight line to another state
    scalar change(const projected& other, const scalar total) const
    {
        return 1e6 * (towards(other, 1e-6).flux(total) - flux(total));
    }
};

//- Godunov's flux: the least or the greatest of fluid 1's fluxes between two
//  saturations, with the steepest slope that the stable step must allow for
template<class Projection>
phaseFlux extremeFlux(
    const mobilityCurve& curve, const Projection& project, const scalar total,
    const scalar behind, const scalar ahead)
{
    const scalar low = min(behind, ahead);
    const scalar high = max(behind, ahead);
    // On a knot both of its intervals count, whichever way it was rounded.
    const label first = curve.interval(low - 1e-9);
    const label last = high + 1e-9 > curve.knots[first + 1].saturation
        ? curve.interval(high + 1e-9)
        : first;
    const auto pick = [&](const scalar a, const scalar b)
    { return behind <= ahead ? min(a, b) : max(a, b); };

    projected left = project(curve.knots[first]);
    phaseFlux result{0, 0};
    for (label i = first; i <= last; ++i)
    {
        const projected right = project(curve.knots[i + 1]);
        const scalar start = left.towards(right, curve.share(i, low)).flux(total);
        const scalar end = left.towards(right, curve.share(i, high)).flux(total);
        result.value = curve.knots[i].saturation <= low || i == first ? pick(start, end)
            : curve.knots[i].saturation > high                        ? result.value
                                               : pick(result.value, end);
        const scalar slope =
            max(mag(left.change(right, total)), mag(right.change(left, total)));
        result.steepness =
            max(result.steepness,
                slope / (curve.knots[i + 1].saturation - curve.knots[i].saturation));
        left = right;
    }

    // No step may carry a cell past either end of the curve.
    const mobilityState* const ends[] = {&curve.knots.front(), &curve.knots.back()};
    for (const mobilityState* end : ends)
    {
        const scalar distance =
            max(mag(end->saturation - low), mag(end->saturation - high));
        if (distance > 1e-6)
        {
            result.steepness =
                max(result.steepness,
                    mag(project(*end).flux(total) - result.value) / distance);
        }
    }
    return result;
}

} // namespace

phaseFlux godunovFlux(
    const mobilityCurve& curve, const vector& area, const vector& gradient,
    const scalar totalFlux, const scalar behind, const scalar ahead)
{
    const vector normal = area / mag(area);
    const vector along = gradient - normal * (normal & gradient);
    return extremeFlux(
        curve,
        [&](const mobilityState& state) -> projected
        {
            const vector first = normal & state.K[0];
            const vector second = normal & state.K[1];
            const scalar size = normal & area;
            return {
                first & normal, second & normal,
                size * (first & along) + (area & state.M[0]),
                size * (second & along) + (area & state.M[1])};
        },
        totalFlux, behind, ahead);
}

limitedSlopes::limitedSlopes(
    const faceGraph& faces, const scalarField& nodeValues, const scalarField& courant)
    : below_(faces.nNodes(), 0),
      above_(below_),
      share_(faces.nodes(scalarField(0.5 * (1 - courant))))
{
    scalarField differences(faces.size());
    forAll(differences, face)
    {
        const scalar difference = differences[face] =
            faces.difference(face, nodeValues);
        const label lower = difference > 0 ? faces.owner[face] : faces.neighbour[face];
        const label higher = faces.owner[face] + faces.neighbour[face] - lower;
        const scalar room = faces.joined[face] ? mag(difference) : 0;
        above_[lower] = max(above_[lower], room);
        below_[higher] = max(below_[higher], room);
    }
    gradient_ = faces.nodes(faces.gradient(differences));
    below_ = faces.nodes(below_);
    above_ = faces.nodes(above_);
}

phaseFlux
sinkFlux(const mobilityCurve& curve, const scalar totalFlux, const scalar saturation)
{
    return extremeFlux(
        curve,
        [](const mobilityState& state) -> projected {
            return {
                max(tr(state.K[0]), scalar(0)), max(tr(state.K[1]), scalar(0)), 0, 0};
        },
        totalFlux, saturation, saturation);
}

} // namespace twoScale
} // namespace Foam
