// SPDX-License-Identifier: GPL-3.0-or-later

#include "numberStream.H"
#include "byteStream.H"
#include "input.H"

namespace Foam
{
namespace twoScale
{

numberStream::numberStream(
    const imageSink& sink, const fileName& file, const std::streamoff offset)
    : name_(sink.nameOf(file)),
      stream_(file, std::ios::binary)
{
    const std::string start(offset == 0 ? startOf(file, 4096) : "");
    isUtf16_ = start.rfind("\xFF\xFE", 0) == 0 || start.rfind("\xFE\xFF", 0) == 0;

    // A comma is a decimal mark if semicolons or tabs separate the values, and the
    // start of the file has neither a point nor a comment.
    decimalComma_ = start.find_first_of(";\t") != std::string::npos
        && start.find_first_of(".#") == std::string::npos;
    if (!stream_.seekg(isUtf16_ ? 2 : start.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : offset))
    {
        refuse(name_, "cannot be read. Check its name and permissions.");
    }
}

bool numberStream::next(double& value)
{
    std::streambuf& buffer = *stream_.rdbuf();
    std::string item;
    bool comment = false;
    for (int letter = buffer.sgetc(), last = 0; letter != EOF && item.size() < 100;
         letter = buffer.snextc())
    {
        if (isUtf16_ && letter == 0)
        {
            continue;
        }
        const bool isSeparator = std::isspace(letter) != 0 || letter == ';'
            || letter == '#' || letter == '"' || (letter == ',' && !decimalComma_);
        if (isSeparator && !item.empty())
        {
            break;
        }
        line += letter == '\r' || (letter == '\n' && last != '\r') ? 1 : 0;
        comment = letter == '#' || (comment && letter != '\n' && letter != '\r');
        last = letter;
        if (!isSeparator && !comment)
        {
            item += letter == ','           ? '.'
                : std::isprint(letter) != 0 ? char(letter)
                                            : '?';
        }
    }
    char* rest = nullptr;
    value = std::strtod(item.c_str(), &rest);
    if (*rest != 0)
    {
        refuse(
            name_,
            "is text, but line " + shown(line, 15) + " has '" + item.substr(0, 30)
                + "' where a voxel's value should be. Start the lines of a header with "
                  "#, or save the image in a format that docs/scans.md lists.");
    }
    return !item.empty();
}

void numberStream::readPages(
    imageSink& sink, const labelVector& dims, const int channels)
{
    sampleFormat format('f', 64);
    format.samples = channels;
    format.colours = channels == 1 ? 1 : 0;
    checkCapacity(name_, "a row of its pixels", 0, double(format.bytes(dims.x())));
    std::vector<double> row(std::size_t(dims.x()) * channels);
    for (label z = 0; z < sink.wantedPages().second; ++z)
    {
        for (label y = 0; y < dims.y(); ++y)
        {
            for (double& value : row)
            {
                if (!next(value))
                {
                    refuse(
                        name_,
                        "is truncated: it holds fewer numbers than " + shownDims(dims)
                            + " voxels need. Export it again.");
                }
            }
            sink.put(y, z, reinterpret_cast<const unsigned char*>(row.data()), format);
        }
    }
}

} // namespace twoScale
} // namespace Foam
