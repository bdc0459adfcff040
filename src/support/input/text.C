// SPDX-License-Identifier: GPL-3.0-or-later

#include "text.H"
#include "input.H"
#include "OSspecific.H"

#include <codecvt>
#include <fstream>
#include <locale>
#include <sstream>

namespace Foam
{
namespace twoScale
{

namespace
{

bool startsWith(const std::string& text, const std::string& start)
{
    return text.compare(0, start.size(), start) == 0;
}

const char* const utf8Mark = "\xEF\xBB\xBF";

bool isUtf16(const std::string& text)
{
    return startsWith(text, "\xFF\xFE") || startsWith(text, "\xFE\xFF");
}

std::string fromUtf16(const std::string& bytes)
{
    const std::size_t high = bytes[0] == '\xFE' ? 0 : 1;
    std::u16string units;
    for (std::size_t i = 2; i + 1 < bytes.size(); i += 2)
    {
        units +=
            char16_t(256 * uint8_t(bytes[i + high]) + uint8_t(bytes[i + 1 - high]));
    }
    return std::wstring_convert<std::codecvt_utf8_utf16<char16_t>, char16_t>("?")
        .to_bytes(units);
}

} // namespace

std::string asText(const scalar value, const int digits)
{
    std::ostringstream text;
    text.precision(digits);

    // Adding zero turns -0 into 0.
    text << value + 0.0;
    return text.str();
}

std::string listed(const wordList& words)
{
    std::string text;
    for (const word& item : words)
    {
        text += (text.empty() ? "" : ", ") + item;
    }
    return text;
}

std::vector<std::string> split(const std::string& text, const char separator)
{
    std::vector<std::string> parts(1);
    for (const char letter : text)
    {
        letter == separator ? parts.push_back("") : parts.back().push_back(letter);
    }
    return parts;
}

std::string trimmed(const std::string& text)
{
    const char* space = " \t\r\n";
    const std::size_t first = text.find_first_not_of(space);
    return first == std::string::npos
        ? ""
        : text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::string lowerCase(std::string text)
{
    for (char& letter : text)
    {
        letter = char(std::tolower(uint8_t(letter)));
    }
    return text;
}

std::string readText(const fileName& file)
{
    std::ifstream stream(file, std::ios::binary);
    if (!stream || isDir(file))
    {
        refuse(file, "cannot be read. Check its name and permissions.");
    }
    std::ostringstream buffer;
    buffer << stream.rdbuf();
    std::string raw = buffer.str();
    if (isUtf16(raw))
    {
        raw = fromUtf16(raw);
    }
    if (raw.find('\0') != std::string::npos)
    {
        refuse(file, "is not plain text. Save it as UTF-8.");
    }

    std::string text;
    for (std::size_t i = startsWith(raw, utf8Mark) ? 3 : 0; i < raw.size(); ++i)
    {
        if (raw[i] != '\r')
        {
            text += raw[i];
        }
        else if (raw[i + 1] != '\n')
        {
            text += '\n';
        }
    }
    return text;
}

void checkEncoding(const fileName& file)
{
    std::string start(3, ' ');
    std::ifstream(file, std::ios::binary).read(&start[0], 3);
    if (start == utf8Mark || isUtf16(start))
    {
        refuse(
            file,
            "starts with a byte-order mark, which OpenFOAM cannot read. Save it as "
            "UTF-8 without a BOM.");
    }
}

} // namespace twoScale
} // namespace Foam
