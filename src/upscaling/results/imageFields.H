// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageFields_H
#define twoScale_imageFields_H

#include "imageCase.H"
#include "pinnedFlow.H"
#include "vtiFile.H"

namespace Foam
{
namespace twoScale
{

//- An image's pores, fluids and solutions as a .vti file, in SI units and under the
//  names that a mesh's fields have. All calls are collective.
class imageFields
{
    const imageCase& image_;
    const List<direction> directions_;
    vtiFile file_;

    //- One part of a flow: its solution along each axis, and its unit of viscosity
    struct part
    {
        std::function<const voxelSolution&(direction)> along;
        scalar viscosity;
    };

    static part partOf(const voxelFlow& flow, scalar viscosity);
    void addFlow(const std::string& suffix, const std::vector<part>& parts);

public:
    imageFields(const imageCase& image, const UList<direction>& directions);

    //- For one fluid of unit viscosity
    void addAlone(const voxelFlow& flow);

    //- With a pinned interface: the flows for a force on each fluid, and their sum
    void addFluids(const voxelMask& fluid1, const pinnedFlow& flow);

    //- With noSlip, where those do not overlap, only the sum
    void addFluids(
        const voxelMask& fluid1, const FixedList<voxelFlow, 2>& flows,
        const FixedList<scalar, 2>& viscosities);

    void addTrapped(const voxelMask& oil) { file_.add("trapped", oil); }

    void write(const fileName& file) { file_.write(file); }

    //- Where a case keeps its own fields, and those of a sweep's state
    static fileName ofCell(const fileName& folder);
    static fileName ofState(const fileName& folder, label number);
};

} // namespace twoScale
} // namespace Foam

#endif
