// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_image_H
#define twoScale_image_H

#include "voxelGrid.H"
#include "fileName.H"

#include <cstdint>

namespace Foam
{
namespace twoScale
{

struct imageRequest
{
    fileName file;

    //- For raw files, which do not say; zero if not given
    labelVector dims = labelVector(Zero);
    bool bigEndian = false;

    //- The part to keep, in the mesh's axes; a size of zero keeps all
    labelVector cropStart = labelVector(Zero);
    labelVector cropSize = labelVector(Zero);

    //- A single picture's first row is its top, and a volume's is y = 0.
    //  This reverses either.
    bool flipY = false;
};

//- The stored values of a raw, MetaImage, TIFF, PNG, PBM or PGM file
voxelGrid<std::uint16_t> readImage(const imageRequest& request);

//- The number of voxels with each value
std::vector<std::size_t> histogram(const voxelGrid<std::uint16_t>& image);

//- A sentence that lists the values, or gives their range if they are many
std::string describeValues(const voxelGrid<std::uint16_t>& image);
std::string describeValues(const std::vector<std::size_t>& counts);

//- Refuse work that needs more labels or memory than there are
void checkCapacity(
    const fileName& file, const std::string& what, double nLabels, double bytes);

} // namespace twoScale
} // namespace Foam

#endif
