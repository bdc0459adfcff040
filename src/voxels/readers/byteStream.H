// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_byteStream_H
#define twoScale_byteStream_H

#include "imageSink.H"

#include <fstream>
#include <zlib.h>

namespace Foam
{
namespace twoScale
{

//- A file's bytes from some offset, unpacked on the way
class byteStream
{
public:
    enum packing
    {
        plain,
        //- By zlib or gzip
        deflated,
        //- Avizo's HxByteRLE
        runLength
    };

private:
    const fileName name_;
    std::ifstream stream_;
    const packing packing_;
    z_stream inflater_{};
    std::vector<unsigned char> input_;
    bool complete_ = false;

    //- What is left of a run, and its value; that is -1 for a run of unlike bytes
    int runLeft_ = 0, runValue_ = -1;

    std::size_t inflateInto(unsigned char* data, std::size_t size);
    std::size_t expandInto(unsigned char* data, std::size_t size);

public:
    byteStream(
        const imageSink& sink, const fileName& file, std::streamoff offset,
        packing kind);
    byteStream(const byteStream&) = delete;
    void operator=(const byteStream&) = delete;
    ~byteStream() { inflateEnd(&inflater_); }

    //- Whether a file is long enough for so many bytes. That tells a false size before
    //  any memory is taken for it.
    static bool couldHold(const fileName& file, double bytes, bool compressed);

    //- Both return how many bytes there were
    std::size_t read(std::vector<unsigned char>& data);
    double skip(double count);

    //- Hand the sink some pages of a size. The first has a number.
    void readPages(
        imageSink& sink, const labelVector& dims, const sampleFormat& format,
        label firstPage = 0);
};

//- The first bytes of a file, or as many as it has
std::string startOf(const fileName& file, std::size_t count);

bool isGzip(const fileName& file);

//- A path that a header gives, which may be relative to it and have backslashes
fileName besideFile(const fileName& header, std::string path);

} // namespace twoScale
} // namespace Foam

#endif
