// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_image_H
#define twoScale_image_H

#include "voxelGrid.H"
#include "fileNameList.H"
#include "labelList.H"

#include <cstdint>

namespace Foam
{
namespace twoScale
{

//- Which scan to read, and what the user has said about how to read it
struct imageRequest
{
    fileName file;

    //- The size of a raw file, which has no header to give it; zero if not given
    labelVector dims = labelVector(Zero);
    bool bigEndian = false;

    //- The part to keep, in the mesh's axes; a size of zero keeps all
    labelVector cropStart = labelVector(Zero);
    labelVector cropSize = labelVector(Zero);

    //- A single picture's first row is its top, and a volume's is y = 0.
    //  This reverses either.
    bool flipY = false;

    //- If the scan is a list of slices: those that follow the file
    fileNameList moreFiles;

    //- A raw file's samples, such as "int16"; if empty, its size tells
    std::string dataType;

    //- Which of a file's channels, frames or arrays to take. The first two count from
    //  1, are 0 if not given, and -1 to take all of them as slices.
    label channel = 0, frame = 0;
    std::string dataset;

    //- Whether a colour or a palette's entry stands for its brightness. If not, it is
    //  read in whichever way makes the listed values labels of the image.
    bool byBrightness = false;
    labelList labels;

    //- In metres: the pixel's side alone, or all three. They override the file's.
    std::vector<scalar> voxelSides;
    bool needsVoxelSize = false;

    //- Whether to keep quiet about what was assumed
    bool quiet = false;
};

//- A voxel whose colour is not a grey has this value plus the colour's 0xRRGGBB
const label firstColour = 1 << 30;

//- A colour's brightness, with the weights of ITU-R BT.601, which JPEG uses too
inline double brightness(const double red, const double green, const double blue)
{
    return 0.299 * red + 0.587 * green + 0.114 * blue;
}

//- A voxel's value as users write it
std::string shownValue(double value);

//- The values of a scan in any format, on cubic voxels. They must fit 16 bits.
voxelGrid<std::uint16_t> readImage(const imageRequest& request);

//- The number of voxels with each value
std::vector<std::size_t> histogram(const voxelGrid<std::uint16_t>& image);

//- A sentence that lists the values, or gives their range if they are many
std::string describeValues(const voxelGrid<std::uint16_t>& image);

//- Refuse work that needs more memory than there is, or larger indices than OpenFOAM's
//  type label can hold
void checkCapacity(
    const fileName& file, const std::string& what, double nLabels, double bytes);

} // namespace twoScale
} // namespace Foam

#endif
