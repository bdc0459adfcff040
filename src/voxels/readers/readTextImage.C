// SPDX-License-Identifier: GPL-3.0-or-later

// Voxels as text: a picture's table, or a list that may begin with its size.

#include "numberStream.H"

#include "text.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- What a first pass over the numbers finds
struct textShape
{
    double count = 0;
    std::vector<double> firstThree;

    //- The numbers in each line; 0 if the lines differ
    double width = 0;

    explicit textShape(const imageSink& sink)
    {
        numberStream numbers(sink, sink.request().file, 0);
        bool even = true;
        double line = 0, lineStart = 0;
        const auto endLine = [&]()
        {
            even = even && (width == 0 || width == count - lineStart);
            width = count - lineStart;
            lineStart = count;
        };
        for (double value = 0; numbers.next(value); ++count)
        {
            firstThree.resize(std::min(firstThree.size() + 1, std::size_t(3)), value);
            if (numbers.line != line)
            {
                endLine();
                line = numbers.line;
            }
        }
        endLine();
        width = even ? width : 0;
    }

    //- The size that the first nSides numbers give, if it fits the count of the others;
    //  else zero
    labelVector leadingSize(const int nSides) const
    {
        labelVector dims(labelVector::one);
        for (int i = 0; i < nSides && count > 3; ++i)
        {
            const double side = firstThree[i];
            dims[direction(i)] =
                side >= 1 && side <= 1e7 && side == std::floor(side) ? label(side) : 0;
        }
        return count > 3 && voxelCount(dims) == count - nSides ? dims
                                                               : labelVector(Zero);
    }
};

} // namespace

void readTextImage(imageSink& sink)
{
    const textShape shape(sink);
    labelVector dims = sink.request().dims;
    dims.z() = sink.inSeries() ? min(dims.z(), label(1)) : dims.z();
    const bool given = dims != labelVector(Zero);
    const int nLeading = shape.leadingSize(3).x() > 0 ? 3
        : shape.leadingSize(2).x() > 0                ? 2
                                                      : 0;

    // Lines of equal length are taken for the rows of a picture, unless they are very
    // short or very few, as in a list of coordinates. Without -dims, a single table
    // that is far from square is more likely the rows of a volume.
    const double minSide = 8, maxAspectRatio = 4;
    const double height = shape.width > 0 ? shape.count / shape.width : 0;
    const bool table = nLeading == 0 && shape.width >= minSide && height >= minSide
        && std::max(shape.width, height) < 1e7
        && (given ? dims.x() == shape.width && dims.y() == height
                  : sink.inSeries()
                    || std::max(shape.width / height, height / shape.width)
                        < maxAspectRatio);
    dims = nLeading > 0 ? shape.leadingSize(nLeading)
        : table         ? labelVector(label(shape.width), label(height), 1)
                        : dims;
    if (shape.count == 0 || voxelCount(dims) != shape.count - nLeading)
    {
        sink.fail(
            "is text with " + shown(shape.count, 15) + " numbers, "
            + (given ? "which does not fit -dims " + shownDims(dims)
                     : std::string("and needs -dims '(nx ny nz)'"))
            + ". Give one number for each voxel, with x running fastest.");
    }
    sink.begin(dims, table);
    numberStream numbers(sink, sink.request().file, 0);
    double side = 0;
    for (int i = 0; i < nLeading; ++i)
    {
        numbers.next(side);
    }
    numbers.readPages(sink, dims);
}

} // namespace twoScale
} // namespace Foam
