// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_rateClosure_H
#define twoScale_rateClosure_H

#include "closure.H"
#include "rateTable.H"
#include <map>

namespace Foam
{
namespace twoScale
{

/*
The closure 'table', if that table has curves for several capillary numbers. Each cell
takes those of its own Ca = |k grad(p)|/sigma, and

    K_k = apparentKr_k(S, Ca) k/(porosity mu_k),    M_k = 0.
*/
class rateClosure : public closure
{
    const rateTable table_;

    //- The curves that have been used, by their numbers. These count small steps in the
    //  logarithm of Ca.
    mutable std::map<label, mobilityCurve> curves_;

    //- For each cell: its curve, and its total mobility over that curve's
    labelList numbers_;
    scalarField factors_;
    bool warnedOfRange_ = false;

    scalar rateOf(label number) const;
    label numberOf(scalar capillaryNumber) const;

public:
    rateClosure(
        const dictionary& dict, const rockTable& table, const labelList& cells,
        const vector& flowAxes);

    fileName source() const override { return table_.file; }
    label curveNumber(const label i) const override { return numbers_[i]; }
    const mobilityCurve& curve(label number) const override;
    scalar mobilityFactor(const label i) const override { return factors_[i]; }
    bool
    followRates(const scalarField& saturation, const vectorField& gradient) override;
};

} // namespace twoScale
} // namespace Foam

#endif
