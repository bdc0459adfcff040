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
        //- Compressed by zlib or gzip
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

    //- The bytes left in the current run, and its repeated value, which is -1 in a run
    //  of literal bytes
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

    //- Whether a file is long enough to hold this many bytes. This exposes a false size
    //  in a header before any memory is taken for it.
    static bool couldHold(const fileName& file, double bytes, bool compressed);

    //- Read or skip bytes. Both return the number that the file still had.
    std::size_t read(std::vector<unsigned char>& data);
    double skip(double count);

    //- Hand the sink dims.z() pages of dims.x() by dims.y() pixels, numbered from
    //  firstPage. Pages that the sink does not want are skipped.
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
