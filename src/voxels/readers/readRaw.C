// SPDX-License-Identifier: GPL-3.0-or-later

// Headerless voxels, and the MetaImage headers that describe them.

#include "imageSink.H"
#include "input.H"
#include "OSspecific.H"

#include <fstream>
#include <map>
#include <sstream>
#include <zlib.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A file's bytes from some offset, inflated on the way if they are compressed
class byteStream
{
    const fileName file_;
    std::ifstream stream_;
    const bool compressed_;
    z_stream inflater_{};
    std::vector<unsigned char> input_;
    bool complete_ = false;

public:
    byteStream(const fileName& file, const std::streamoff offset, const bool compressed)
        : file_(file),
          stream_(file, std::ios::binary),
          compressed_(compressed),
          input_(1 << 16)
    {
        if (!stream_.seekg(offset))
        {
            refuse(file, "cannot be read. Check its name and permissions.");
        }
        // Adding 32 to the window's size accepts both gzip and zlib data.
        inflateInit2(&inflater_, MAX_WBITS + 32);
    }

    byteStream(const byteStream&) = delete;
    void operator=(const byteStream&) = delete;
    ~byteStream() { inflateEnd(&inflater_); }

    std::size_t read(std::vector<unsigned char>& data)
    {
        if (!compressed_)
        {
            return stream_
                .read(
                    reinterpret_cast<char*>(data.data()), std::streamsize(data.size()))
                .gcount();
        }
        inflater_.next_out = data.data();
        inflater_.avail_out = uInt(data.size());
        while (inflater_.avail_out > 0)
        {
            if (inflater_.avail_in == 0)
            {
                inflater_.next_in = input_.data();
                inflater_.avail_in =
                    uInt(stream_
                             .read(
                                 reinterpret_cast<char*>(input_.data()),
                                 std::streamsize(input_.size()))
                             .gcount());
                if (inflater_.avail_in == 0 && complete_)
                {
                    break;
                }
            }
            const int status = inflate(&inflater_, Z_NO_FLUSH);
            if (status != Z_OK && status != Z_STREAM_END)
            {
                refuse(
                    file_,
                    "is truncated or damaged: its compressed data break off. Copy or "
                    "export it again.");
            }
            // Parallel compressors write several streams in a row.
            complete_ = status == Z_STREAM_END && inflateReset(&inflater_) == Z_OK;
        }
        return data.size() - inflater_.avail_out;
    }
};

double
countBytes(const fileName& file, const std::streamoff offset, const bool compressed)
{
    byteStream stream(file, offset, compressed);
    if (!compressed)
    {
        return double(fileSize(file) - offset);
    }
    double total = 0;
    std::vector<unsigned char> block(1 << 16);
    for (std::size_t got = 1; got > 0; total += double(got))
    {
        got = stream.read(block);
    }
    return total;
}

void readRows(
    imageSink& sink, byteStream&& stream, const labelVector& dims,
    const imageSink::rowFormat& format, const bool isSigned = false)
{
    sink.begin(dims, false);
    std::vector<unsigned char> row(format.bytes(dims.x()));
    for (label z = 0; z < dims.z(); ++z)
    {
        for (label y = 0; y < dims.y(); ++y)
        {
            if (stream.read(row) != row.size())
            {
                sink.fail("is truncated. Copy or export it again.");
            }
            for (std::size_t i = format.bits == 16 && !format.bigEndian ? 1 : 0;
                 isSigned && i < row.size(); i += format.bits / 8)
            {
                if (row[i] > 127)
                {
                    sink.fail("holds negative values. Save it with an unsigned type.");
                }
            }
            sink.put(y, z, row.data(), format);
        }
    }
}

//- Sizes that have this many bytes, the most cube-like first
std::string suggestDims(const double bytes, const labelVector& given)
{
    wordList found;
    const auto consider = [&](const double nx, const double ny, const int size)
    {
        const double nz = bytes / (size * nx * ny);
        if (nz >= 1 && nz < 1e7 && nz == std::floor(nz) && found.size() < 5)
        {
            const word text(
                shownDims(labelVector(label(nx), label(ny), label(nz)))
                    + (size == 2 ? " at 16 bits" : ""),
                false);
            found.append(wordList(found.found(text) ? 0 : 1, text));
        }
    };
    for (const int size : {1, 2})
    {
        const double side = std::round(std::cbrt(bytes / size));
        if (side > 0 && size * side * side * side == bytes)
        {
            consider(side, side, size);
        }
        if (cmptMin(given) > 0)
        {
            consider(given.x(), given.y(), size);
        }
    }
    for (label step = 0; step < 2000; ++step)
    {
        const double side =
            std::round(std::cbrt(bytes)) + (step % 2 == 0 ? step : -step - 1) / 2.0;
        if (side >= 2)
        {
            consider(side, side, 1);
        }
    }
    return found.empty()
        ? "No likely size fits: the file may be truncated, or have a header."
        : "Sizes that fit: " + listed(found) + '.';
}

bool isGzip(const fileName& file)
{
    std::string start(3, ' ');
    std::ifstream(file, std::ios::binary).read(&start[0], 3);
    return start == "\x1f\x8b\x08";
}

//- A MetaImage header's entries, by their names in lower case
class metaHeader
{
    const imageSink& sink_;
    std::map<std::string, std::string> entries_;

public:
    std::streamoff length = 0;

    explicit metaHeader(const imageSink& sink) : sink_(sink)
    {
        std::ifstream stream(sink.request().file, std::ios::binary);
        std::string line;
        for (label i = 0; i < 1000 && entries_.count("elementdatafile") == 0
             && std::getline(stream, line);
             ++i)
        {
            length += std::streamoff(line.size()) + 1;
            line.erase(0, line.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0);
            if (line.find('\0') != std::string::npos)
            {
                sink.fail("is not a plain text header. Save it as UTF-8.");
            }
            const std::size_t equals = line.find('=');
            entries_[lowerCase(trimmed(line.substr(0, equals)))] =
                trimmed(line.substr(equals + 1));
        }
    }

    std::string text(const std::string& name, const std::string& fallback = "") const
    {
        const auto found = entries_.find(lowerCase(name));
        if (found == entries_.end() && fallback.empty())
        {
            sink_.fail("'" + name + "' is missing. Add a line '" + name + " = ...'.");
        }
        return found == entries_.end() ? fallback : found->second;
    }

    bool flag(const std::string& name) const
    {
        return lowerCase(text(name, "false")) == "true";
    }

    std::vector<label>
    numbers(const std::string& name, const std::string& fallback = "") const
    {
        std::istringstream stream(text(name, fallback));
        std::vector<label> values;
        for (label value = 0; stream >> value;)
        {
            values.push_back(value);
        }
        if (values.empty() || !stream.eof())
        {
            sink_.fail("'" + name + "' must hold whole numbers, separated by spaces.");
        }
        return values;
    }
};

} // namespace

void readRaw(imageSink& sink)
{
    const imageRequest& request = sink.request();
    const bool given = request.dims != labelVector(Zero);
    if (given)
    {
        sink.check(request.dims);
    }
    const bool compressed = isGzip(request.file);
    const double bytes = countBytes(request.file, 0, compressed);
    const double count = voxelCount(request.dims);
    if (!given || (bytes != count && bytes != 2 * count))
    {
        sink.fail(
            "holds " + shown(bytes, 15) + " bytes, "
            + (given ? "which does not fit -dims " + shownDims(request.dims) + " ("
                       + shown(count, 15) + " voxels)"
                       + (bytes < count ? "; is it truncated? " : ". ")
                     : "and as a raw file needs -dims '(nx ny nz)'. ")
            + suggestDims(bytes, request.dims));
    }
    readRows(
        sink, byteStream(request.file, 0, compressed), request.dims,
        {bytes == count ? 8 : 16, request.bigEndian, 1, 1});
}

void readMetaImage(imageSink& sink)
{
    const metaHeader header(sink);
    const std::vector<label> size = header.numbers("DimSize");
    if (size.size() < 2 || size.size() > 3
        || header.numbers("ElementNumberOfChannels", "1")[0] != 1)
    {
        sink.fail("'DimSize' must give 2 or 3 sides, of an image with one channel.");
    }
    const labelVector dims(size[0], size[1], size.size() == 3 ? size[2] : 1);
    sink.check(dims);

    std::istringstream spacing(header.text("ElementSpacing", "1"));
    double first = 1;
    spacing >> first;
    for (double next = 0, n = 1; n < double(size.size()) && spacing >> next; ++n)
    {
        if (!(std::abs(next - first) <= 1e-3 * std::abs(first)))
        {
            sink.fail("'ElementSpacing' differs between the axes. Resample the image "
                      "to cubic voxels.");
        }
    }

    const label type = wordList({"met_uchar", "met_char", "met_ushort", "met_short"})
                           .find(word(lowerCase(header.text("ElementType")), false));
    if (type < 0)
    {
        sink.fail("'ElementType' is not one of MET_UCHAR, MET_CHAR, MET_USHORT and "
                  "MET_SHORT. Save the image with 8 or 16 bits.");
    }
    const imageSink::rowFormat format{
        type < 2 ? 8 : 16,
        header.flag("ElementByteOrderMSB") || header.flag("BinaryDataByteOrderMSB"), 1,
        1};

    const std::string name = header.text("ElementDataFile");
    const bool local = lowerCase(name) == "local";
    const fileName& own = sink.request().file;
    const fileName data(
        local                ? own
            : name[0] == '/' ? name
                             : own.path() + '/' + name,
        false);
    if (!isFile(data, false))
    {
        sink.fail(
            "'ElementDataFile' names '" + name
            + "', which is missing. Put it beside the header.");
    }
    const bool compressed = header.flag("CompressedData") || (!local && isGzip(data));
    const double needed = voxelCount(dims) * format.bits / 8;
    const label skipped = compressed ? 0 : header.numbers("HeaderSize", "0")[0];
    const auto offset = std::streamoff(
        skipped < 0 ? std::max(double(fileSize(data)) - needed, 0.0)
                    : double(skipped + (local ? header.length : 0)));
    const double bytes = countBytes(data, offset, compressed);
    if (bytes != needed)
    {
        refuse(
            data,
            "holds " + shown(bytes, 15)
                + " bytes, but 'DimSize' and 'ElementType' need " + shown(needed, 15)
                + (bytes < needed ? "; is it truncated? " : ". ")
                + suggestDims(std::max(bytes, 0.0), dims));
    }
    readRows(sink, byteStream(data, offset, compressed), dims, format, type % 2 == 1);
}

} // namespace twoScale
} // namespace Foam
