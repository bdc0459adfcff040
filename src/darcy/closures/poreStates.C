// SPDX-License-Identifier: GPL-3.0-or-later

#include "poreStates.H"

#include <tuple>

namespace Foam
{
namespace twoScale
{

bool poreStates::recipe::operator<(const recipe& other) const
{
    const auto key = [](const recipe& r)
    {
        return std::make_tuple(
            r.parent, r.saturation, r.gradient.x(), r.gradient.y(), r.gradient.z());
    };
    return key(*this) < key(other);
}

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
    const recipe& origin = one.origin;
    numbers.append(List<scalar>(
        {scalar(origin.parent), origin.saturation, origin.gradient.x(),
         origin.gradient.y(), origin.gradient.z(), scalar(one.alpha.size())}));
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
        node one{
            {label(next[0]), next[1], vector(next[2], next[3], next[4])},
            {},
            scalarField(label(next[5]))};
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
