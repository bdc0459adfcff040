// SPDX-License-Identifier: GPL-3.0-or-later

// Avizo's and Amira's lattices (.am), for which there is no free library.

#include "byteStream.H"
#include "lengths.H"
#include "numberStream.H"
#include "text.H"

#include <map>
#include <sstream>
#include <cstring>
#include <iterator>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The words of a header, with each bracket as one of its own
class avizoHeader
{
    std::vector<std::string> words_;

public:
    std::string firstLine;

    //- Where the data of the first array begin
    std::streamoff length = 0;

    explicit avizoHeader(const imageSink& sink)
    {
        const std::string text = startOf(sink.request().file, 1U << 20U);
        const std::size_t mark = text.find("\n@1");
        const std::size_t end =
            mark == std::string::npos ? mark : text.find('\n', mark + 1);
        if (end == std::string::npos)
        {
            sink.fail("is an Avizo file without data: no line '@1' follows its header. "
                      "Export it again.");
        }
        length = std::streamoff(end + 1);
        firstLine = text.substr(0, text.find('\n'));
        std::string spaced;
        bool inQuotes = false, inComment = false;
        for (const char letter : text.substr(0, mark))
        {
            // A comment says nothing, and a text in quotes is one word.
            inComment = letter != '\n' && (inComment || (letter == '#' && !inQuotes));
            inQuotes = letter != '\n' && inQuotes != (letter == '"' && !inComment);
            spaced += inComment || letter == '"' ? " "
                : inQuotes
                ? std::string(1, std::isspace(std::uint8_t(letter)) != 0 ? '_' : letter)
                : std::strchr("{}()[]", letter) != nullptr
                ? std::string{' ', letter, ' '}
                : letter == ',' || letter == '=' ? " "
                                                 : std::string(1, letter);
        }
        std::istringstream stream(spaced);
        words_.assign(std::istream_iterator<std::string>(stream), {});
    }

    //- Find where the word 'first' is followed by 'second', and return the word that
    //  stands 'places' after 'first'. An empty 'second' matches any word. The result is
    //  empty if there is no match.
    std::string after(
        const std::string& first, const std::string& second,
        const std::size_t places) const
    {
        for (std::size_t i = 0; i + places < words_.size(); ++i)
        {
            if (words_[i] == first && (second.empty() || words_[i + 1] == second))
            {
                return words_[i + places];
            }
        }
        return "";
    }

    double number(
        const std::string& first, const std::string& second,
        const std::size_t places) const
    {
        return std::strtod(after(first, second, places).c_str(), nullptr);
    }
};

imageLayout layoutOf(const imageSink& sink, const avizoHeader& header)
{
    imageLayout layout;
    for (direction i = 0; i < 3; ++i)
    {
        const double side = header.number("define", "Lattice", 2 + i);
        layout.stored[i] = layout.size[i] = side >= 1 && side < 1e9 ? label(side)
            : i == 2                                                ? 1
                                                                    : 0;

        // The box runs from the first voxel's centre to the last one's.
        const double length = header.number("BoundingBox", "", 2 + 2 * i)
            - header.number("BoundingBox", "", 1 + 2 * i);
        layout.spacing[i] = layout.size[i] > 1 ? length / (layout.size[i] - 1) : 0;
    }
    const std::string grid = header.after("CoordType", "", 1);
    if (layout.size.x() == 0 || !(grid.empty() || grid == "uniform"))
    {
        sink.fail("is an Avizo file, but no 'Lattice' with the 'CoordType' uniform. "
                  "Resample it to one in Avizo.");
    }
    layout.unit = metresIn(header.after("Coordinates", "", 1));
    if (!header.after("TransformationMatrix", "", 1).empty())
    {
        sink.note("has a 'TransformationMatrix', which has no effect. The axes are "
                  "those of the stored array.");
    }
    return layout;
}

} // namespace

void readAvizo(imageSink& sink)
{
    const avizoHeader header(sink);
    const imageLayout layout(layoutOf(sink, header));

    // The array is declared by a line such as: Lattice { byte Labels }
    // @1(HxByteRLE,1234)
    const std::map<std::string, std::string> types{
        {"byte", "uint8"},  {"ubyte", "uint8"},   {"sbyte", "int8"},
        {"short", "int16"}, {"ushort", "uint16"}, {"int", "int32"},
        {"uint", "uint32"}, {"float", "float32"}, {"double", "float64"}};
    const auto type = types.find(header.after("Lattice", "{", 2));
    if (type == types.end() || header.after("Lattice", "{", 5) != "@1")
    {
        sink.fail("has a 'Lattice' whose first array is not one number for each voxel. "
                  "Export a single channel of labels or grey values.");
    }
    if (!header.after("@2", "", 0).empty())
    {
        sink.note("has several arrays. The first is taken.");
    }
    const std::string packing = header.after("@1", "(", 2);
    if (!packing.empty() && packing != "HxZip" && packing != "HxByteRLE")
    {
        sink.fail("is compressed by another method than HxZip or HxByteRLE. Export it "
                  "without compression.");
    }
    const fileName& file = sink.request().file;
    const sampleFormat format(sampleFormat::named(
        type->second, header.firstLine.find("LITTLE-ENDIAN") == std::string::npos));
    if (!byteStream::couldHold(file, voxelCount(layout.stored), !packing.empty()))
    {
        sink.fail(
            "is truncated: it is too short for the " + shownDims(layout.stored)
            + " voxels of its 'Lattice'. Copy or export it again.");
    }
    sink.begin(layout);
    if (header.firstLine.find("ASCII") != std::string::npos)
    {
        numberStream(sink, file, header.length).readPages(sink, layout.stored);
        return;
    }
    byteStream(
        sink, file, header.length,
        packing.empty()          ? byteStream::plain
            : packing == "HxZip" ? byteStream::deflated
                                 : byteStream::runLength)
        .readPages(sink, layout.stored, format);
}

} // namespace twoScale
} // namespace Foam
