// SPDX-License-Identifier: GPL-3.0-or-later

#include "metaHeader.H"
#include "byteStream.H"
#include "lengths.H"
#include "text.H"
#include "DynamicList.H"

#include <iterator>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

//- A longer line is taken for binary data, and ends the header.
const std::size_t longestLine = 5000;

//- Parse a list of numbers. Returns false if the text holds anything else.
bool parseNumbers(const std::string& text, std::vector<double>& values)
{
    std::istringstream stream(text);
    values.assign(std::istream_iterator<double>(stream), {});
    return stream.eof();
}

//- Convert to a label, clamped so that an absurd size cannot overflow
label asLabel(const double value)
{
    return label(std::min(std::max(value, -1e9), 1e9));
}

//- Whether a command leaves the image as it is, like those that set what pnextract
//  writes and how it finds its pores
bool isHarmless(const std::string& command)
{
    const std::set<std::string> names{
        "",
        "info",
        "offset",
        "outputformat",
        "defaultimageformat",
        "minrpore",
        "medialsurfacesettings",
        "title",
        "overwrite"};
    return names.count(command) > 0 || command.rfind("write", 0) == 0;
}

} // namespace

metaHeader::metaHeader(const imageSink& sink) : sink_(sink)
{
    std::ifstream stream(sink.request().file, std::ios::binary);
    std::vector<char> buffer(longestLine);
    while (!isLocal() && stream.getline(buffer.data(), std::streamsize(buffer.size())))
    {
        std::string line(
            buffer.data(), std::size_t(stream.gcount()) - (stream.eof() ? 0 : 1));
        length += stream.gcount();
        line.erase(0, line.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0);
        if (line.find('\0') != std::string::npos)
        {
            sink.fail("is not a plain text header. Save it as UTF-8.");
        }
        line = trimmed(line);
        const std::size_t equals = isList() ? std::string::npos : line.find('=');
        if (line.empty() || (!isList() && (line[0] == '#' || line.rfind("//", 0) == 0)))
        {
            continue;
        }
        if (equals != std::string::npos)
        {
            entries_[lowerCase(trimmed(line.substr(0, equals)))] =
                trimmed(line.substr(equals + 1));
        }
        else if (entries_.count("elementdatafile") > 0)
        {
            otherLines_.push_back(line);
        }
    }
}

std::string metaHeader::text(const std::string& name, const std::string& fallback) const
{
    const auto found = entries_.find(lowerCase(name));
    const bool missing = found == entries_.end() || found->second.empty();
    if (missing && fallback.empty())
    {
        sink_.fail("'" + name + "' is missing. Add a line '" + name + " = ...'.");
    }
    return missing ? fallback : found->second;
}

bool metaHeader::flag(const std::string& name, const bool fallback) const
{
    const char first = lowerCase(text(name, fallback ? "t" : "f"))[0];
    if (first != 't' && first != '1' && first != 'f' && first != '0')
    {
        sink_.fail("'" + name + "' must be True or False.");
    }
    return first == 't' || first == '1';
}

std::vector<double>
metaHeader::numbers(const std::string& name, const std::string& fallback) const
{
    std::vector<double> values;
    const std::string given = text(name, fallback);
    if (!parseNumbers(given.substr(0, given.find("//")), values) || values.empty())
    {
        sink_.fail(
            "'" + name
            + "' must hold numbers with decimal points, separated by spaces.");
    }
    return values;
}

bool metaHeader::isLocal() const
{
    return lowerCase(text("ElementDataFile", "none")) == "local";
}

bool metaHeader::isList() const
{
    return split(text("ElementDataFile", "none"), ' ')[0] == "LIST";
}

void metaHeader::readSpacing(imageLayout& layout, const std::size_t nSides) const
{
    const std::string name =
        entries_.count("elementspacing") > 0 ? "ElementSpacing" : "ElementSize";
    const std::vector<double> sides = numbers(name, "0");
    for (direction i = 0; i < nSides && i < sides.size(); ++i)
    {
        layout.spacing[i] = sides[i];
    }
    layout.unit = entries_.count("unit") > 0 ? max(numbers("Unit")[0], 0.0)
                                             : metresIn(text("DistanceUnits", "none"));

    for (const char* matrix :
         {"TransformMatrix", "Rotation", "Orientation", "ElementDirection"})
    {
        const std::vector<double> entries = numbers(matrix, "0");
        std::array<vector, 3> directions{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        for (std::size_t i = 0; entries.size() == nSides * nSides && i < entries.size();
             ++i)
        {
            directions[i / nSides][direction(i % nSides)] = entries[i];
        }
        if (entries.size() > 1 && !layout.orient(directions))
        {
            sink_.note(
                std::string("has an oblique '") + matrix
                + "'. The axes are those of the stored array.");
        }
    }
}

imageLayout metaHeader::layout() const
{
    std::vector<double> size = numbers("DimSize");
    size.resize(size.size() == 4 && size[3] == 1 ? 3 : size.size());
    if (size.size() < 2 || size.size() > 3
        || std::any_of(
            size.begin(), size.end(),
            [](const double n) { return n != std::floor(n); }))
    {
        sink_.fail("'DimSize' must give 2 or 3 sides, in whole numbers.");
    }
    imageLayout result(labelVector(
        asLabel(size[0]), asLabel(size[1]), size.size() == 3 ? asLabel(size[2]) : 1));
    sink_.check(result.stored);
    readSpacing(result, size.size());
    return result;
}

sampleFormat metaHeader::format() const
{
    const std::map<std::string, std::string> types{
        {"met_uchar", "uint8"},       {"met_char", "int8"},
        {"met_ushort", "uint16"},     {"met_short", "int16"},
        {"met_uint", "uint32"},       {"met_int", "int32"},
        {"met_ulong", "uint32"},      {"met_long", "int32"},
        {"met_ulong_long", "uint64"}, {"met_long_long", "int64"},
        {"met_float", "float32"},     {"met_double", "float64"}};
    const std::string name = lowerCase(text("ElementType"));
    const auto type = types.find(name.substr(0, name.find("_array")));
    const double channels = numbers("ElementNumberOfChannels", "1")[0];
    if (type == types.end() || channels < 1 || channels > 64)
    {
        sink_.fail("'ElementType' must be one of numbers, such as MET_UCHAR or "
                   "MET_FLOAT, and 'ElementNumberOfChannels' from 1 to 64.");
    }
    sampleFormat result(sampleFormat::named(
        type->second, flag("BinaryDataByteOrderMSB", flag("ElementByteOrderMSB"))));
    result.samples = int(channels);
    result.colours = result.samples == 1 ? 1 : 0;
    return result;
}

// Expand a pattern such as "slice%03d.raw 1 100 1", whose numbers are the first, the
// last and the step.
fileNameList metaHeader::numberedFiles(const label count) const
{
    std::string pattern = text("ElementDataFile");
    std::vector<double> range, number;
    while (range.size() < 3 && pattern.rfind(' ') != std::string::npos
           && parseNumbers(pattern.substr(pattern.rfind(' ')), number)
           && !number.empty())
    {
        range.insert(range.begin(), asLabel(number[0]));
        pattern = trimmed(pattern.substr(0, pattern.rfind(' ')));
    }
    const double first = range.empty() ? 1 : range[0];
    const double step = range.size() == 3 ? range[2]
        : range.size() == 2 && count > 1
        ? std::max(std::floor((range[1] - first) / (count - 1)), 1.0)
        : 1;
    const std::size_t start = pattern.find('%'),
                      end = pattern.find_first_not_of("0123456789.", start + 1);
    if (end == std::string::npos || end > start + 3
        || (pattern[end] != 'd' && pattern[end] != 'i') || step < 1 || first < 0
        || (range.size() > 1 && first + (count - 1) * step > range[1]))
    {
        sink_.fail(
            "'ElementDataFile' must be a pattern with a number for each slice, such as "
            "'slice%03d.raw 1 "
            + std::to_string(count) + " 1'.");
    }
    const std::size_t width = std::strtoul(
        &pattern[start + (pattern[start + 1] == '.' ? 2 : 1)], nullptr, 10);
    DynamicList<fileName> files;
    for (label i = 0; i < count && (i == 0 || std::ifstream(files.last())); ++i)
    {
        std::string digits = std::to_string(std::int64_t(first + i * step));
        digits.insert(
            0, width - std::min(width, digits.size()),
            pattern[start + 1] <= '0' ? '0' : ' ');
        files.append(besideFile(
            sink_.request().file,
            pattern.substr(0, start) + digits + pattern.substr(end + 1)));
    }
    return fileNameList(std::move(files));
}

fileNameList metaHeader::dataFiles(const label nSlices) const
{
    const fileName& header = sink_.request().file;
    const std::string name = text("ElementDataFile");
    fileNameList files(1, isLocal() ? header : besideFile(header, name));
    if (isList())
    {
        if (label(otherLines_.size()) != nSlices)
        {
            sink_.fail(
                "has a LIST of " + std::to_string(otherLines_.size())
                + " files, but 'DimSize' has " + std::to_string(nSlices)
                + " slices. List one for each.");
        }
        files.resize(nSlices);
        forAll(files, i)
        {
            files[i] = besideFile(header, otherLines_[i]);
        }
    }
    else if (name.find('%') != std::string::npos && !std::ifstream(files[0]))
    {
        files = numberedFiles(nSlices);
    }
    for (const fileName& file : files)
    {
        if (!std::ifstream(file))
        {
            sink_.fail(
                "'ElementDataFile' names " + sink_.nameOf(file)
                + ", which cannot be read. Put it there, or correct the name.");
        }
    }
    return files;
}

std::function<double(double)> metaHeader::runCommands(imageLayout& layout) const
{
    // Each step replaces the values from low to high by one value. A step that segments
    // also replaces all other values by 1.
    struct step
    {
        double low, high, inside;
        bool segments;
    };
    std::vector<step> steps;
    for (const std::string& line : isList() ? std::vector<std::string>() : otherLines_)
    {
        const std::string bare =
            line.substr(0, std::min({line.find("//"), line.find('#'), line.find(';')}));
        const std::size_t gap = std::min(bare.find_first_of(" \t:"), bare.size());
        const std::string name = lowerCase(bare.substr(0, gap)),
                          rest = lowerCase(
                              trimmed(bare.substr(std::min(gap + 1, bare.size()))));
        std::vector<double> n;
        n.resize(parseNumbers(rest, n) ? n.size() : 0);
        bool done = isHarmless(name);
        if ((name == "crop" || name == "cropd")
            && (n.size() == 6 || (n.size() > 6 && n[6] == 0)))
        {
            // An end of 0 or less counts back from the image's own.
            const labelVector size = layout.alongImage(layout.size);
            labelVector first, count;
            for (direction i = 0; i < 3; ++i)
            {
                first[i] = asLabel(n[i]);
                count[i] = asLabel(n[3 + i] + (n[3 + i] <= 0 ? size[i] : 0) - n[i]);
            }
            done = layout.crop(first, count);
        }
        else if (
            (name == "direction" || name == "redirect")
            && (rest == "x" || rest == "y" || rest == "z"))
        {
            std::swap(layout.axis[0], layout.axis[rest[0] - 'x']);
            done = true;
        }
        else if (
            (name == "pore" || name == "threshold" || name == "threshold101")
            && n.size() == 2)
        {
            steps.push_back({n[0], n[1], 0, true});
            done = true;
        }
        else if ((name == "replacerange" || name == "rangeto") && n.size() == 3)
        {
            steps.push_back({n[0], n[1], n[2], false});
            done = true;
        }
        if (!done)
        {
            sink_.fail(
                "has the command '" + line.substr(0, 80)
                + "', which cannot be carried out. Apply it with voxelImageProcess, or "
                  "remove it.");
        }
        sink_.note(
            "has the command '" + line.substr(0, 80)
            + (isHarmless(name) ? "', which has no effect." : "', which is applied."));
    }

    const double slope = numbers("ElementToIntensityFunctionSlope", "1")[0];
    const double offset = numbers("ElementToIntensityFunctionOffset", "0")[0];
    if (steps.empty() && slope == 1 && offset == 0)
    {
        return nullptr;
    }
    return [=](double value)
    {
        value = slope * value + offset;
        for (const step& next : steps)
        {
            value = value >= next.low && value <= next.high ? next.inside
                : next.segments                             ? 1
                                                            : value;
        }
        return value;
    };
}

} // namespace twoScale
} // namespace Foam
