// SPDX-License-Identifier: GPL-3.0-or-later

#include "stateView.H"
#include "parallel.H"
#include "vtiFile.H"

namespace Foam
{
namespace twoScale
{

stateView::stateView(const sets& state, const voxelPlace& most, const int stride)
{
    const imageSlab& s = state[0]->slab();
    voxelPlace low;
    for (int axis = 0; axis < 3; ++axis)
    {
        size_[axis] = dims_[s.caseAxis(axis)] =
            std::min(most[axis], s.size[axis] / stride);
        low[axis] = s.size[axis] / 2 - stride * size_[axis] / 2;
    }
    DynamicList<char> mine;
    for (int layer = 0; layer < size_[2]; ++layer)
    {
        const int z = low[2] + stride * layer - s.firstLayer;
        for (int i = 0; z >= 0 && z < s.nLayers && i < size_[0] * size_[1]; ++i)
        {
            const voxelAddress at = s.address(
                low[0] + stride * (i % size_[0]), low[1] + stride * (i / size_[0]), z);
            mine.append(0);
            for (std::size_t k = 0; k < state.size(); ++k)
            {
                if (state[k] != nullptr && !state[k]->words.empty() && (*state[k])[at])
                {
                    mine.last() = char(k + 1);
                }
            }
        }
    }
    const List<char> all(joinOverRanks<char>(mine));
    values_.assign(all.begin(), all.end());
}

stateView stateView::middle(const sets& state, const scalar voxelSize)
{
    const imageSlab& s = state[0]->slab();
    const int side = s.isFlat() ? 1000 : 128,
              stride = cmptMin(s.dims) > 3 * side / 2 ? 2 : 1;
    stateView view(state, {{side, side, side}}, stride);
    view.voxelSize_ = stride * voxelSize;
    return view;
}

std::string stateView::slice(const sets& state, const int inlet)
{
    const imageSlab& s = state[0]->slab();
    const int along = inlet / 2;
    const int normal = s.isFlat() || along == 2 ? 1 : 2;
    const int across = 3 - along - normal;
    voxelPlace size = s.size;
    size[normal] = 1;
    const stateView plane(state, size);

    std::string picture = "P5\n" + std::to_string(size[along]) + ' '
        + std::to_string(size[across]) + "\n4\n";
    voxelPlace at{{0, 0, 0}};
    for (at[across] = size[across] - 1; at[across] >= 0; --at[across])
    {
        for (int i = 0; i < size[along]; ++i)
        {
            at[along] = inlet % 2 == 0 ? i : size[along] - 1 - i;
            picture +=
                plane.values_[(std::size_t(at[2]) * size[1] + at[1]) * size[0] + at[0]];
        }
    }
    return picture;
}

void stateView::write(const fileName& file) const
{
    const serialScope alone;
    const imageSlab slab(dims_, false);
    const auto withValue = [&](const std::uint8_t value)
    {
        voxelMask set(slab);
        for (int z = 0; z < size_[2]; ++z)
        {
            set.setLayer(
                z,
                reinterpret_cast<const std::uint8_t*>(
                    &values_[std::size_t(z) * size_[0] * size_[1]]),
                value);
        }
        return set;
    };
    vtiFile fields(slab, voxelSize_);
    fields.add("pore", withValue(1).with(withValue(2)).with(withValue(3)));
    fields.add("alpha", withValue(1).with(withValue(4)));
    fields.add("trapped", withValue(3));
    fields.write(file);
}

} // namespace twoScale
} // namespace Foam
