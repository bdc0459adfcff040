// SPDX-License-Identifier: GPL-3.0-or-later

#include "rateClosure.H"
#include "input.H"
#include "parallel.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The curves lie this far apart in the logarithm of Ca.
const scalar spacing = 0.02;

//- The mobilities agree with the pressure once they would change the flow by this share
//  of it. A flow counts as at least leastFlow times that of the table's highest rate.
const scalar tolerance = 2e-4, leastFlow = 1e-3;

//- A cell goes this share of the way to its new mobility, in the logarithm. The whole
//  way would swing for ever where the rate is given, and barely frees the fluids.
const scalar relaxation = 0.7;

} // namespace

rateClosure::rateClosure(
    const dictionary& dict, const rockTable& table, const labelList& cells,
    const vector& flowAxes)
    : closure(dict, cells, flowAxes),
      table_(dict, table),
      numbers_(cells.size(), numberOf(table_.highestRate)),
      factors_(cells.size(), 1)
{
    porosity_ = table.porosity();
    Info << table_.file.c_str()
         << ": each cell takes the curves of its own capillary number" << endl;
}

scalar rateClosure::rateOf(const label number) const
{
    return table_.lowestRate * exp(spacing * number);
}

label rateClosure::numberOf(const scalar capillaryNumber) const
{
    const scalar within =
        min(max(capillaryNumber, table_.lowestRate), table_.highestRate);
    return label(std::ceil(log(within / table_.lowestRate) / spacing));
}

const mobilityCurve& rateClosure::curve(const label number) const
{
    mobilityCurve& found = curves_[number];
    for (label i = label(found.knots.size()); i < label(table_.knots.size()); ++i)
    {
        mobilityState state;
        state.saturation = table_.knots[i].saturation;
        const vector2D mobility(table_.at(state.saturation, rateOf(number)));
        for (direction k = 0; k < 2; ++k)
        {
            state.K[k] = mobility[k] * table_.permeability / porosity_;
        }
        found.knots.push_back(placed(state));
    }
    return found;
}

/*
A cell may be given its flow by the others, or its gradient. Its next state is the one
on its curves that dissipates as much as it does now, which serves in either case, and
also where the fluids are held up to some gradient.
*/
bool rateClosure::followRates(
    const scalarField& saturation, const vectorField& gradient)
{
    const tensor permeability(rotation_ & table_.permeability & rotation_.T());
    scalarField rates(cells_.size()), present(rates.size()), wanted(rates.size());
    vector2D sums(0, 0);
    forAll(cells_, i)
    {
        const auto total = [&](const scalar rate)
        { return cmptSum(table_.at(saturation[cells_[i]], rate)); };
        const scalar rate =
            mag(permeability & gradient[cells_[i]]) / table_.sigma + ROOTVSMALL;
        present[i] = factors_[i] * total(rateOf(numbers_[i]));
        wanted[i] = total(rate);

        // The state lies between the present rate and this one, as kr rises with Ca.
        scalar near = rate, far = rate * sqrt(present[i] / wanted[i]);
        while (mag(far / near - 1) > 0.1 * tolerance)
        {
            const scalar middle = sqrt(near * far);
            const bool above = total(middle) * sqr(middle / rate) > present[i];
            (above == (far > near) ? far : near) = middle;
        }
        rates[i] = max(near, far);
        wanted[i] = present[i] * sqr(rate) / (near * far);
        sums += rate
            * vector2D(
                    mag(wanted[i] - present[i]),
                    present[i] + leastFlow * total(table_.highestRate));
    }
    sums = sumOverRanks(sums);
    const bool agree = sums.x() <= tolerance * sums.y();
    forAll(cells_, i)
    {
        numbers_[i] = numberOf(rates[i]);
        factors_[i] = present[i] * pow(wanted[i] / present[i], agree ? 0 : relaxation)
            / cmptSum(table_.at(saturation[cells_[i]], rateOf(numbers_[i])));
    }
    if (agree && !warnedOfRange_ && gMax(rates) > 2 * table_.highestRate)
    {
        warnedOfRange_ = true;
        warn(
            table_.file + " ends at a capillary number of "
            + asText(table_.highestRate, 3) + ", and some cells have "
            + asText(gMax(rates), 3) + ". They take its last curves.");
    }
    return !agree;
}

} // namespace twoScale
} // namespace Foam
