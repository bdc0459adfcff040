// SPDX-License-Identifier: GPL-3.0-or-later

#include "byteStream.H"
#include "input.H"
#include "OSspecific.H"

namespace Foam
{
namespace twoScale
{

byteStream::byteStream(
    const imageSink& sink, const fileName& file, const std::streamoff offset,
    const packing kind)
    : name_(sink.nameOf(file)),
      stream_(file, std::ios::binary),
      packing_(kind),
      input_(1 << 16)
{
    if (!stream_.seekg(offset))
    {
        refuse(name_, "cannot be read. Check its name and permissions.");
    }
    // Adding 32 to the window's size accepts both gzip and zlib data.
    inflateInit2(&inflater_, MAX_WBITS + 32);
}

bool byteStream::couldHold(
    const fileName& file, const double bytes, const bool compressed)
{
    // Deflate packs at most 1032 bytes into one.
    return bytes <= double(fileSize(file)) * (compressed ? 1032 : 1);
}

std::size_t byteStream::inflateInto(unsigned char* data, const std::size_t size)
{
    inflater_.next_out = data;
    inflater_.avail_out = uInt(size);
    while (inflater_.avail_out > 0)
    {
        if (inflater_.avail_in == 0)
        {
            inflater_.next_in = input_.data();
            inflater_.avail_in = uInt(stream_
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
                name_,
                "is truncated or damaged: its compressed data break off. Copy or "
                "export it again.");
        }
        // Parallel compressors write several streams in a row.
        complete_ = status == Z_STREAM_END && inflateReset(&inflater_) == Z_OK;
    }
    return size - inflater_.avail_out;
}

// A run starts with a byte whose low seven bits are its length. If the top bit is set,
// that many literal bytes follow. If not, one byte follows, which is repeated.
std::size_t byteStream::expandInto(unsigned char* data, const std::size_t size)
{
    for (std::size_t i = 0; i < size; ++i, --runLeft_)
    {
        if (runLeft_ == 0)
        {
            const int length = stream_.get();
            runLeft_ = length & 127;
            runValue_ = length > 127 ? -1 : stream_.get();
        }
        data[i] = runValue_ < 0 ? stream_.get() : runValue_;
        if (!stream_ || runLeft_ == 0)
        {
            return i;
        }
    }
    return size;
}

std::size_t byteStream::read(std::vector<unsigned char>& data)
{
    return packing_ == deflated ? inflateInto(data.data(), data.size())
        : packing_ == runLength
        ? expandInto(data.data(), data.size())
        : stream_
              .read(reinterpret_cast<char*>(data.data()), std::streamsize(data.size()))
              .gcount();
}

double byteStream::skip(const double count)
{
    double total = 0;
    if (packing_ == plain)
    {
        const std::streamoff here = stream_.tellg();
        total = std::min(
            std::max(double(stream_.seekg(0, std::ios::end).tellg() - here), 0.0),
            count);
        stream_.seekg(here + std::streamoff(total));
        return total;
    }
    std::vector<unsigned char> block;
    for (std::size_t got = 1; got > 0; total += double(got))
    {
        block.resize(std::size_t(std::min(count - total, 65536.0)));
        got = read(block);
    }
    return total;
}

void byteStream::readPages(
    imageSink& sink, const labelVector& dims, const sampleFormat& format,
    const label firstPage)
{
    const label first = max(sink.wantedPages().first - firstPage, label(0));
    const label end = min(sink.wantedPages().second - firstPage, dims.z());
    checkCapacity(
        name_, "a row of its pixels", double(format.bytes(dims.x())),
        double(format.bytes(dims.x())));
    std::vector<unsigned char> row(format.bytes(dims.x()));
    skip(first < end ? double(row.size()) * dims.y() * first : 0);
    for (label z = first; z < end; ++z)
    {
        for (label y = 0; y < dims.y(); ++y)
        {
            if (read(row) != row.size())
            {
                refuse(
                    name_,
                    "is truncated: it holds fewer voxels than its header says. Copy or "
                    "export it again.");
            }
            sink.put(y, firstPage + z, row.data(), format);
        }
    }
}

std::string startOf(const fileName& file, const std::size_t count)
{
    std::string start(count, ' ');
    start.resize(std::ifstream(file, std::ios::binary)
                     .read(&start[0], std::streamsize(count))
                     .gcount());
    return start;
}

bool isGzip(const fileName& file)
{
    return startOf(file, 3) == "\x1f\x8b\x08";
}

fileName besideFile(const fileName& header, std::string path)
{
    std::replace(path.begin(), path.end(), '\\', '/');
    const std::string folder = header.substr(0, header.rfind('/') + 1);
    return {path[0] == '/' ? path : folder + path, false};
}

} // namespace twoScale
} // namespace Foam
