// SPDX-License-Identifier: GPL-3.0-or-later

#include "phaseFluxes.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The step of the differences that give the derivatives by S. Cells come to rest at
//  kinks of the curves, which a longer one would straddle.
const scalar differencingStep = 1e-11;

//- A face that neither fluid can pass would leave a pressure undetermined. So in the
//  Jacobian, though not in the flows, a face has at least this share of the total
//  mobility: inside the mesh, and on its boundary. More keeps the matrix better
//  conditioned, but slows Newton's method.
const scalar innerMobilityFloor = 1e-7, boundaryMobilityFloor = 1e-4;

//- Cross terms below this share of the two-point ones come from the rounding of a
//  mesh's points.
const scalar negligibleCrossShare = 1e-5;

//- The saturation that gives a bath of fluid 0 or 1 its mobility on the way in. That is
//  the one at Pc = 0, if the fluid flows there. One that must be forced in holds the
//  whole face.
scalar inBath(const saturationCurves& curves, const int fluid, const scalar least)
{
    const scalar leastShare = 1e-3;
    const scalar atZero = curves.atZeroPressure(least);
    const scalar alone = fluid == 0 ? curves.highest() : curves.lowest();
    const int own = mobilityIndex(0, fluid, fluid);
    return curves.at(atZero, least)[own] > leastShare * curves.at(alone, least)[own]
        ? atZero
        : alone;
}

} // namespace

phaseFluxes::phaseFluxes(
    const darcySettings& settings, const rockModel& rock, const drivingForces& forces,
    darcyFluxes& results)
    : faces_(faceGraph::New(settings.mesh)),
      rock_(rock),
      forces_(forces),
      transmissibility_(faces_, forces.free, negligibleCrossShare),
      gravity_(settings.gravity),
      density_(scalar(0)),
      width_(mobilityIndex(rock.nAxes, 0, 0)),
      values_(std::size_t(width_) * faces_.nNodes()),
      slopes_(values_.size()),
      centring_(scalarField(faces_.size())),
      givenDifference_(faces_.size() - faces_.nInner, 0),
      flows(results),
      jacobian(faces_)
{
    transmissibility_.update(rock.permeability & tensor::I);
    if (isOblique())
    {
        gradientWeights_ = scalarField(faces_.size());
        faceMobilities_.resize(faces_.size());
    }
    else
    {
        transmissibility_.keepTwoPointOnly();
    }

    const dictionary& properties = settings.properties;
    for (label k = 0; k < 2 && settings.buoyancy; ++k)
    {
        const word fluid("fluid" + std::to_string(k + 1));
        if (!properties.subOrEmptyDict(fluid).found("rho"))
        {
            refuse(
                properties, fluid,
                "has no density 'rho', which the gravity of constant/g or a centrifuge "
                "needs. Write: "
                    + fluid + " { rho 1000; mu 1e-3; }, or remove that.");
        }
        density_[k] = readPositive(properties.subDict(fluid), "rho", dimDensity);
    }
    if (forces_.spins)
    {
        placeInCentrifuge();
    }
}

void phaseFluxes::placeInCentrifuge()
{
    const scalar bathDensity =
        onAnyRank(forces_.beyond.found(drivingForces::bathOfFirst))    ? density_[0]
        : onAnyRank(forces_.beyond.found(drivingForces::bathOfSecond)) ? density_[1]
                                                                       : 0;
    centrifugalRise_.resize(faces_.size());
    bathWeight_.resize(forces_.beyond.size());
    forAll(centrifugalRise_, face)
    {
        const point& centre = faces_.mesh().cellCentres()[faces_.owner[face]];
        const scalar beyond =
            forces_.centrifugalPotential(centre + transmissibility_.span(face));
        centrifugalRise_[face] = beyond - forces_.centrifugalPotential(centre);
        const label i = face - faces_.nInner;
        if (i >= 0)
        {
            bathWeight_[i] =
                forces_.beyond[i] >= drivingForces::noBath ? bathDensity * beyond : 0;
        }
    }
}

inline scalar phaseFluxes::hydrostaticRise(const label face, const int l) const
{
    return density_[l]
        * ((gravity_ & transmissibility_.span(face))
           + (forces_.spins ? forces_.squaredSpeed * centrifugalRise_[face] : 0));
}

void phaseFluxes::setState(const scalarField& p, const scalarField& S)
{
    pressure_ = faces_.nodes(p);
    scalarField saturation(faces_.nodes(S));
    forces_.setBoundaryValues(pressure_, saturation);
    forAll(bathWeight_, i)
    {
        pressure_[faces_.nCells + i] += forces_.squaredSpeed * bathWeight_[i];
    }
    forAll(saturation, node)
    {
        const saturationCurves& curves = rock_.curves(node);
        const drivingForces::outside kind = node < faces_.nCells
            ? drivingForces::likeCell
            : forces_.beyond[node - faces_.nCells];
        const bool open = kind >= drivingForces::noBath;
        const scalar s = kind > drivingForces::noBath
            ? inBath(curves, kind == drivingForces::bathOfFirst ? 0 : 1, least[node])
            : min(max(saturation[node], curves.lowest()), curves.highest());

        // Difference backwards where a forward step would cross the saturation at which
        // fluid 2 stops, or the table's end.
        const scalar stop = curves.mobileRange(least[node]).second;
        const scalar step = s + differencingStep > (s <= stop ? stop : curves.highest())
                && s - differencingStep > curves.lowest()
            ? -differencingStep
            : differencingStep;
        rockValues here = rock_.at(node, s, least[node]);
        const rockValues near = kind == drivingForces::likeCell
            ? rock_.at(node, s + step, least[node])
            : here;
        for (int c = 0; c < width_; ++c)
        {
            // Beyond an open face only the bath's own mobility is left.
            const bool gone = open
                && (c == 0
                    || (c - 1) % 4
                        != (kind == drivingForces::noBath            ? -1
                                : kind == drivingForces::bathOfFirst ? 0
                                                                     : 3));
            values_[std::size_t(node) * width_ + c] = gone ? 0 : here[c];
            slopes_[std::size_t(node) * width_ + c] = (near[c] - here[c]) / step;
        }
    }
}

inline phaseFluxes::valueAndSlope phaseFluxes::mobility(
    const label node, const vector& area, const int k, const int l) const
{
    const std::size_t first = std::size_t(node) * width_ + mobilityIndex(0, k, l);
    if (rock_.nAxes == 1)
    {
        return {values_[first], slopes_[first]};
    }
    const vector shares =
        area == vector::zero ? vector::one / 3 : rock_.axisShares(node, area);
    return {
        shares & vector(values_[first], values_[first + 4], values_[first + 8]),
        shares & vector(slopes_[first], slopes_[first + 4], slopes_[first + 8])};
}

phaseFluxes::valueAndSlope
phaseFluxes::fractionalFlow(const label node, const vector& area) const
{
    valueAndSlope first{0, 0}, all{ROOTVSMALL, 0};
    for (int kl = 0; kl < 4; ++kl)
    {
        const valueAndSlope part = mobility(node, area, kl / 2, kl % 2);
        all = {all.value + part.value, all.slope + part.slope};
        first = kl < 2 ? all : first;
    }
    const scalar share = first.value / all.value;
    return {share, (first.slope - share * all.slope) / all.value};
}

inline scalar phaseFluxes::potentialDifference(const label face, const int l) const
{
    const std::size_t own = faces_.owner[face], other = faces_.neighbour[face];
    return faces_.difference(face, pressure_)
        + (l == 0 ? 0 : values_[other * width_] - values_[own * width_])
        - hydrostaticRise(face, l);
}

void phaseFluxes::beginStep(const scalarField& p, const scalarField& S)
{
    setState(p, S);

    // Cells of a zone count as one rock if their scales of Pc agree this closely.
    // Between unlike rocks S jumps, and a mean of the mobilities would be wrong.
    const scalar sameRockTolerance = 0.01;
    forAll(centring_[0], face)
    {
        const label own = faces_.owner[face], other = faces_.neighbour[face];
        const vector& area = faces_.area[face];
        const bool sameRock = rock_.zone[own] == rock_.zone[other]
            && mag(rock_.pressureScale[own] / rock_.pressureScale[other] - 1)
                < sameRockTolerance
            && (face < faces_.nInner
                || forces_.beyond[face - faces_.nInner] < drivingForces::noBath);
        const scalar capillary = mag(
            values_[std::size_t(other) * width_] - values_[std::size_t(own) * width_]);
        for (int l = 0; l < 2; ++l)
        {
            const scalar difference = potentialDifference(face, l);
            centring_[l][face] = sameRock
                ? sqr(capillary / max(mag(difference), capillary + ROOTVSMALL)) / 2
                : 0;
            if (isOblique())
            {
                // Where a fluid is absent its potential means nothing.
                const scalar here = mobility(own, area, l, l).value,
                             there = mobility(other, area, l, l).value;
                gradientWeights_[l][face] = !forces_.free[face]
                    ? 0
                    : min(
                        2 * (difference > 0 ? there : here)
                            / (max(here, there) + ROOTVSMALL),
                        scalar(1));
            }
        }
        if (!forces_.free[face])
        {
            const label i = face - faces_.nInner;
            givenDifference_[i] = -forces_.givenFlux[i]
                * transmissibility_.riseForInflow[i]
                / (mobility(own, area, 0, 0).value + mobility(own, area, 1, 1).value
                   + ROOTVSMALL);
        }
    }
}

inline phaseFluxes::faceFlow
phaseFluxes::drivenFlow(const label face, const FixedList<scalarField, 2>& oblique)
{
    const label own = faces_.owner[face], other = faces_.neighbour[face];
    const vector& area = faces_.area[face];
    const scalar conductance = transmissibility_.twoPoint[face];
    faceFlow result{};
    for (int l = 0; l < 2; ++l)
    {
        const scalar drive = (isOblique() ? oblique[l][face] : 0)
            - conductance * potentialDifference(face, l);
        const bool outwards = drive >= 0;
        for (int k = 0; k < 2; ++k)
        {
            const valueAndSlope from = mobility(outwards ? own : other, area, k, l);
            const valueAndSlope to =
                k == l ? mobility(outwards ? other : own, area, k, l) : from;
            const scalar share = to.value < from.value ? centring_[l][face] : 0;
            const scalar value = from.value + share * (to.value - from.value);
            result.flow[k] += value * drive;
            result.byDifference[k] -= value * conductance;
            (outwards ? result.byOwn : result.byOther)[k] +=
                (1 - share) * from.slope * drive;
            (outwards ? result.byOther : result.byOwn)[k] += share * to.slope * drive;
            result.byOwn[k] +=
                l * value * conductance * slopes_[std::size_t(own) * width_];
            result.byOther[k] -=
                l * value * conductance * slopes_[std::size_t(other) * width_];
            if (isOblique())
            {
                faceMobilities_[face][2 * k + l] = value;
            }
        }
    }
    const auto total = [&](const label node)
    { return mobility(node, area, 0, 0).value + mobility(node, area, 1, 1).value; };
    const scalar minimum =
        (faces_.joined[face] ? innerMobilityFloor : boundaryMobilityFloor) * conductance
        * (total(own) + total(other));
    result.byDifference[1] =
        min(result.byDifference[1], -minimum - result.byDifference[0]);
    return result;
}

phaseFluxes::faceFlow phaseFluxes::givenFlow(const label face) const
{
    const label i = face - faces_.nInner;
    const scalar flux = forces_.givenFlux[i];
    const valueAndSlope share = flux < 0 && forces_.givenFraction[i] >= 0
        ? valueAndSlope{forces_.givenFraction[i], 0}
        : fractionalFlow(
            flux < 0 ? faces_.neighbour[face] : faces_.owner[face], faces_.area[face]);
    return {
        {share.value * flux, (1 - share.value) * flux},
        {0, 0},
        {share.slope * flux, -share.slope * flux},
        {0, 0}};
}

inline void phaseFluxes::addDerivatives(const label face, const faceFlow& flow) const
{
    const auto add = [](darcyJacobian::block& block, const scalar sign,
                        const scalar(&byPressure)[2], const scalar side,
                        const scalar(&bySaturation)[2])
    {
        block[0] += sign * side * (byPressure[0] + byPressure[1]);
        block[1] += sign * (bySaturation[0] + bySaturation[1]);
        block[2] += sign * side * byPressure[0];
        block[3] += sign * bySaturation[0];
    };
    darcyJacobian::block& diagonal = jacobian.diagonal(faces_.owner[face]);
    add(diagonal, 1, flow.byDifference, -1, flow.byOwn);

    // Beyond a boundary p is given, and S is the cell's own if it varies at all.
    add(faces_.joined[face] ? jacobian.upper(face) : diagonal, 1, flow.byDifference,
        faces_.joined[face] ? 1 : 0, flow.byOther);
    if (face < faces_.nInner)
    {
        add(jacobian.lower(face), -1, flow.byDifference, -1, flow.byOwn);
        add(jacobian.diagonal(faces_.neighbour[face]), -1, flow.byDifference, 1,
            flow.byOther);
    }
}

void phaseFluxes::evaluate(const scalarField& p, const scalarField& S)
{
    setState(p, S);
    FixedList<scalarField, 2> oblique;
    for (int l = 0; l < 2 && isOblique(); ++l)
    {
        const auto across = [&](const label face)
        {
            return forces_.free[face]
                ? gradientWeights_[l][face] * potentialDifference(face, l)
                : givenDifference_[face - faces_.nInner];
        };
        oblique[l] = transmissibility_.crossFlow(transmissibility_.gradient(across));
    }

    jacobian.clear();
    termSize = scalarField(faces_.nNodes(), 0);
    forAll(flows.total, face)
    {
        const faceFlow flow =
            forces_.free[face] ? drivenFlow(face, oblique) : givenFlow(face);
        flows.first[face] = flow.flow[0];
        flows.total[face] = flow.flow[0] + flow.flow[1];
        addDerivatives(face, flow);

        // Sum the sizes of the flow's terms, which set its rounding error. One pascal
        // stands in for pressures that have all fallen to 0. A steep Pc magnifies the
        // rounding of S, but in the flow through a boundary p can make up for that.
        const label own = faces_.owner[face];
        const std::size_t pc = std::size_t(own) * width_;
        const scalar conductance = -(flow.byDifference[0] + flow.byDifference[1]);
        const scalar size = mag(flow.flow[0]) + mag(flow.flow[1])
            + conductance * (1 + mag(pressure_[own]) + mag(values_[pc]));
        termSize[own] += size + conductance * mag(slopes_[pc]);
        termSize[faces_.neighbour[face]] +=
            size + (face < faces_.nInner ? conductance * mag(slopes_[pc]) : 0);
    }
    forAll(flows.produced1, cell)
    {
        const scalar rate = forces_.produced[cell];
        const valueAndSlope share =
            rate > 0 ? fractionalFlow(cell, Zero) : valueAndSlope{0, 0};
        flows.produced1[cell] = rate * share.value;
        jacobian.diagonal(cell)[3] += rate * share.slope;
    }
}

void phaseFluxes::addObliqueChange(
    const double* change, const FixedList<scalar, 2>& factors, double* outflows) const
{
    FixedList<scalarField, 2> unknowns(scalarField(faces_.nCells));
    for (label i = 0; i < 2 * faces_.nCells; ++i)
    {
        unknowns[i % 2][i / 2] = change[i];
    }
    scalarField potential(transmissibility_.changeAtNodes(unknowns[0]));
    const scalarField saturation(faces_.nodes(unknowns[1]));

    FixedList<scalarField, 2> flow(scalarField(faces_.size(), 0));
    for (int l = 0; l < 2; ++l)
    {
        for (label node = 0; l == 1 && node < potential.size(); ++node)
        {
            potential[node] += slopes_[std::size_t(node) * width_] * saturation[node];
        }
        const auto across = [&](const label face)
        { return gradientWeights_[l][face] * faces_.difference(face, potential); };
        const scalarField drive(
            transmissibility_.crossFlow(transmissibility_.gradient(across)));
        forAll(drive, face)
        {
            flow[0][face] +=
                (faceMobilities_[face][l] + faceMobilities_[face][2 + l]) * drive[face];
            flow[1][face] += faceMobilities_[face][l] * drive[face];
        }
    }
    for (label row = 0; row < 2; ++row)
    {
        const scalarField net(faces_.outflow(flow[row]));
        forAll(net, cell)
        {
            outflows[2 * cell + row] += factors[row] * net[cell];
        }
    }
}

scalar phaseFluxes::excessPressure(
    const label cell, const scalar saturation, const scalar step) const
{
    const std::size_t pc = std::size_t(cell) * width_;
    const scalar excess =
        rock_.at(cell, saturation, least[cell])[0] - values_[pc] - slopes_[pc] * step;
    return excess * (1 - fractionalFlow(cell, Zero).value);
}

scalarField phaseFluxes::capillaryPressure() const
{
    scalarField result(faces_.nCells);
    forAll(result, cell)
    {
        result[cell] = values_[std::size_t(cell) * width_];
    }
    return result;
}

Pair<scalarField> phaseFluxes::boundaryPressures() const
{
    Pair<scalarField> result(givenDifference_, givenDifference_);
    forAll(givenDifference_, i)
    {
        const label face = faces_.nInner + i;
        const bool free = forces_.free[face];
        const label node = free ? faces_.neighbour[face] : faces_.owner[face];
        const scalar own[2] = {
            mobility(node, faces_.area[face], 0, 0).value,
            mobility(node, faces_.area[face], 1, 1).value};
        const scalar together = flows.total[face] / (own[0] + own[1] + ROOTVSMALL);
        for (int l = 0; l < 2; ++l)
        {
            // With capillarity each fluid has a gradient of its own. One that has yet
            // to enter the cell shares the other's.
            const scalar flow =
                l == 0 ? flows.first[face] : flows.total[face] - flows.first[face];
            const bool alone = slopes_[std::size_t(node) * width_] != 0
                && mag(flow) < 2 * mag(together) * own[l];
            result[l][i] = pressure_[node] + l * values_[std::size_t(node) * width_]
                + (free ? 0
                        : hydrostaticRise(face, l)
                           - (alone ? flow / own[l] : together)
                               / transmissibility_.halfCell[i]);
        }
    }
    return result;
}

} // namespace twoScale
} // namespace Foam
