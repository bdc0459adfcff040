// SPDX-License-Identifier: GPL-3.0-or-later

#include "sliceSeries.H"
#include "byteStream.H"
#include "pythonReader.H"
#include "text.H"
#include "OSspecific.H"
#include "DynamicList.H"

#include <glob.h>
#include <map>
#include <cstring>

namespace Foam
{
namespace twoScale
{

namespace
{

struct slice
{
    fileName file;

    //- Its name with a # for each number, and those numbers
    std::string pattern;
    std::vector<double> numbers;

    explicit slice(const fileName& path) : file(path)
    {
        bool inNumber = false;
        for (const unsigned char letter : lowerCase(name()))
        {
            const bool digit = std::isdigit(letter) != 0;
            if (digit && !inNumber)
            {
                numbers.push_back(0);
            }
            if (digit)
            {
                numbers.back() = 10 * numbers.back() + (letter - '0');
            }
            if (!(digit && inNumber))
            {
                pattern += digit ? '#' : char(letter);
            }
            inNumber = digit;
        }
        const std::size_t tiff = pattern.rfind(".tiff");
        pattern.resize(
            tiff != std::string::npos && tiff + 5 == pattern.size() ? tiff + 4
                                                                    : pattern.size());
    }

    std::string name() const { return file.substr(file.rfind('/') + 1); }
    std::string extension() const
    {
        return lowerCase(name().substr(name().rfind('.') + 1));
    }
};

using series = std::vector<slice>;

//- The files that match a shell pattern, without hidden ones and macOS's metadata
fileNameList matches(const std::string& pattern)
{
    glob_t found{};
    glob(pattern.c_str(), 0, nullptr, &found);
    DynamicList<fileName> files;
    for (std::size_t i = 0; i < found.gl_pathc; ++i)
    {
        const fileName file(found.gl_pathv[i], false);
        if (slice(file).name() != "__MACOSX")
        {
            files.append(file);
        }
    }
    globfree(&found);
    return fileNameList(std::move(files));
}

std::string someNames(const series& files)
{
    std::string text;
    for (std::size_t i = 0; i < std::min(files.size(), std::size_t(5)); ++i)
    {
        text += (i > 0 ? ", " : "") + files[i].name();
    }
    return text
        + (files.size() > 5 ? " and " + std::to_string(files.size() - 5) + " more"
                            : "");
}

//- The files that could be the scan. In order of preference they are detached headers,
//  images of a known format unless raw files outnumber them, raw files, and folders.
series candidatesAmong(const imageSink& sink, const series& all)
{
    series headers, images, bare, folders;
    const double area = double(sink.request().dims.x()) * sink.request().dims.y();
    const std::set<std::string> bareEndings{"raw", "gz", "bin", "dat", "vol", "ubc"};
    for (const slice& one : all)
    {
        const double size = double(fileSize(one.file));
        if (isDir(one.file))
        {
            folders.push_back(one);
        }
        else if (hasKnownHeader(one.file))
        {
            (one.extension() == "mhd" || one.extension() == "nhdr" ? headers : images)
                .push_back(one);
        }
        else if (
            bareEndings.count(one.extension()) > 0
            || (area > 0 && size > 0 && std::fmod(size, area) == 0))
        {
            bare.push_back(one);
        }
    }
    return !headers.empty()                               ? headers
        : !images.empty() && images.size() >= bare.size() ? images
        : !bare.empty()                                   ? bare
        : !folders.empty()                                ? folders
                                                          : all;
}

//- Refuse slices unless exactly one number in their names varies, in equal steps
void checkNumbers(const imageSink& sink, const series& slices)
{
    const std::vector<double>& first = slices.front().numbers;
    std::vector<std::size_t> varying;
    for (std::size_t k = 0; k < first.size(); ++k)
    {
        const auto differs = [&](const slice& other)
        { return other.numbers[k] != first[k]; };
        varying.resize(
            varying.size()
                + (std::any_of(slices.begin(), slices.end(), differs) ? 1 : 0),
            k);
    }
    if (varying.size() != 1)
    {
        sink.fail(
            "holds files that no single number puts in order: " + someNames(slices)
            + ". Choose some with a pattern, such as 'scan/ch1_*.tif', or list them in "
              "a text file.");
    }
    const auto step = [&](const std::size_t i)
    { return slices[i].numbers[varying[0]] - slices[i - 1].numbers[varying[0]]; };
    double usual = step(1);
    for (std::size_t i = 2; i < slices.size(); ++i)
    {
        usual = std::min(usual, step(i));
    }
    for (std::size_t i = 1; i < slices.size(); ++i)
    {
        if (step(i) == 0 || (usual > 0 && step(i) != usual))
        {
            sink.fail(
                (step(i) == 0 ? "has the same slice twice, as "
                              : "has a gap: slice "
                         + shown(slices[i - 1].numbers[varying[0]] + usual, 15)
                         + " is missing or damaged, between ")
                + slices[i - 1].name() + " and " + slices[i].name()
                + ". Mend that, or list the slices in a text file.");
        }
    }
    if (usual > 1)
    {
        sink.note(
            "numbers its slices in steps of " + shown(usual)
            + ". If they lie that far apart, give three sides to -voxelSize.");
    }
}

} // namespace

fileNameList namedSlices(const imageSink& sink)
{
    const imageRequest& request = sink.request();
    fileNameList files;
    if (!request.moreFiles.empty())
    {
        files.append(request.file);
        files.append(request.moreFiles);
    }
    else if (isDir(request.file))
    {
        std::string escaped;
        for (const char letter : request.file)
        {
            escaped += std::strchr("*?[\\", letter) != nullptr
                ? std::string{'\\', letter}
                : std::string(1, letter);
        }
        files = matches(escaped + (escaped.back() == '/' ? "*" : "/*"));
        if (files.empty())
        {
            sink.fail("holds no files, or cannot be read. Give the folder that has the "
                      "slices.");
        }
    }
    else if (!exists(request.file, false))
    {
        files = matches(request.file);
    }
    return files;
}

fileNameList listedSlices(const fileName& list)
{
    DynamicList<fileName> files;
    for (const std::string& line :
         split(fileSize(list) < 1e7 ? readText(list) : "", '\n'))
    {
        if (trimmed(line).empty() || line[0] == '#')
        {
            continue;
        }
        files.append(besideFile(list, trimmed(line)));
        if (!isFile(files[0], false)
            || trimmed(line).find_first_not_of("0123456789") == std::string::npos)
        {
            return {};
        }
    }
    return fileNameList(std::move(files));
}

void readSlices(imageSink& sink, const fileNameList& files)
{
    const series all(files.begin(), files.end());
    const series candidates(candidatesAmong(sink, all));
    std::map<std::string, series> byPattern;
    for (const slice& one : candidates)
    {
        byPattern[one.pattern].push_back(one);
    }
    series slices;
    for (const auto& group : byPattern)
    {
        slices = group.second.size() > slices.size() ? group.second : slices;
    }

    // The largest group is the scan. Previews and the like are few beside the slices,
    // so another group of at least half its size makes the choice ambiguous.
    for (const auto& group : byPattern)
    {
        if (group.first != slices[0].pattern && 2 * group.second.size() >= slices.size()
            && (group.second.size() > 1 || slices.size() == 1))
        {
            sink.fail(
                "holds more than one image or series, such as " + slices[0].name()
                + " and " + group.second[0].name()
                + ". Choose one, with a pattern such as 'scan/slice*.tif', or list the "
                  "slices in a text file.");
        }
    }
    series strays;
    std::set<std::string> taken;
    fileNameList chosen;
    std::stable_sort(
        slices.begin(), slices.end(),
        [](const slice& a, const slice& b) { return a.numbers < b.numbers; });
    for (const slice& one : slices)
    {
        taken.insert(one.file);
        chosen.append(one.file);
    }
    for (const slice& one : all)
    {
        if (taken.count(one.file) == 0 && one.pattern == slices[0].pattern)
        {
            sink.fail(
                "has a slice that is empty or damaged: " + one.name()
                + ". Copy it again.");
        }
        strays.insert(strays.end(), 1 - taken.count(one.file), one);
    }
    if (!strays.empty() && slices[0].extension() != "mhd"
        && slices[0].extension() != "nhdr")
    {
        sink.note(
            "also has files that are no part of the scan, and are left out: "
            + someNames(strays) + '.');
    }
    if (slices.size() == 1)
    {
        sink.readInstead(chosen[0]);
        return;
    }
    checkNumbers(sink, slices);

    // ANU's scanners store a volume as blocks of unequal depth, whose headers place
    // them.
    const std::size_t headerLength = 1U << 16U;
    if (slices[0].extension() == "nc"
        && startOf(chosen[0], headerLength).find("_zdim") != std::string::npos)
    {
        std::string names;
        for (const fileName& file : chosen)
        {
            names += file + '\n';
        }
        sink.python().read("blocks", names);
        return;
    }
    sink.readSeries(chosen);
}

} // namespace twoScale
} // namespace Foam
