// SPDX-License-Identifier: GPL-3.0-or-later

// Voxels without a header.

#include "rawChecks.H"
#include "text.H"

namespace Foam
{
namespace twoScale
{

void readRaw(imageSink& sink)
{
    const imageRequest& request = sink.request();
    const labelVector dims(
        request.dims.x(), request.dims.y(), sink.inSeries() ? 1 : request.dims.z());
    const bool given = request.dims != labelVector(Zero);
    if (given)
    {
        sink.check(dims);
    }
    const byteStream::packing packing =
        isGzip(request.file) ? byteStream::deflated : byteStream::plain;
    const double bytes = byteStream(sink, request.file, 0, packing).skip(VGREAT);
    const double count = voxelCount(dims);
    const sampleFormat format(
        request.dataType.empty()
            ? sampleFormat('u', bytes == count ? 8 : 16, request.bigEndian)
            : sampleFormat::named(request.dataType, request.bigEndian));
    if (given && request.dataType.empty() && (bytes == 4 * count || bytes == 8 * count))
    {
        sink.fail(
            "holds " + shown(bytes / count) + " bytes for each voxel of -dims "
            + shownDims(dims)
            + ". Check those, or say what the bytes are with -dataType, such as "
              "float32.");
    }
    if (!given || bytes != count * format.bits / 8)
    {
        sink.fail(
            "holds " + shown(bytes, 15) + " bytes, "
            + (given ? "which does not fit -dims " + shownDims(dims) + " ("
                       + shown(count, 15) + " voxels)"
                       + (bytes < count ? "; is it truncated? " : ". ")
                     : "has no header that is known, and as a raw file needs -dims "
                       "'(nx ny nz)'. ")
            + likelyDims(
                byteStream(sink, request.file, 0, packing), bytes,
                request.dataType.empty() ? sampleFormat() : format)
            + suggestDims(
                request.dataType.empty() ? bytes : 8 * bytes / format.bits,
                request.dims));
    }
    sink.begin(dims, false);
    if (!sink.inSeries())
    {
        checkPlausible(
            sink, byteStream(sink, request.file, 0, packing), dims, format, "-dims",
            "-bigEndian");
    }
    byteStream(sink, request.file, 0, packing).readPages(sink, dims, format);
}

} // namespace twoScale
} // namespace Foam
