// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSink.H"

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

labelVector pageSize(TIFF* tiff, const label nPages)
{
    return {
        label(tag<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH)),
        label(tag<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH)), nPages};
}

imageSink::rowFormat pageFormat(TIFF* tiff, const imageSink& sink)
{
    const int bits = tag<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
    const int samples = tag<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
    if (bits == 0 || 16 % bits != 0
        || tag<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP)
    {
        sink.fail(
            "has " + std::to_string(bits)
            + "-bit or floating-point samples. Save it with 8- or 16-bit integers.");
    }
    if (samples > 4
        || (samples > 1
            && tag<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG))
    {
        sink.fail("has several channels. Save it as grey values or labels.");
    }
    // libtiff hands over the samples in this machine's byte order.
    return {
        bits, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__, samples, samples >= 3 ? 3 : 1};
}

void readTiles(
    TIFF* tiff, imageSink& sink, const labelVector& dims, const label page,
    const imageSink::rowFormat& format)
{
    const label width = label(tag<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH));
    const label height = label(tag<std::uint32_t>(tiff, TIFFTAG_TILELENGTH));
    checkTiff(
        sink,
        width > 0 && height > 0 && width % 8 == 0 && double(width) * height < 1e9);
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
            checkTiff(sink, TIFFReadTile(tiff, tile.data(), left, top, 0, 0) >= 0);
            for (label y = 0; y < height; ++y)
            {
                std::memcpy(
                    &band[y * bandRow + left / width * tileRow], &tile[y * tileRow],
                    tileRow);
            }
        }
        for (label y = 0; y < height && top + y < dims.y(); ++y)
        {
            sink.put(top + y, page, &band[y * bandRow], format);
        }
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

    const labelVector dims = pageSize(tiff, label(TIFFNumberOfDirectories(tiff)));
    checkTiff(sink, true);
    sink.begin(dims, dims.z() == 1);
    for (label page = 0; page < dims.z(); ++page)
    {
        checkTiff(sink, page == 0 || TIFFReadDirectory(tiff) != 0);
        if (pageSize(tiff, dims.z()) != dims)
        {
            sink.fail(
                "has another size on page " + std::to_string(page + 1)
                + ". Remove thumbnails, and save pages of one size.");
        }
        const imageSink::rowFormat format = pageFormat(tiff, sink);
        if (TIFFIsTiled(tiff) != 0)
        {
            readTiles(tiff, sink, dims, page, format);
            continue;
        }
        std::vector<unsigned char> row(
            std::max(format.bytes(dims.x()), std::size_t(TIFFScanlineSize(tiff))));
        for (label y = 0; y < dims.y(); ++y)
        {
            checkTiff(sink, TIFFReadScanline(tiff, row.data(), y) >= 0);
            sink.put(y, page, row.data(), format);
        }
    }
}

} // namespace twoScale
} // namespace Foam
