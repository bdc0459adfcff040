// SPDX-License-Identifier: GPL-3.0-or-later

#include "sweepPlan.H"
#include "openCase.H"
#include "fluidDistribution.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

namespace
{

dictionary readSweep(const Time& runTime)
{
    dictionary dict(readDictionary(
        caseFile(runTime, "system/relPermSweepDict"),
        "the variable to sweep and its values, such as: variable saturation; from 0; "
        "to 1; states 11;"));
    checkKeywords(
        dict,
        {"variable", "values", "from", "to", "states", "distribution", "shape",
         "phaseProblem", "hysteresis", "keepStates", "throughFlow", "flood",
         "diffusivity"});
    return dict;
}

} // namespace

sweepPlan::sweepPlan(const Time& runTime, const dictionary& properties)
    : dict_(readSweep(runTime)),
      properties_(properties),
      variable_(readChoice(
          dict_, "variable",
          {"saturation", "radius", "position", "viscosityRatio", "densityRatio", "mu1",
           "mu2", "rho1", "rho2", "sigma", "capillaryNumber"})),
      hysteresis(dict_.getOrDefault("hysteresis", false))
{
    readValues();
    readDistribution(runTime);
    outward_ = values_.size();
    if (sweepsRate())
    {
        checkRates();
    }
    if (dict_.found("flood"))
    {
        addImbibition();
    }
    if (!hysteresis)
    {
        return;
    }
    if (variable_ != "saturation" || !dict_.found("phaseProblem"))
    {
        refuse(
            dict_, "hysteresis",
            "needs 'variable saturation;' and 'phaseProblem { mode equilibrium; }'.");
    }
    for (label state = outward_ - 2; state >= 0; --state)
    {
        values_.append(vector(values_[state]));
    }
    for (label state = 0; state + 1 < size(); ++state)
    {
        if (saturation(state) == 0 || saturation(state) == 1)
        {
            refuse(
                dict_, "hysteresis",
                "cannot pass through saturation 0 or 1, where no interface is left to "
                "carry on. Keep the values between them.");
        }
    }
}

void sweepPlan::checkRates() const
{
    const dictionary problem(phaseProblemDict());
    if (problem.get<word>("mode") != "coupled" || problem.found("pressureGradient"))
    {
        refuse(
            dict_, "phaseProblem",
            "must have 'mode coupled' and no 'pressureGradient', as the "
            "capillaryNumber "
            "sets the gradient.");
    }
    if (pair(0).sigma <= 0)
    {
        refuse(properties_, "sigma", "is 0, so there is no capillary number to sweep.");
    }
}

void sweepPlan::addImbibition()
{
    if (variable_ != "saturation" || hysteresis || !distribution_.found("drainage")
        || distribution_.found("flood"))
    {
        refuse(
            dict_, "flood",
            "needs 'variable saturation;', no 'hysteresis', and a distribution with "
            "'drainage' and no 'flood' of its own.");
    }
    dictionary flood(readBlock(dict_, "flood", "contactAngle 55;"));
    checkKeywords(
        flood,
        {"states", "inlet", "contactAngle", "angles", "agedAngle", "agedAngles"});
    nImbibition_ = readCount(flood, "states", outward_);
    flood.remove("states");
    setExactly(flood, "initialSaturation", values_.last().x());
    distribution_.add("flood", flood);

    // The flood's saturations are not known in advance.
    values_.resize(outward_ + nImbibition_, -vector::one);
}

void sweepPlan::readValues()
{
    const bool position = variable_ == "position";
    const bool listed = dict_.found("values");
    if (listed && position)
    {
        values_ = dict_.get<List<vector>>("values");
    }
    else if (listed)
    {
        for (const scalar value : dict_.get<List<scalar>>("values"))
        {
            values_.append(vector(value, 0, 0));
        }
    }
    else if (dict_.found("states"))
    {
        const auto end = [&](const word& keyword)
        {
            return position ? readVector(dict_, keyword, dimLength)
                            : vector(readNumber(dict_, keyword, dimless), 0, 0);
        };
        values_.resize(readCount(dict_, "states", 0));
        forAll(values_, i)
        {
            const scalar fraction = scalar(i) / max(values_.size() - 1, label(1));
            values_[i] = (1 - fraction) * end("from") + fraction * end("to");
        }
    }
    if (values_.empty())
    {
        refuse(
            dict_, "values",
            "gives no states, so the sweep is empty. List some, or give 'from', 'to' "
            "and 'states'.");
    }

    for (const vector& value : values_)
    {
        const scalar x = value.x();
        const bool zeroAllowed =
            variable_ == "saturation" || variable_ == "radius" || variable_ == "sigma";
        if (!position
            && (x < 0 || (x == 0 && !zeroAllowed)
                || (x > 1 && variable_ == "saturation")))
        {
            refuse(
                dict_, listed ? "values" : "from' or 'to",
                "gives the " + variable_ + " " + asText(x)
                    + (variable_ == "saturation" ? ". Keep it in [0, 1]."
                                                 : ". Keep it positive."));
        }
    }
}

void sweepPlan::readDistribution(const Time& runTime)
{
    const fileName file(caseFile(runTime, "system/setPhaseFieldDict"));
    if (dict_.found("distribution"))
    {
        distribution_ = readBlock(dict_, "distribution", "shapes { ... }");
    }
    else if (isFile(file))
    {
        distribution_ = readDictionary(file, "the fluids' distribution");
    }
    checkKeywords(distribution_, distributionKeywords());

    if (variable_ == "radius" || variable_ == "position")
    {
        const wordList names(distribution_.subOrEmptyDict("shapes").toc());
        if (names.empty())
        {
            refuse(
                dict_, "variable",
                "is " + variable_
                    + ", which needs a shape. Give 'shapes' in 'distribution' or in "
                      "system/setPhaseFieldDict.");
        }
        shape_ = readChoice(
            dict_, "shape", names, names.size() == 1 ? names[0] : word::null);
    }
}

dictionary sweepPlan::phaseProblemDict() const
{
    const bool given = dict_.found("phaseProblem");
    dictionary problem(
        given ? readBlock(dict_, "phaseProblem", "mode equilibrium;") : dictionary());
    if (!problem.found("mode") && (!given || sweepsRate()))
    {
        problem.set("mode", word(sweepsRate() ? "coupled" : "none"));
    }
    return problem;
}

dictionary sweepPlan::distribution(const label state) const
{
    dictionary dict(distribution_);
    if (dict.empty())
    {
        return dict;
    }
    if (imbibitionStep(state) > 0)
    {
        dict.remove("saturation");
    }
    else if (variable_ == "saturation")
    {
        setExactly(dict, "saturation", saturation(state));
    }
    else if (variable_ == "radius")
    {
        dict.remove("saturation");
        setExactly(
            dict.subDict("shapes").subDict(shape_), "radius", values_[state].x());
    }
    else if (variable_ == "position")
    {
        dictionary& shape = dict.subDict("shapes").subDict(shape_);
        setExactly(shape, shape.found("point") ? "point" : "centre", values_[state]);
    }
    return dict;
}

fluids sweepPlan::pair(const label state) const
{
    fluids pair(properties_);
    const scalar value = values_[state].x();
    const auto set = [&](const char* name, scalar& property, const scalar unit)
    { property = variable_ == name ? value * unit : property; };
    set("viscosityRatio", pair.mu1, pair.mu2);
    set("densityRatio", pair.rho1, pair.rho2);
    set("mu1", pair.mu1, 1);
    set("mu2", pair.mu2, 1);
    set("rho1", pair.rho1, 1);
    set("rho2", pair.rho2, 1);
    set("sigma", pair.sigma, 1);
    return pair;
}

scalar sweepPlan::saturation(const label state) const
{
    return variable_ == "saturation" ? values_[state].x() : -1;
}

labelList sweepPlan::extremes() const
{
    labelList chosen(2, 0);
    for (label state = 0; state < size() && !carries(); ++state)
    {
        const auto inside = [&](const label i)
        { return saturation(i) > 0 && saturation(i) < 1; };
        if (inside(state)
            && (!inside(chosen[0]) || saturation(state) < saturation(chosen[0])))
        {
            chosen[0] = state;
        }
        if (inside(state)
            && (!inside(chosen[1]) || saturation(state) > saturation(chosen[1])))
        {
            chosen[1] = state;
        }
    }
    return chosen;
}

tableRow sweepPlan::describe(const label state) const
{
    tableRow row;
    row.add("state", state + 1);
    if (hysteresis)
    {
        row.add("branch", state < outward_ ? 1 : 2);
    }
    if (variable_ == "position")
    {
        row.add(variable_, values_[state]);
    }
    else if (variable_ != "saturation" && !sweepsRate())
    {
        row.add(variable_, values_[state].x());
    }
    return row;
}

std::string sweepPlan::title(const label state) const
{
    if (imbibitionStep(state) > 0)
    {
        return "flood " + std::to_string(imbibitionStep(state)) + " of "
            + std::to_string(nImbibition_);
    }
    const vector& v = values_[state];
    return variable_ + ' '
        + (variable_ == "position" ? '(' + asText(v.x(), 4) + ' ' + asText(v.y(), 4)
                   + ' ' + asText(v.z(), 4) + ')'
                                   : asText(v.x(), 4));
}

} // namespace twoScale
} // namespace Foam
