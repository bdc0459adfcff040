// SPDX-License-Identifier: GPL-3.0-or-later

#include "image.H"
#include "imageSink.H"
#include "input.H"
#include "memoryLimit.H"
#include "parallel.H"

#include <fstream>

namespace Foam
{
namespace twoScale
{

void checkCapacity(
    const fileName& file, const std::string& what, const double nLabels,
    const double bytes)
{
    const std::string cure = "Use -crop or -coarsen.";
    {
        // Only one rank may have come here.
        const serialScope alone;
        checkMemory(file, what, bytes, cure);
    }
    if (nLabels > labelMax)
    {
        refuse(
            file,
            "is too large: " + what + " would need " + shown(nLabels, 3)
                + " labels, and OpenFOAM has " + shown(labelMax, 3) + ". " + cure);
    }
}

void readAnyFormat(imageSink& sink)
{
    const imageRequest& request = sink.request();
    std::ifstream stream(request.file, std::ios::binary);
    std::string start(4, ' ');
    if (!stream.read(&start[0], 1))
    {
        refuse(
            request.file,
            "cannot be read, or is empty. Check its name and permissions.");
    }
    stream.read(&start[1], 3);

    // The content decides, as pictures often carry the wrong extension.
    const std::string extension =
        lowerCase(request.file.substr(request.file.rfind('.') + 1));
    const bool raw = extension == "raw" || extension == "gz";
    if (extension == "mhd" || extension == "mha")
    {
        readMetaImage(sink);
    }
    else if (!raw && start == "\x89PNG")
    {
        readPng(sink);
    }
    else if (
        !raw
        && (start.rfind("II*", 0) == 0 || start.rfind("II+", 0) == 0
            || start == std::string("MM\0*", 4) || start == std::string("MM\0+", 4)))
    {
        readTiff(sink);
    }
    else if (extension == "pbm" || extension == "pgm" || extension == "pnm")
    {
        readNetpbm(sink);
    }
    else if (wordList({"tif", "tiff", "png", "jpg", "jpeg", "bmp"})
                 .found(word(extension)))
    {
        refuse(
            request.file,
            "holds neither TIFF nor PNG data. Save it in one of these formats.");
    }
    else
    {
        readRaw(sink);
    }
}

voxelGrid<std::uint16_t> readImage(const imageRequest& request)
{
    imageSink sink(request);
    readAnyFormat(sink);
    return sink.release();
}

std::vector<std::size_t> histogram(const voxelGrid<std::uint16_t>& image)
{
    std::vector<std::size_t> counts(65536);
    for (const std::uint16_t value : image.values)
    {
        ++counts[value];
    }
    return counts;
}

std::string describeValues(const voxelGrid<std::uint16_t>& image)
{
    return describeValues(histogram(image));
}

std::string describeValues(const std::vector<std::size_t>& counts)
{
    wordList present;
    for (std::size_t value = 0; value < counts.size(); ++value)
    {
        if (counts[value] > 0)
        {
            present.append(std::to_string(value));
        }
    }
    return present.size() <= 16 ? "The image holds the values " + listed(present) + '.'
                                : "The image holds " + std::to_string(present.size())
            + " values from " + present.first() + " to " + present.last() + '.';
}

} // namespace twoScale
} // namespace Foam
