// SPDX-License-Identifier: GPL-3.0-or-later

#include "solidLabels.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

void solidLabels::require(
    const label value, const fileName& file, const std::string& flags) const
{
    wordList names;
    for (const label known : values)
    {
        names.append(word(std::to_string(known)));
    }
    if (indexOf(value) == 0)
    {
        refuse(
            file,
            "has no solid with the label " + std::to_string(value) + ", which " + flags
                + " names. "
                + (names.empty() ? "Give a scan with labels, and -poreValue."
                                 : "The solid's labels are " + listed(names) + '.'));
    }
}

labelCollector::labelCollector(
    const labelUList& poreValues, const labelVector& dims, const labelVector& block,
    const bool always)
    : dims_(dims),
      block_(block),
      indexOf_(65536)
{
    for (const label value : poreValues)
    {
        if (value >= 0 && value < label(indexOf_.size()))
        {
            indexOf_[value] = pore;
        }
    }
    labels_.index = voxelGrid<std::uint8_t>(always ? dims : labelVector(Zero));
}

void labelCollector::take(const label y, const label z, const std::uint16_t* values)
{
    const labelVector start(0, y / block_.y(), z / block_.z());
    if (start.y() >= dims_.y() || start.z() >= dims_.z())
    {
        return;
    }
    const label length = dims_.x() * block_.x();
    for (label x = 0; x < length; ++x)
    {
        if (indexOf_[values[x]] == 0)
        {
            // The list stops growing before an index reaches the mark of a pore. A scan
            // with that many values is refused later, as not segmented.
            if (labels_.values.size() + 1 < pore)
            {
                labels_.values.append(values[x]);
            }
            indexOf_[values[x]] = std::uint8_t(labels_.values.size());
        }
    }
    if (labels_.values.size() > 1 && labels_.index.values.empty())
    {
        labels_.index = voxelGrid<std::uint8_t>(dims_);
    }
    if (!labels_.index.values.empty())
    {
        std::uint8_t* row = &labels_.index(start);
        for (label x = 0; x < length; ++x)
        {
            std::uint8_t& index = row[x / block_.x()];
            index =
                index != 0 || indexOf_[values[x]] == pore ? index : indexOf_[values[x]];
        }
    }
}

} // namespace twoScale
} // namespace Foam
