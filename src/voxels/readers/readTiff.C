// SPDX-License-Identifier: GPL-3.0-or-later

#include "byteStream.H"
#include "tiffDescription.H"
#include "text.H"

#include <cstring>
#include <memory>
#include <tiffio.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- libtiff's last complaint
std::string& tiffError()
{
    static std::string text;
    return text;
}

void noteError(const char*, const char* format, va_list arguments)
{
    char text[256];
    std::vsnprintf(text, sizeof(text), format, arguments);
    tiffError() = text;
}

void checkTiff(const imageSink& sink, const bool good)
{
    if (!good || !tiffError().empty())
    {
        sink.fail(
            "is a truncated or damaged TIFF (" + tiffError()
            + "). Copy or export it again.");
    }
}

template<class Type>
Type tag(TIFF* tiff, const ttag_t name)
{
    Type value{};
    TIFFGetFieldDefaulted(tiff, name, &value);
    return value;
}

labelVector pageSize(TIFF* tiff)
{
    const auto side = [&](const ttag_t name)
    { return label(std::min(tag<std::uint32_t>(tiff, name), 1000000000U)); };
    return {side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH), 1};
}

sampleFormat pageFormat(TIFF* tiff, const imageSink& sink)
{
    // libtiff hands over the samples in this machine's byte order.
    const int type = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT);
    sampleFormat format(
        type == SAMPLEFORMAT_INT                                     ? 'i'
            : type == SAMPLEFORMAT_IEEEFP                            ? 'f'
            : type == SAMPLEFORMAT_UINT || type == SAMPLEFORMAT_VOID ? 'u'
                                                                     : '?',
        tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE));
    format.samples = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
    if (!format.isValid() || format.samples < 1 || format.samples > 64)
    {
        sink.fail(
            "has a 'SampleFormat' of " + std::to_string(type) + " with "
            + std::to_string(format.bits)
            + " bits. Save it with integers of 8, 16 or 32 bits, or as 32-bit floats.");
    }

    int photometric = tag<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
    if (photometric == PHOTOMETRIC_YCBCR
        && tag<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_JPEG)
    {
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
        photometric = PHOTOMETRIC_RGB;
    }
    if (photometric > PHOTOMETRIC_MASK)
    {
        sink.fail(
            "has its colours as CMYK, YCbCr or Lab ('PhotometricInterpretation' "
            + std::to_string(photometric) + "). Save it as grey values or RGB.");
    }
    std::uint16_t nExtra = 0, *extra = nullptr;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &nExtra, &extra);
    const bool opacity =
        format.samples == 2 && nExtra == 1 && extra[0] != EXTRASAMPLE_UNSPECIFIED;
    format.colours = photometric == PHOTOMETRIC_RGB && format.samples >= 3 ? 3
        : format.samples == 1 || opacity                                   ? 1
                                                                           : 0;
    return format;
}

std::vector<unsigned char> paletteOf(TIFF* tiff, const sampleFormat& format)
{
    std::vector<unsigned char> colours;
    std::uint16_t* maps[3] = {};
    if (tag<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_PALETTE
        && format.bits <= 16
        && TIFFGetField(tiff, TIFFTAG_COLORMAP, &maps[0], &maps[1], &maps[2]) != 0)
    {
        // The entries have 16 bits, of which some writers use only the low ones.
        const int count = 1 << format.bits;
        const int shift = std::any_of(
                              maps, maps + 3,
                              [&](const std::uint16_t* map)
                              { return *std::max_element(map, map + count) > 255; })
            ? 8
            : 0;
        for (int i = 0; i < 3 * count; ++i)
        {
            colours.push_back(maps[i % 3][i / 3] >> shift);
        }
    }
    return colours;
}

//- Call the visitor with each row of one plane of the current page
template<class Visitor>
void forEachRow(
    TIFF* tiff, const imageSink& sink, const sampleFormat& format, const int plane,
    const Visitor& visit)
{
    const labelVector dims = pageSize(tiff);
    if (TIFFIsTiled(tiff) == 0)
    {
        std::vector<unsigned char> row(
            std::max(format.bytes(dims.x()), std::size_t(TIFFScanlineSize(tiff))));
        for (label y = 0; y < dims.y(); ++y)
        {
            checkTiff(sink, TIFFReadScanline(tiff, row.data(), y, plane) >= 0);
            visit(y, row.data());
        }
        return;
    }

    const label width = label(tag<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH));
    const label height = label(tag<std::uint32_t>(tiff, TIFFTAG_TILELENGTH));
    checkTiff(
        sink,
        width > 0 && height > 0 && width % 8 == 0 && double(width) * height < 1e8);
    const std::size_t tileRow = format.bytes(width);
    const std::size_t bandRow = tileRow * (dims.x() / width + 1);
    checkCapacity(sink.request().file, "its tiles", 0, double(bandRow) * height);
    std::vector<unsigned char> tile(
        std::max(tileRow * height, std::size_t(TIFFTileSize(tiff))));
    std::vector<unsigned char> band(bandRow * height);
    for (label top = 0; top < dims.y(); top += height)
    {
        for (label left = 0; left < dims.x(); left += width)
        {
            checkTiff(sink, TIFFReadTile(tiff, tile.data(), left, top, 0, plane) >= 0);
            for (label y = 0; y < height; ++y)
            {
                std::memcpy(
                    &band[y * bandRow + left / width * tileRow], &tile[y * tileRow],
                    tileRow);
            }
        }
        for (label y = 0; y < height && top + y < dims.y(); ++y)
        {
            visit(top + y, &band[y * bandRow]);
        }
    }
}

void readPage(TIFF* tiff, imageSink& sink, const label page)
{
    const sampleFormat format = pageFormat(tiff, sink);
    sink.setPalette(paletteOf(tiff, format));
    if (format.samples == 1
        || tag<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG)
    {
        forEachRow(
            tiff, sink, format, 0,
            [&](const label y, const unsigned char* row)
            { sink.put(y, page, row, format); });
        return;
    }

    // Each sample has a plane of its own.
    const labelVector dims = pageSize(tiff);
    checkCapacity(
        sink.request().file, "a page of its planes", 0,
        8 * voxelCount(dims) * format.samples);
    const std::size_t width = std::size_t(dims.x()) * format.samples;
    std::vector<double> pixels(width * dims.y());
    const sampleFormat single(format.kind, format.bits);
    for (int plane = 0; plane < format.samples; ++plane)
    {
        forEachRow(
            tiff, sink, single, plane,
            [&](const label y, const unsigned char* row)
            {
                for (label x = 0; x < dims.x(); ++x)
                {
                    pixels[y * width + std::size_t(x) * format.samples + plane] =
                        single.at(row, x);
                }
            });
    }
    sampleFormat joined(format);
    joined.kind = 'f';
    joined.bits = 64;
    for (label y = 0; y < dims.y(); ++y)
    {
        sink.put(
            y, page, reinterpret_cast<const unsigned char*>(&pixels[y * width]),
            joined);
    }
}

//- The file offsets of the pages, without thumbnails and masks. The first page is left
//  as the current one.
std::vector<std::uint64_t> findPages(TIFF* tiff, const imageSink& sink)
{
    std::vector<std::uint64_t> pages;
    const std::uint64_t first = TIFFCurrentDirOffset(tiff);
    do
    {
        if ((tag<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE)
             & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK))
            == 0)
        {
            pages.push_back(TIFFCurrentDirOffset(tiff));
        }
    } while (TIFFReadDirectory(tiff) != 0);
    checkTiff(sink, true);
    pages.resize(std::max(pages.size(), std::size_t(1)), first);
    checkTiff(sink, TIFFSetSubDirectory(tiff, pages[0]) != 0);
    return pages;
}

//- Read a stack that has a directory only for its first page, and all its pixels in one
//  block. ImageJ writes stacks of more than 4 GB in that way.
void readContiguousPages(
    TIFF* tiff, imageSink& sink, const imageLayout& layout,
    const tiffDescription& description)
{
    sampleFormat format = pageFormat(tiff, sink);
    format.bigEndian = TIFFIsBigEndian(tiff) != 0;
    const labelVector page = pageSize(tiff);
    const double start = double(TIFFGetStrileOffset(tiff, 0)),
                 bytes = double(format.bytes(page.x())) * page.y();
    if (TIFFIsTiled(tiff) != 0
        || tag<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) != COMPRESSION_NONE
        || !byteStream::couldHold(
            sink.request().file, start + bytes * description.nPages(), false))
    {
        sink.fail(
            "is truncated: its description promises " + shown(description.nPages(), 15)
            + " images, and it holds fewer. Copy or export it again.");
    }
    sink.begin(layout);
    sink.setPalette(paletteOf(tiff, format));
    const tiffDescription::selection chosen = description.chosenPages();
    for (label z = sink.wantedPages().first; z < sink.wantedPages().second; ++z)
    {
        byteStream(
            sink, sink.request().file,
            std::streamoff(start + bytes * double(chosen.first + z * chosen.step)),
            byteStream::plain)
            .readPages(sink, page, format, z);
    }
}

} // namespace

void readTiff(imageSink& sink)
{
    tiffError().clear();
    TIFFSetErrorHandler(noteError);
    TIFFSetWarningHandler(nullptr);

    // "m" turns memory mapping off, under which a truncated file can crash.
    const std::unique_ptr<TIFF, void (*)(TIFF*)> file(
        TIFFOpen(sink.request().file.c_str(), "rm"), TIFFClose);
    TIFF* tiff = file.get();
    checkTiff(sink, tiff != nullptr);
    const std::vector<std::uint64_t> pages = findPages(tiff, sink);
    const labelVector size = pageSize(tiff);
    const sampleFormat format = pageFormat(tiff, sink);
    if (tag<std::uint32_t>(tiff, TIFFTAG_IMAGEDEPTH) > 1)
    {
        sink.fail("has an 'ImageDepth', with a volume in each page. Save it with a "
                  "page for each slice.");
    }
    checkTiff(
        sink,
        tag<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) != COMPRESSION_NONE
            || byteStream::couldHold(
                sink.request().file, double(format.bytes(size.x())) * size.y(), false));

    imageLayout layout(size);
    const int orientation = tag<std::uint16_t>(tiff, TIFFTAG_ORIENTATION);
    layout.orient(orientation);
    const vector resolution(
        tag<float>(tiff, TIFFTAG_XRESOLUTION), tag<float>(tiff, TIFFTAG_YRESOLUTION),
        0);
    const int unit = tag<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT);
    const scalar metres = unit == RESUNIT_CENTIMETER ? 0.01 : 0.0254;
    layout.setResolution(resolution.x() / metres, resolution.y() / metres);
    layout.unit = unit == RESUNIT_NONE ? 0 : layout.unit;

    tiffDescription description(
        sink, tag<const char*>(tiff, TIFFTAG_IMAGEDESCRIPTION), layout, resolution,
        format);
    const auto nPages = double(pages.size());
    if (description.nPages() == 1
        || (sink.inSeries() && nPages == 1
            && !byteStream::couldHold(
                sink.request().file, voxelCount(size) * description.nPages(), false)))
    {
        // A slice may have kept the description of the stack that it came from.
        description.counts = labelVector(1, label(nPages), 1);
    }
    if (nPages > 1 && description.nPages() != nPages)
    {
        sink.fail(
            "has " + shown(nPages) + " pages, but its description says "
            + shown(description.nPages(), 15) + "; is it truncated? Export it again.");
    }
    sink.slope = description.slope;
    sink.offset = description.offset;
    const tiffDescription::selection chosen = description.chosenPages();
    layout.stored.z() = layout.size.z() = chosen.count;
    layout.picture = chosen.count == 1;
    if (description.nPages() > nPages)
    {
        readContiguousPages(tiff, sink, layout, description);
        return;
    }

    sink.begin(layout);
    for (label z = sink.wantedPages().first; z < sink.wantedPages().second; ++z)
    {
        const auto page = std::size_t(chosen.first + z * chosen.step);
        checkTiff(sink, TIFFSetSubDirectory(tiff, pages[page]) != 0);
        if (pageSize(tiff) != size
            || tag<std::uint16_t>(tiff, TIFFTAG_ORIENTATION) != orientation)
        {
            sink.fail(
                "has another size or orientation on page " + std::to_string(page + 1)
                + ". Remove thumbnails, and save all pages alike.");
        }
        readPage(tiff, sink, z);
    }
}

} // namespace twoScale
} // namespace Foam
