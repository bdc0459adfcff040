// SPDX-License-Identifier: GPL-3.0-or-later

// MetaImage (.mhd and .mha), as MetaIO reads it.

#include "input.H"
#include "metaHeader.H"
#include "numberStream.H"
#include "rawChecks.H"
#include "OSspecific.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Where a file's samples are
struct metaData
{
    fileName file;
    std::streamoff offset = 0;
    byteStream::packing packing = byteStream::plain;

    //- How many bytes it holds, and how many it should
    double bytes, needed;

    metaData(
        const imageSink& sink, const metaHeader& header, const fileName& data,
        const double size)
        : file(data),
          needed(size)
    {
        const bool compressed =
            header.flag("CompressedData") || (!header.isLocal() && isGzip(data));
        packing = compressed ? byteStream::deflated : byteStream::plain;

        // A 'HeaderSize' of -1 says that the data are the end of the file.
        const double skipped =
            std::min(header.numbers("HeaderSize", "0")[0], double(fileSize(file)));
        offset = std::streamoff(
            skipped < 0 && !compressed ? std::max(double(fileSize(file)) - needed, 0.0)
                                       : std::max(skipped, 0.0)
                    + double(header.isLocal() ? header.length : 0));
        bytes = byteStream(sink, file, offset, packing).skip(VGREAT);
    }
};

} // namespace

void readMetaImage(imageSink& sink)
{
    const metaHeader header(sink);
    imageLayout layout(header.layout());
    const sampleFormat format(header.format());
    const fileNameList files(header.dataFiles(layout.stored.z()));
    sink.recode = header.runCommands(layout);
    const labelVector share(
        layout.stored.x(), layout.stored.y(), layout.stored.z() / files.size());

    if (!header.isLocal() && header.numbers("HeaderSize", "0")[0] == 0
        && !header.flag("CompressedData") && hasKnownHeader(files[0]))
    {
        sink.readSeries(files, &layout);
        return;
    }
    if (!header.flag("BinaryData", true))
    {
        if (files.size() > 1
            || !byteStream::couldHold(files[0], voxelCount(share), false))
        {
            sink.fail("'BinaryData' is False, which needs one file with a number for "
                      "each voxel. Is it truncated?");
        }
        sink.begin(layout);
        numberStream(sink, files[0], header.isLocal() ? header.length : 0)
            .readPages(sink, share, format.samples);
        return;
    }

    forAll(files, i)
    {
        const metaData data(
            sink, header, files[i],
            double(format.bytes(share.x())) * share.y() * share.z());
        if (data.bytes != data.needed)
        {
            refuse(
                sink.nameOf(data.file),
                "holds " + shown(data.bytes, 15)
                    + " bytes, but 'DimSize' and 'ElementType' of "
                    + sink.nameOf(sink.request().file) + " need "
                    + shown(data.needed, 15)
                    + (data.bytes < data.needed
                           ? "; is it truncated?"
                           : ". Correct them, or give 'HeaderSize'."));
        }
        if (i == 0)
        {
            sink.begin(layout);
        }
        if (files.size() == 1 && format.samples == 1)
        {
            checkPlausible(
                sink, byteStream(sink, data.file, data.offset, data.packing), share,
                format, "'DimSize'", "'ElementByteOrderMSB'");
        }
        byteStream(sink, data.file, data.offset, data.packing)
            .readPages(sink, share, format, i);
    }
}

} // namespace twoScale
} // namespace Foam
