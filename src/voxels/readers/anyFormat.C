// SPDX-License-Identifier: GPL-3.0-or-later

// Tells a file's format by its content, as names often mislead.

#include "byteStream.H"
#include "pythonReader.H"
#include "sliceSeries.H"
#include "text.H"
#include "OSspecific.H"
#include "untrapped.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- The number of leading bytes from which the format is told. They hold every signature
//  below, and the first keywords of a text header.
const std::size_t probeLength = 4096;

using reader = std::function<void(imageSink&)>;

//- The magic bytes of a format, their offset in the file, and the format's reader
struct signature
{
    std::size_t offset;
    std::string bytes;
    reader read;
};

//- A string from a literal that may hold zero bytes
template<std::size_t size>
std::string withZeroBytes(const char (&bytes)[size])
{
    return {bytes, size - 1};
}

reader inPython(const std::string& format)
{
    return [=](imageSink& sink) { sink.python().read(format); };
}

void readArchive(imageSink& sink)
{
    sink.readUnpacked(sink.python().unpack());
}

reader refusing(
    const std::string& what,
    const std::string& cure = "Save it as a TIFF stack, for instance with Fiji.")
{
    return [=](imageSink& sink)
    { sink.fail("is " + what + ", which cannot be read. " + cure); };
}

const std::vector<signature>& signatures()
{
    const char* const unpack = "Unpack it first.";
    static const std::vector<signature> all{
        {0, withZeroBytes("II*\0"), readTiff},
        {0, withZeroBytes("II+\0"), readTiff},
        {0, withZeroBytes("MM\0*"), readTiff},
        {0, withZeroBytes("MM\0+"), readTiff},
        {0, "\x89PNG", readPng},
        {0, "NRRD00", readNrrd},
        {0, "# Amira", readAvizo},
        {0, "# Avizo", readAvizo},
        {0, "\x93NUMPY", inPython("numpy")},
        {0, "MATLAB ", inPython("matlab")},
        {0, "\x89HDF", inPython("hdf5")},
        {512, "\x89HDF", inPython("hdf5")},
        {0, "CDF\x01", inPython("netcdf")},
        {0, "CDF\x02", inPython("netcdf")},
        {0, "CDF\x05", inPython("netcdf")},
        {0, "GIF8", inPython("picture")},
        {8, "WEBPVP8", inPython("picture")},
        {4, "jP  ", inPython("picture")},
        {257, "ustar", readArchive},
        {0, "PK\x03\x04", readArchive},
        {4, "1AY&SY", readArchive},
        {0,
         "\xFD"
         "7zXZ",
         readArchive},
        {0, "7z\xBC\xAF", refusing("a 7-Zip archive", unpack)},
        {0, "Rar!", refusing("a RAR archive", unpack)},
        {0, "\x28\xB5\x2F\xFD", refusing("compressed by Zstandard", unpack)},
        {128, "DICM", refusing("a DICOM file")},
        {344, withZeroBytes("n+1\0"), refusing("a NIfTI file")},
        {208, "MAP ", refusing("an MRC file")},
        {0, "\xD0\xCF\x11\xE0", refusing("a compound file, such as Zeiss's TXM")},
        {0, "%PDF", refusing("a PDF document")},
        {0, "# vtk DataFile",
         refusing("a legacy VTK file", "Save it as .vti, for instance with ParaView.")},
        {0, "solid ", refusing("an STL surface", "surfaceToCell takes those.")},
        {0, "version https://git-lfs",
         refusing("a Git LFS pointer in place of the image", "Run git lfs pull.")}};
    return all;
}

//- The reader for a Netpbm, JPEG or BMP file; else empty. These signatures are so short
//  that raw voxels could start alike, so the bytes after them are checked too.
reader pictureReader(const std::string& start)
{
    const std::string text = start.substr(start.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0);
    if (text.size() > 6 && text[0] == 'P' && text[1] >= '1' && text[1] <= '6'
        && std::isspace(std::uint8_t(text[2])) != 0)
    {
        return text[1] == '3' || text[1] == '6' ? inPython("picture") : readNetpbm;
    }
    const auto byte = [&](const std::size_t i) { return std::uint8_t(start[i]); };
    const bool jpeg = start.size() > 20 && start.rfind("\xFF\xD8\xFF", 0) == 0
        && byte(3) >= 0xC0 && byte(3) < 0xFF;
    const bool bmp = start.size() > 20 && start.rfind("BM", 0) == 0 && byte(14) >= 12
        && start.compare(15, 3, withZeroBytes("\0\0\0")) == 0;
    return jpeg || bmp ? inPython("picture") : nullptr;
}

//- The reader for a file that starts with these bytes; empty if they are not the header
//  of any known format
reader readerOf(const std::string& start)
{
    for (const signature& known : signatures())
    {
        if (start.size() > known.offset
            && start.compare(known.offset, known.bytes.size(), known.bytes) == 0)
        {
            return known.read;
        }
    }
    std::string text = lowerCase(start);
    text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
    const auto has = [&](const char* part)
    { return text.find(part) != std::string::npos; };
    if (reader picture = pictureReader(start))
    {
        return picture;
    }
    return has("<vtkfile")                         ? inPython("vti")
        : has("dimsize") || has("elementdatafile") ? readMetaImage
        : has("<html") ? refusing("a web page", "Download the image itself.")
                       : nullptr;
}

//- Whether a file's first bytes look like numbers in text. Raw labels may happen to be
//  the codes of digits, but then no line ends or spaces lie between them.
bool isText(const std::string& start)
{
    const bool isUtf16 =
        start.rfind("\xFF\xFE", 0) == 0 || start.rfind("\xFE\xFF", 0) == 0;
    std::size_t nOther = 0;
    for (const unsigned char letter : start)
    {
        nOther += std::isprint(letter) != 0 || std::isspace(letter) != 0
                || (isUtf16 && letter == 0)
            ? 0
            : letter > 127 ? 1
                           : probeLength;
    }

    // A control character rules text out. A byte-order mark may be there, and so may a
    // few other bytes beyond ASCII, as in a comment.
    const std::size_t markLength = 3, bytesPerNonAscii = 50;
    return nOther <= markLength + start.size() / bytesPerNonAscii
        && start.find_first_of("0123456789") != std::string::npos
        && start.find_first_of(" \t\r\n,;") != std::string::npos;
}

//- The start of what a gzip file holds
std::string inflatedStart(const fileName& file)
{
    std::string start(probeLength, ' ');
    gzFile stream = gzopen(file.c_str(), "rb");
    start.resize(std::max(gzread(stream, &start[0], probeLength), 0));
    gzclose(stream);
    return start;
}

} // namespace

bool hasKnownHeader(const fileName& file)
{
    return bool(
        readerOf(isGzip(file) ? inflatedStart(file) : startOf(file, probeLength)));
}

void readAnyFormat(imageSink& sink)
{
    const untrapped quiet;
    const imageRequest& request = sink.request();
    const fileNameList several(namedSlices(sink));
    if (!several.empty())
    {
        readSlices(sink, several);
        return;
    }
    const bool gzip = isGzip(request.file);
    const std::string start =
        gzip ? inflatedStart(request.file) : startOf(request.file, probeLength);
    if (start.empty() && !gzip)
    {
        sink.fail("cannot be read, or is empty. Check its name and permissions.");
    }

    const reader read = readerOf(start);
    const bool text = !read && isText(start)
        && double(fileSize(request.file)) != voxelCount(request.dims);
    const std::string extension =
        lowerCase(request.file.substr(request.file.rfind('.') + 1));
    const std::set<std::string> withHeaders{
        "am",  "bmp",  "h5",  "hdf5", "jpeg", "jpg", "mat", "mha",  "mhd", "nc", "nhdr",
        "npy", "nrrd", "pbm", "pgm",  "png",  "tar", "tif", "tiff", "vti", "zip"};
    if (gzip && (read || text))
    {
        readArchive(sink);
    }
    else if (read)
    {
        read(sink);
        if (request.dims != labelVector(Zero) && request.dims != sink.layout().stored)
        {
            sink.note(
                "has the size " + shownDims(sink.layout().stored)
                + " by its header, so -dims has no effect.");
        }
    }
    else if (withHeaders.count(extension) > 0)
    {
        sink.fail(
            "does not start as a ." + extension
            + " file does; is it truncated or damaged? If it holds bare voxels, rename "
              "it to .raw.");
    }
    else if (text)
    {
        const fileNameList listed(listedSlices(request.file));
        listed.empty() ? readTextImage(sink) : sink.readSeries(listed);
    }
    else
    {
        readRaw(sink);
    }
}

} // namespace twoScale
} // namespace Foam
