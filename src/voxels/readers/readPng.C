// SPDX-License-Identifier: GPL-3.0-or-later

#include "byteStream.H"
#include "pythonReader.H"

#include <cstdio>
#include <memory>
#include <png.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- libpng reports errors by a long jump, so each call is made from a frame
//  that has nothing to destroy.
class pngFile
{
    std::unique_ptr<FILE, int (*)(FILE*)> file_;

public:
    png_structp png;
    png_infop info;
    int nPasses = 1;

    explicit pngFile(const fileName& name)
        : file_(std::fopen(name.c_str(), "rb"), std::fclose),
          png(png_create_read_struct(
              PNG_LIBPNG_VER_STRING, nullptr,
              [](png_structp failed, png_const_charp) { png_longjmp(failed, 1); },
              [](png_structp, png_const_charp) {})),
          info(png_create_info_struct(png))
    {
        png_init_io(png, file_.get());
    }

    ~pngFile() { png_destroy_read_struct(&png, &info, nullptr); }

    bool readHeader()
    {
        if (setjmp(png_jmpbuf(png)) != 0)
        {
            return false;
        }
        png_read_info(png, info);
        nPasses = png_set_interlace_handling(png);
        return true;
    }

    bool readRow(png_bytep row) const
    {
        if (setjmp(png_jmpbuf(png)) != 0)
        {
            return false;
        }
        png_read_row(png, row, nullptr);
        return true;
    }
};

//- Whether a chunk before the pixels marks the file as an animation, or holds Exif data
//  that may turn it. libpng applies neither, so Pillow reads such a file.
bool needsPillow(const fileName& file)
{
    std::ifstream stream(file, std::ios::binary);
    stream.seekg(8);
    std::string type;
    for (unsigned char head[8];
         type != "IDAT" && stream.read(reinterpret_cast<char*>(head), 8);)
    {
        type.assign(head + 4, head + 8);
        if (type == "acTL" || type == "eXIf")
        {
            return true;
        }
        stream.seekg(std::streamoff(png_get_uint_32(head)) + 4, std::ios::cur);
    }
    return false;
}

std::vector<unsigned char> paletteOf(const pngFile& file)
{
    std::vector<unsigned char> colours;
    png_colorp entries = nullptr;
    int count = 0;
    png_get_PLTE(file.png, file.info, &entries, &count);
    for (int i = 0; i < count; ++i)
    {
        colours.insert(
            colours.end(), {entries[i].red, entries[i].green, entries[i].blue});
    }
    return colours;
}

} // namespace

void readPng(imageSink& sink)
{
    const fileName& name = sink.request().file;
    if (needsPillow(name))
    {
        sink.python().read("picture");
        return;
    }
    const char* const damaged =
        "is a truncated or damaged PNG. Copy or export it again.";
    pngFile file(name);
    if (!file.readHeader())
    {
        sink.fail(damaged);
    }
    const labelVector dims(
        label(png_get_image_width(file.png, file.info)),
        label(png_get_image_height(file.png, file.info)), 1);
    sampleFormat format('u', png_get_bit_depth(file.png, file.info), true);
    format.samples = png_get_channels(file.png, file.info);
    format.colours = format.samples >= 3 ? 3 : 1;
    const std::size_t rowSize = format.bytes(dims.x());
    if (!byteStream::couldHold(name, double(rowSize) * dims.y(), true))
    {
        sink.fail(damaged);
    }

    imageLayout layout(dims);
    layout.picture = true;
    layout.setResolution(
        png_get_x_pixels_per_meter(file.png, file.info),
        png_get_y_pixels_per_meter(file.png, file.info));
    sink.begin(layout);
    if (png_get_color_type(file.png, file.info) == PNG_COLOR_TYPE_PALETTE)
    {
        sink.setPalette(paletteOf(file));
    }

    // An interlaced picture can only be read whole.
    const label nRows = file.nPasses > 1 ? dims.y() : 1;
    checkCapacity(sink.nameOf(name), "its pixels", 0, double(rowSize) * nRows);
    std::vector<png_byte> pixels(rowSize * nRows);
    for (int pass = 1; pass <= file.nPasses; ++pass)
    {
        for (label y = 0; y < dims.y(); ++y)
        {
            png_bytep row = &pixels[y % nRows * rowSize];
            if (!file.readRow(row))
            {
                sink.fail(damaged);
            }
            if (pass == file.nPasses)
            {
                sink.put(y, 0, row, format);
            }
        }
    }
}

} // namespace twoScale
} // namespace Foam
