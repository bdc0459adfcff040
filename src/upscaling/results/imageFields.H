// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageFields_H
#define twoScale_imageFields_H

#include "imageCase.H"
#include "voxelFlow.H"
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

    void addFlow(
        const std::string& suffix, const UList<const voxelFlow*>& flows,
        const UList<scalar>& viscosities);

public:
    imageFields(const imageCase& image, const UList<direction>& directions);

    //- For one fluid of unit viscosity
    void addAlone(const voxelFlow& flow);

    void addFluids(
        const voxelMask& fluid1, const FixedList<voxelFlow, 2>& flows,
        const FixedList<scalar, 2>& viscosities);

    void write(const fileName& file) { file_.write(file); }

    //- Where a case keeps its own fields, and those of a sweep's state
    static fileName ofCell(const fileName& folder);
    static fileName ofState(const fileName& folder, label number);
};

} // namespace twoScale
} // namespace Foam

#endif
