// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSink.H"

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

    bool readHeader() const
    {
        if (setjmp(png_jmpbuf(png)) != 0)
        {
            return false;
        }
        png_read_info(png, info);
        return true;
    }

    bool readRows(png_bytepp rows) const
    {
        if (setjmp(png_jmpbuf(png)) != 0)
        {
            return false;
        }
        png_read_image(png, rows);
        return true;
    }
};

} // namespace

void readPng(imageSink& sink)
{
    const char* const damaged =
        "is a truncated or damaged PNG. Copy or export it again.";
    const pngFile file(sink.request().file);
    if (!file.readHeader())
    {
        sink.fail(damaged);
    }
    const labelVector dims(
        label(png_get_image_width(file.png, file.info)),
        label(png_get_image_height(file.png, file.info)), 1);
    const int samples = png_get_channels(file.png, file.info);
    const imageSink::rowFormat format{
        png_get_bit_depth(file.png, file.info), true, samples, samples >= 3 ? 3 : 1};

    // An interlaced picture can only be read whole.
    const std::size_t rowSize = format.bytes(dims.x());
    checkCapacity(sink.request().file, "its pixels", 0, double(rowSize) * dims.y());
    sink.begin(dims, true);
    std::vector<png_byte> pixels(rowSize * dims.y());
    std::vector<png_bytep> rows(dims.y());
    for (label y = 0; y < dims.y(); ++y)
    {
        rows[y] = &pixels[y * rowSize];
    }
    if (!file.readRows(rows.data()))
    {
        sink.fail(damaged);
    }
    for (label y = 0; y < dims.y(); ++y)
    {
        sink.put(y, 0, rows[y], format);
    }
}

} // namespace twoScale
} // namespace Foam
