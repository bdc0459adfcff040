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

//- The first so many bytes tell the format
const std::size_t telling = 4096;

using reader = std::function<void(imageSink&)>;

struct signature
{
    std::size_t offset;
    std::string bytes;
    reader read;
};

template<std::size_t size>
std::string allOf(const char (&bytes)[size])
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
        {0, allOf("II*\0"), readTiff},
        {0, allOf("II+\0"), readTiff},
        {0, allOf("MM\0*"), readTiff},
        {0, allOf("MM\0+"), readTiff},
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
        {344, allOf("n+1\0"), refusing("a NIfTI file")},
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

//- Those whose signatures are so short that voxels could start alike, and so need a
//  second look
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
        && start.compare(15, 3, allOf("\0\0\0")) == 0;
    return jpeg || bmp ? inPython("picture") : nullptr;
}

//- Empty if the start is that of no format with a header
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

//- Labels may happen to be letters, but then they have no lines or spaces between them.
bool isText(const std::string& start)
{
    const bool wide =
        start.rfind("\xFF\xFE", 0) == 0 || start.rfind("\xFE\xFF", 0) == 0;
    std::size_t nOther = 0;
    for (const unsigned char letter : start)
    {
        nOther += std::isprint(letter) != 0 || std::isspace(letter) != 0
                || (wide && letter == 0)
            ? 0
            : letter > 127 ? 1
                           : telling;
    }
    return nOther <= 3 + start.size() / 50
        && start.find_first_of("0123456789") != std::string::npos
        && start.find_first_of(" \t\r\n,;") != std::string::npos;
}

//- The start of what a gzip file holds
std::string inflatedStart(const fileName& file)
{
    std::string start(telling, ' ');
    gzFile stream = gzopen(file.c_str(), "rb");
    start.resize(std::max(gzread(stream, &start[0], telling), 0));
    gzclose(stream);
    return start;
}

} // namespace

bool hasKnownHeader(const fileName& file)
{
    return bool(readerOf(isGzip(file) ? inflatedStart(file) : startOf(file, telling)));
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
        gzip ? inflatedStart(request.file) : startOf(request.file, telling);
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
