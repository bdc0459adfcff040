// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreStates.H"

namespace Foam
{
namespace twoScale
{

label poreStates::find(const recipe& origin) const
{
    const auto found = known_.find(origin);
    return found == known_.end() ? -1 : found->second;
}

void poreStates::add(node&& solved)
{
    known_[solved.origin] = size();
    nodes_.push_back(std::move(solved));
}

void poreStates::keepOnly(const UList<label>& held)
{
    std::vector<bool> needed(nodes_.size(), false);
    for (const label i : held)
    {
        needed[i] = true;
    }
    // A parent always comes before its children.
    for (label i = 0; i < size(); ++i)
    {
        const label parent = nodes_[i].origin.parent;
        needed[i] = needed[i] || (parent >= 0 && needed[parent]);
        if (!needed[i] && parent >= 0)
        {
            nodes_[i].alpha.clear();
        }
    }
}

void poreStates::pack(const node& one, DynamicList<scalar>& numbers)
{
    numbers.append(one.origin.packed());
    numbers.append(scalar(one.alpha.size()));
    for (label c = 0; c < mobilityState::size; ++c)
    {
        numbers.append(one.state.component(c));
    }
    numbers.append(one.alpha);
}

void poreStates::unpack(const UList<scalar>& numbers)
{
    for (const scalar* next = numbers.begin(); next < numbers.end();)
    {
        node one{recipe::unpacked(next), {}, scalarField(label(next[5]))};
        one.state.saturation = one.origin.saturation;
        next += 6;
        for (label c = 0; c < mobilityState::size; ++c)
        {
            one.state.component(c) = *next++;
        }
        std::copy_n(next, one.alpha.size(), one.alpha.begin());
        next += one.alpha.size();
        add(std::move(one));
    }
}

} // namespace twoScale
} // namespace Foam
