// SPDX-License-Identifier: GPL-3.0-or-later

// PBM and PGM, as text or binary.

#include "imageSink.H"
#include "OSspecific.H"

#include <fstream>
#include <limits>

namespace Foam
{
namespace twoScale
{

namespace
{

//- The next number, past white space and comments; -1 if there is none.
//  A PBM's pixels are single digits, which need no space between them.
label nextNumber(std::istream& stream, const int maxDigits = 9)
{
    while (std::isspace(stream.peek()) != 0 || stream.peek() == '#')
    {
        if (stream.get() == '#')
        {
            stream.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
        }
    }
    label value = -1;
    for (int digits = 0; digits < maxDigits && std::isdigit(stream.peek()) != 0;
         ++digits)
    {
        value = 10 * std::max(value, label(0)) + (stream.get() - '0');
    }
    return value;
}

} // namespace

void readNetpbm(imageSink& sink)
{
    std::ifstream stream(sink.request().file, std::ios::binary);
    if (stream.peek() == 0xEF)
    {
        stream.ignore(3);
    }
    const label kind = stream.get() == 'P' ? nextNumber(stream, 1) : -1;
    if (kind != 1 && kind != 2 && kind != 4 && kind != 5)
    {
        sink.fail("does not start with P1, P2, P4 or P5. Save it as PBM or PGM; text "
                  "must be ASCII or UTF-8.");
    }
    const bool bitmap = kind == 1 || kind == 4;
    const label width = nextNumber(stream);
    const label height = nextNumber(stream);
    const label largest = bitmap ? 1 : nextNumber(stream);
    if (largest < 1 || largest > 65535)
    {
        sink.fail("has a damaged header: its largest value must be from 1 to 65535.");
    }
    const labelVector dims(width, height, 1);
    sink.check(dims);
    const char* const truncated = "is truncated or damaged: it holds fewer pixels than "
                                  "its header says. Copy or export it again.";
    if (voxelCount(dims) > 8 * double(fileSize(sink.request().file)))
    {
        sink.fail(truncated);
    }
    sink.begin(dims, true);

    const bool binary = kind > 3;
    const imageSink::rowFormat format{
        kind == 4                     ? 1
            : binary && largest < 256 ? 8
                                      : 16,
        true, 1, 1};
    std::vector<unsigned char> row(format.bytes(width));
    stream.ignore(binary ? 1 : 0);
    for (label y = 0; y < height; ++y)
    {
        if (binary
            && !stream.read(
                reinterpret_cast<char*>(row.data()), std::streamsize(row.size())))
        {
            sink.fail(truncated);
        }
        for (std::size_t i = 0; !binary && i < row.size(); i += 2)
        {
            const label value = nextNumber(stream, bitmap ? 1 : 9);
            if (value < 0 || value > largest)
            {
                sink.fail(truncated);
            }
            row[i] = value / 256;
            row[i + 1] = value % 256;
        }
        sink.put(y, 0, row.data(), format);
    }
    if (binary ? stream.peek() != EOF && stream.peek() != '\n'
               : nextNumber(stream) >= 0)
    {
        sink.fail("holds more data than its header says. Correct its size, or export "
                  "it again.");
    }
}

} // namespace twoScale
} // namespace Foam
