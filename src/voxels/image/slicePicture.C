// SPDX-License-Identifier: GPL-3.0-or-later

#include "slicePicture.H"
#include "atomicFile.H"
#include "messageStream.H"

#include <png.h>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Indices into the palette. The first three equal the phases of a poreImage.
enum colour : std::uint8_t
{
    solid,
    pore,
    fluid1,
    dropped,
    unresolved,
    paper,
    ink
};
const png_byte palette[] = {217, 212, 199, 30,  40,  70,  0,   114, 178, 213, 94,
                            0,   158, 202, 225, 255, 255, 255, 0,   0,   0};

//- In pixels: the longest side of a slice, and the gaps
const double longestSide = 440;
const label gap = 30;

//- Draw the letter x, y or z, as five by five dots of three pixels
void drawLetter(
    voxelGrid<std::uint8_t>& canvas, const direction axis, const label left,
    const label top)
{
    const char* const dots[] = {
        "#   # # #   #   # # #   #", "#   # # #   #   #   #    ",
        "#####   #   #   #   #####"};
    forEachVoxel(
        labelVector(15, 15, 1),
        [&](const labelVector& at)
        {
            canvas(at + labelVector(left, top, 0)) =
                dots[axis][at.y() / 3 * 5 + at.x() / 3] == '#' ? ink : paper;
        });
}

} // namespace

template<class Visitor>
void slicePicture::forEachPixel(const poreImage& image, const Visitor& visit)
{
    const labelVector& dims = image.voxels.dims;
    for (view& one : views_)
    {
        forEachVoxel(
            one.colours.dims,
            [&](const labelVector& pixel)
            {
                labelVector at(dims.x() / 2, dims.y() / 2, dims.z() / 2);
                at[one.right] =
                    label((pixel.x() + 0.5) * dims[one.right] / one.colours.dims.x());
                at[one.up] = dims[one.up] - 1
                    - label((pixel.y() + 0.5) * dims[one.up] / one.colours.dims.y());
                visit(one.colours(pixel), at);
            });
    }
}

slicePicture::slicePicture(const poreImage& image)
{
    const labelVector& dims = image.voxels.dims;
    const double zoom = longestSide * (cmptMin(dims) == 1 ? 2 : 1) / cmptMax(dims);
    const auto pixels = [&](const direction axis)
    { return label(std::ceil(dims[axis] * (zoom > 1 ? std::floor(zoom) : zoom))); };
    for (const direction normal : {direction(2), direction(1), direction(0)})
    {
        const direction right = normal == 0 ? 1 : 0, up = normal == 2 ? 1 : 2;
        if (!image.isFlat(right) && !image.isFlat(up))
        {
            views_.push_back(
                {right, up,
                 voxelGrid<std::uint8_t>(labelVector(pixels(right), pixels(up), 1))});
        }
    }
    forEachPixel(
        image,
        [&](std::uint8_t& shown, const labelVector& at)
        {
            shown = image.unresolved != 0 && image.labels.index(at) == image.unresolved
                ? std::uint8_t(unresolved)
                : std::uint8_t(image.voxels(at));
        });
}

void slicePicture::markDropped(const poreImage& image)
{
    forEachPixel(
        image,
        [&](std::uint8_t& shown, const labelVector& at)
        {
            shown = (shown == pore || shown == fluid1)
                    && image.voxels(at) == poreImage::solid
                ? std::uint8_t(dropped)
                : shown;
        });
}

void slicePicture::write(const fileName& caseFolder) const
{
    labelVector size(gap, 0, 1);
    for (const view& one : views_)
    {
        size = labelVector(
            size.x() + one.colours.dims.x() + gap,
            max(size.y(), one.colours.dims.y() + 2 * gap), 1);
    }
    voxelGrid<std::uint8_t> canvas(size, paper);
    label left = gap;
    for (const view& one : views_)
    {
        const labelVector& dims = one.colours.dims;
        const labelVector corner(left, size.y() - gap - dims.y(), 0);
        forEachVoxel(
            dims,
            [&](const labelVector& at) { canvas(corner + at) = one.colours(at); });
        drawLetter(canvas, one.up, left - 20, corner.y());
        drawLetter(canvas, one.right, left + dims.x() - 15, size.y() - gap + 5);
        left += dims.x() + gap;
    }

    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = size.x();
    png.height = size.y();
    png.format = PNG_FORMAT_RGB_COLORMAP;
    png.flags = PNG_IMAGE_FLAG_FAST;
    png.colormap_entries = sizeof(palette) / 3;
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(length, ' ');
    png_image_write_to_memory(
        &png, &bytes[0], &length, 0, canvas.values.data(), 0, palette);
    const fileName file(caseFolder / "postProcessing/scan/slices.png");
    writeText(file, bytes.substr(0, length));
    Info << "The middle slices, with dark pores, red closed ones and pale solid: "
         << file.c_str() << endl;
}

} // namespace twoScale
} // namespace Foam
