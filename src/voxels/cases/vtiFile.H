// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_vtiFile_H
#define twoScale_vtiFile_H

#include "voxelMask.H"
#include "fileName.H"

#include <functional>

namespace Foam
{
namespace twoScale
{

//- Fields on an image's voxels, as one of VTK's XML image files. Each layer is a
//  compressed block of its own, so no rank needs another's. The data are inline, as
//  ParaView 5.11 cannot read appended ones with a recent Expat. All calls are
//  collective.
class vtiFile
{
    const imageSlab& slab_;
    const double voxelSize_;

    //- The sections for writeInRankOrder. The first is kept for the file's XML header,
    //  and the later ones hold the fields.
    std::vector<std::vector<std::string>> sections_;

    void
    add(const std::string& name, const std::string& type, int nComponents,
        std::size_t voxelBytes, const voxelMask& where,
        const std::function<void(voxelAddress, void*)>& put);

public:
    vtiFile(const imageSlab& slab, double voxelSize);

    //- 1 in the set, and 0 elsewhere
    void add(const std::string& name, const voxelMask& set);

    //- A field that is zero outside a set. The callback gives a voxel's components.
    void
    add(const std::string& name, int nComponents, const voxelMask& where,
        const std::function<void(voxelAddress, float*)>& put);

    void write(const fileName& file);
};

} // namespace twoScale
} // namespace Foam

#endif
