// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_stateView_H
#define twoScale_stateView_H

#include "voxelMask.H"
#include "fileName.H"

namespace Foam
{
namespace twoScale
{

//- A small part of a displacement's state, to look at. Each of its voxels is 0 in the
//  solid, 1 in fluid 1, 2 in fluid 2, 3 if trapped, and 4 in unresolved pores.
class stateView
{
    //- Its sides, along the storage axes and along the case's
    std::array<int, 3> size_{{0, 0, 0}};
    labelVector dims_ = Zero;

    scalar voxelSize_ = 0;
    std::string values_;

public:
    //- The sets for 1 to 4. A later one goes before an earlier one, and may be null.
    using sets = std::array<const voxelMask*, 4>;

    stateView() = default;

    //- The middle of the image, with at most so many voxels along each storage axis. Of
    //  those it takes one in each stride. Collective.
    stateView(const sets& state, const std::array<int, 3>& most, int stride = 1);

    //- Up to two million voxels in the middle, which are every second one of a large
    //  volume
    static stateView middle(const sets& state, scalar voxelSize);

    //- The middle plane as a PGM picture, with the inlet on the left
    static std::string slice(const sets& state, int inlet);

    bool empty() const { return values_.empty(); }

    //- Write the fields pore, alpha and trapped as a .vti file, on this rank alone
    void write(const fileName& file) const;
};

} // namespace twoScale
} // namespace Foam

#endif
