// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreClosure.H"
#include "atomicFile.H"
#include "fields.H"
#include "poreModel.H"
#include "IFstream.H"
#include "addToRunTimeSelectionTable.H"

#include <set>

namespace Foam
{
namespace twoScale
{

defineTypeNameAndDebug(poreClosure, 0);
addToRunTimeSelectionTable(closure, poreClosure, dictionary);

namespace
{

//- The states of a drained cell are of version 2, as the rules that place them have
//  changed since version 1.
label checkpointVersion(const poreModel& model)
{
    return model.drains() ? 2 : 1;
}

label readIntervalCount(const dictionary& dict)
{
    const scalar tolerance = dict.found("saturationTolerance")
        ? readFraction(dict, "saturationTolerance")
        : 0.02;
    return tolerance > 0 ? label(std::ceil(1 / max(tolerance, 1e-6) - 1e-9)) : 0;
}

List<labelPair> distinct(List<labelPair> pairs)
{
    std::sort(pairs.begin(), pairs.end());
    pairs.resize(label(std::unique(pairs.begin(), pairs.end()) - pairs.begin()));
    return pairs;
}

} // namespace

poreClosure::poreClosure(
    const word& name, const dictionary& dict, const fvMesh& mesh,
    const labelList& cells, const vector& flowAxes)
    : closure(dict, cells, flowAxes),
      name_(name),
      mesh_(mesh),
      nIntervals_(readIntervalCount(dict)),
      gradientTolerance_(readPositive(dict, "gradientTolerance", dimless, 0.1)),
      brackets_(cells.size(), labelPair(-1, -1))
{
    {
        const fileName folder(readPath(dict, "poreCase", mesh.time().globalPath()));
        const serialScope alone;
        model_.reset(new poreModel(
            folder, readBlock(dict, "phaseProblem", "mode equilibrium;")));
    }
    porosity_ = porosity_ < 0 ? model_->porosity() : porosity_;
    if (fieldExists(name_, mesh))
    {
        readCheckpoint();
    }
}

poreClosure::~poreClosure() = default;

fileName poreClosure::source() const
{
    return model_->folder();
}

poreStates::recipe poreClosure::recipeFor(
    const label parent, const scalar saturation, const vector& gradient) const
{
    // A cell that holds one fluid alone has forgotten its past.
    const bool pure = saturation == 0 || saturation == 1;
    return {
        model_->hasHistory() && !pure ? parent : -1, saturation,
        pure ? vector::zero : gradient};
}

// Round a gradient's direction and the logarithm of its size, so that cells with nearly
// the same gradient share their pore states.
vector poreClosure::rounded(const vector& gradient) const
{
    if (!model_->feelsGradient() || mag(gradient) < ROOTVSMALL)
    {
        return Zero;
    }
    const scalar step = 0.5 * gradientTolerance_;
    vector unitGradient = gradient / mag(gradient);
    for (scalar& component : unitGradient)
    {
        component = step * std::round(component / step) + 0.0;
    }
    return unitGradient / (mag(unitGradient) + VSMALL)
        * exp(step * std::round(log(mag(gradient)) / step));
}

bool poreClosure::updateBracket(
    labelPair& bracket, const scalar saturation, const vector& gradient,
    poreStates::recipe& missing) const
{
    const auto find = [&](const label parent, const label j, const vector& g)
    {
        missing = recipeFor(parent, gridSaturation(j), g);
        return states_.find(missing);
    };
    for (;;)
    {
        const label below =
            min(max(label(saturation * nIntervals_ + 5e-7), label(0)), nIntervals_ - 1);
        if (bracket[0] < 0 && (bracket[0] = find(-1, below, rounded(gradient))) < 0)
        {
            return false;
        }

        const label from = gridIndexOf(bracket[0]);
        const vector lastGradient = states_[bracket[0]].origin.gradient;
        const auto isStale = [&](const label state)
        {
            return model_->feelsGradient() && gridIndexOf(state) % nIntervals_ != 0
                && mag(gradient - states_[state].origin.gradient)
                > gradientTolerance_ * mag(gradient)
                && rounded(gradient) != states_[state].origin.gradient;
        };
        if (isStale(bracket[0]))
        {
            const label renewed = find(bracket[0], from, rounded(gradient));
            if (renewed < 0)
            {
                return false;
            }
            bracket = labelPair(renewed, -1);
            continue;
        }

        const label towards = below >= from ? from + 1 : from - 1;
        if ((bracket[1] < 0 || isStale(bracket[1]))
            && (bracket[1] = find(
                    bracket[0], towards,
                    from % nIntervals_ == 0 || bracket[1] >= 0 ? rounded(gradient)
                                                               : lastGradient))
                < 0)
        {
            return false;
        }

        // This is the saturation's place in the bracket, from 0 to 1. The margin keeps
        // rounding from passing for a reversal of the saturation.
        const scalar fraction =
            (saturation * nIntervals_ - from) * (gridIndexOf(bracket[1]) - from);
        if (fraction > -1e-6 && fraction < 1 + 1e-6)
        {
            return true;
        }
        bracket = labelPair(bracket[fraction > 0 ? 1 : 0], -1);
    }
}

void poreClosure::solve(const std::vector<poreStates::recipe>& wanted)
{
    DynamicList<scalar> mine;
    for (const poreStates::recipe& origin : wanted)
    {
        mine.append(origin.packed());
    }
    const List<scalar> all(joinOverRanks(mine));
    std::vector<poreStates::recipe> recipes;
    for (label i = 0; i < all.size(); i += 5)
    {
        recipes.push_back(poreStates::recipe::unpacked(&all[i]));
    }
    if (nIntervals_ > 0)
    {
        const std::set<poreStates::recipe> once(recipes.begin(), recipes.end());
        recipes.assign(once.begin(), once.end());
    }

    // Each rank takes a run of the recipes, so they come back in their order.
    DynamicList<scalar> solved;
    const std::size_t begin = recipes.size() * myRank() / nRanks();
    const std::size_t end = recipes.size() * (myRank() + 1) / nRanks();
    for (std::size_t i = begin; i < end; ++i)
    {
        const serialScope alone;
        const poreStates::recipe& origin = recipes[i];
        poreStates::node one{
            origin,
            {},
            origin.parent < 0 ? scalarField() : states_[origin.parent].alpha};
        one.state = model_->solve(one.alpha, origin.saturation, origin.gradient);
        if (!isPositive(placed(one.state)))
        {
            refuse(
                source(),
                "at saturation " + asText(origin.saturation)
                    + " the total mobility is not positive definite. The pore cell "
                      "must percolate in each direction of the Darcy mesh.");
        }
        poreStates::pack(one, solved);
    }
    states_.unpack(joinOverRanks(solved));
}

bool poreClosure::update(const scalarField& saturation, const vectorField& gradient)
{
    const List<labelPair> previous(brackets_);
    const auto clipped = [&](const label i)
    { return min(max(saturation[cells_[i]], scalar(0)), scalar(1)); };
    const auto inPoreAxes = [&](const label i)
    { return gradient[cells_[i]] & rotation_; };

    std::vector<poreStates::recipe> wanted;
    if (states_.size() == 0)
    {
        solve({recipeFor(-1, 0, Zero), recipeFor(-1, 1, Zero)});
    }
    if (nIntervals_ == 0)
    {
        const label first = states_.size() + label(halo::firstRow(cells_.size()));
        forAll(cells_, i)
        {
            wanted.push_back(recipeFor(
                brackets_[i][0], clipped(i),
                model_->feelsGradient() ? inPoreAxes(i) : vector::zero));
            brackets_[i] = labelPair(first + i, first + i);
        }
        solve(wanted);
    }
    while (nIntervals_ > 0)
    {
        std::set<poreStates::recipe> missing;
        forAll(cells_, i)
        {
            poreStates::recipe origin{};
            if (!updateBracket(brackets_[i], clipped(i), inPoreAxes(i), origin))
            {
                missing.insert(origin);
            }
        }
        if (!onAnyRank(!missing.empty()))
        {
            break;
        }
        solve({missing.begin(), missing.end()});
    }

    const bool changed = onAnyRank(brackets_ != previous);
    if (changed)
    {
        findCurves();
    }
    return changed;
}

// The flux between two cells depends on the curve between their saturations.
// That is taken from the states behind and ahead of the bracket, as far as
// they are known, and beyond them runs straight to the one-fluid states.
mobilityCurve poreClosure::curveThrough(const labelPair& bracket) const
{
    std::map<scalar, label> knots;
    const auto add = [&](const label state)
    {
        const scalar saturation = states_[state].state.saturation;
        const auto close = knots.lower_bound(saturation - 1e-9);
        return (close == knots.end() || close->first > saturation + 1e-9)
            && knots.emplace(saturation, state).second;
    };
    add(states_.find(recipeFor(-1, 0, Zero)));
    add(states_.find(recipeFor(-1, 1, Zero)));
    add(bracket[0]);
    add(bracket[1]);

    const label step = gridIndexOf(bracket[1]) - gridIndexOf(bracket[0]);
    for (label state = bracket[1]; step != 0 && gridIndexOf(state) % nIntervals_ != 0;)
    {
        state = states_.find(recipeFor(
            state, gridSaturation(gridIndexOf(state) + step),
            states_[state].origin.gradient));
        if (state < 0 || !add(state))
        {
            break;
        }
    }
    for (label state = bracket[0]; step != 0 && gridIndexOf(state) % nIntervals_ != 0;)
    {
        state = model_->hasHistory()
            ? states_[state].origin.parent
            : states_.find(
                recipeFor(-1, gridSaturation(gridIndexOf(state) - step), Zero));
        if (state < 0 || !add(state))
        {
            break;
        }
    }

    mobilityCurve result;
    for (const auto& knot : knots)
    {
        result.knots.push_back(placed(states_[knot.second].state));
    }
    return result;
}

void poreClosure::findCurves()
{
    inUse_ = distinct(joinOverRanks(distinct(brackets_)));
    curves_.clear();
    DynamicList<label> held;
    for (const labelPair& bracket : inUse_)
    {
        curves_.push_back(curveThrough(bracket));
        held.append(bracket);
    }
    states_.keepOnly(held);
}

label poreClosure::curveNumber(const label i) const
{
    return label(
        std::lower_bound(inUse_.begin(), inUse_.end(), brackets_[i]) - inUse_.begin());
}

// The cells' places in the tree are a field, and the tree lies in the folder
// uniform, so that both survive decomposePar and reconstructPar.
void poreClosure::write(const fileName& folder) const
{
    autoPtr<volVectorField> field(newField<vector>(name_, mesh_, dimless));
    forAll(cells_, i)
    {
        (*field)[cells_[i]] = vector(brackets_[i][0], brackets_[i][1], 0);
    }
    field->correctBoundaryConditions();
    writeObject(*field, folder / name_);

    DynamicList<scalar> numbers;
    for (label i = 0; i < states_.size(); ++i)
    {
        poreStates::pack(states_[i], numbers);
    }
    writeBinary(
        folder / "uniform" / name_, "poreStates",
        [&](Ostream& os)
        {
            os << checkpointVersion(*model_) << ' ' << nIntervals_ << ' '
               << model_->nCells() << ' ' << label(model_->hasHistory()) << nl
               << numbers << nl;
        });
}

void poreClosure::readCheckpoint()
{
    const fileName file(mesh_.time().timePath() / "uniform" / name_);
    IFstream stream(file, IOstream::BINARY);
    if (!stream.good())
    {
        refuse(
            file,
            "is missing, so the pore states cannot be restored. Restart from another "
            "time.");
    }
    const word headerName(stream);
    const dictionary header(stream);
    labelList settings(4);
    for (label& setting : settings)
    {
        stream >> setting;
    }
    if (settings
        != labelList(
            {checkpointVersion(*model_), nIntervals_, model_->nCells(),
             label(model_->hasHistory())}))
    {
        refuse(
            file,
            "was written with another 'saturationTolerance', 'phaseProblem' or pore "
            "mesh, or by an earlier release's rules of drainage. Restore them, or "
            "remove the field "
                + name_ + " to begin with new pore states.");
    }
    states_.unpack(List<scalar>(stream));

    const autoPtr<volVectorField> field(
        readField<volVectorField>(name_, mesh_, dimless));
    forAll(cells_, i)
    {
        const vector& stored = (*field)[cells_[i]];
        if (cmptMin(stored) < 0 || cmptMax(stored) >= states_.size())
        {
            refuse(
                field->objectPath(),
                "names pore states that " + file
                    + " does not hold. Restart from another time.");
        }
        brackets_[i] = labelPair(label(stored.x()), label(stored.y()));
    }
    findCurves();
}

void poreClosure::writePoreState(
    const label i, const fileName& folder, const scalar time)
{
    const scalar saturation = mesh_.lookupObject<volScalarField>("S")[cells_[i]];
    const poreStates::node& from = states_[brackets_[i][0]];
    const serialScope alone;
    scalarField alpha(model_->hasHistory() ? from.alpha : scalarField());
    model_->solve(
        alpha, min(max(saturation, scalar(0)), scalar(1)), from.origin.gradient);
    model_->write(alpha, folder, time);
}

} // namespace twoScale
} // namespace Foam
