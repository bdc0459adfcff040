// SPDX-License-Identifier: GPL-3.0-or-later

#include "input.H"
#include "OSspecific.H"
#include "primitiveEntry.H"
#include "Pstream.H"
#include "StringStream.H"

#include <algorithm>
#include <cmath>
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

//- Edits between two words, ignoring case; swapping two letters is one edit
label editDistance(const std::string& a, const std::string& b)
{
    const auto same = [&](const std::size_t i, const std::size_t j)
    { return std::tolower(a[i - 1]) == std::tolower(b[j - 1]); };
    std::vector<std::vector<label>> cost(
        a.size() + 1, std::vector<label>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i)
    {
        for (std::size_t j = 0; j <= b.size(); ++j)
        {
            label& best = cost[i][j];
            if (i == 0 || j == 0)
            {
                best = label(i + j);
                continue;
            }
            best = std::min(
                {cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                 cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
            {
                best = std::min(best, cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

word nearest(const word& given, const wordList& valid)
{
    return *std::min_element(
        valid.begin(), valid.end(),
        [&](const word& a, const word& b)
        { return editDistance(given, a) < editDistance(given, b); });
}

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

std::string written(const dimensionSet& dimensions)
{
    OStringStream text;
    text << dimensions;
    return text.str();
}

//- One number, or three in brackets, after an optional name and dimensions
std::vector<scalar> readNumbers(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    const label count)
{
    const std::string form = "Write: " + keyword
        + (count == 1 ? " <number>;" : " (x y z);")
        + (dimensions.dimensionless() ? ""
                                      : " in SI units, " + written(dimensions) + ".");
    if (!dict.found(keyword) || dict.isDict(keyword))
    {
        refuse(dict, keyword, "is missing. " + form);
    }

    ITstream& stream = dict.lookup(keyword);
    if (stream.size() > 2 && stream[0].isWord())
    {
        const word repeatedName(stream);
    }
    scalar factor = 1;
    if (stream.size() > 2 && stream[stream.tokenIndex()] == token::BEGIN_SQR)
    {
        dimensionSet given(dimless);
        given.read(stream, factor);
        if (given != dimensions)
        {
            refuse(
                dict, keyword,
                "has the dimensions " + written(given) + ". They must be "
                    + written(dimensions) + ".");
        }
    }

    std::vector<scalar> numbers;
    for (label i = stream.tokenIndex(); i < stream.size(); ++i)
    {
        if (stream[i].isNumber() && std::isfinite(stream[i].number()))
        {
            numbers.push_back(factor * stream[i].number());
        }
    }
    if (label(numbers.size()) != count
        || stream.nRemainingTokens() != (count == 1 ? 1 : count + 2))
    {
        refuse(
            dict, keyword,
            std::string("is not ") + (count == 1 ? "one number" : "three numbers")
                + " with a decimal point. " + form);
    }
    return numbers;
}

} // namespace

void refuse(const fileName& file, const std::string& message)
{
    FatalError(FUNCTION_NAME, __FILE__, __LINE__)
        << file.c_str() << ": " << message.c_str() << exit(FatalError);
    std::exit(1);
}

void refuse(const dictionary& dict, const word& keyword, const std::string& message)
{
    refuse(dict.name(), "'" + keyword + "' " + message);
}

void warn(const std::string& message)
{
    Info << "Warning: " << message.c_str() << endl;
}

std::string shown(const scalar value, const int digits)
{
    std::ostringstream text;
    text.precision(digits);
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

void setExactly(dictionary& dict, const word& keyword, const scalar value)
{
    dict.set(new primitiveEntry(keyword, token(value)));
}

void setExactly(dictionary& dict, const word& keyword, const vector& value)
{
    const List<token> tokens(
        {token(token::BEGIN_LIST), token(value.x()), token(value.y()), token(value.z()),
         token(token::END_LIST)});
    dict.set(new primitiveEntry(keyword, static_cast<const UList<token>&>(tokens)));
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

dictionary readDictionary(const fileName& file, const std::string& purpose)
{
    if (!isFile(file))
    {
        refuse(file, "is missing. It must give " + purpose + ".");
    }
    IStringStream stream(readText(file) + '\n');
    stream.name() = file;
    dictionary dict(file);
    dict.read(stream);
    dict.remove("FoamFile");
    return dict;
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

const dictionary&
readBlock(const dictionary& dict, const word& keyword, const std::string& example)
{
    if (!dict.isDict(keyword))
    {
        refuse(
            dict, keyword,
            "is missing. Add, for example: " + keyword + " { " + example + " }");
    }
    return dict.subDict(keyword);
}

scalar
readNumber(const dictionary& dict, const word& keyword, const dimensionSet& dimensions)
{
    return readNumbers(dict, keyword, dimensions, 1)[0];
}

vector
readVector(const dictionary& dict, const word& keyword, const dimensionSet& dimensions)
{
    const std::vector<scalar> numbers = readNumbers(dict, keyword, dimensions, 3);
    return {numbers[0], numbers[1], numbers[2]};
}

vector readVector(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    const vector& fallback)
{
    return dict.found(keyword) ? readVector(dict, keyword, dimensions) : fallback;
}

scalar readPositive(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions)
{
    const scalar value = readNumber(dict, keyword, dimensions);
    if (value <= 0)
    {
        refuse(dict, keyword, "is " + shown(value) + ". Give a positive value.");
    }
    return value;
}

scalar readPositive(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    const scalar fallback)
{
    return dict.found(keyword) ? readPositive(dict, keyword, dimensions) : fallback;
}

scalar readNonNegative(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions)
{
    const scalar value = readNumber(dict, keyword, dimensions);
    if (value < 0)
    {
        refuse(
            dict, keyword,
            "is negative (" + shown(value) + "). Give zero or a positive value.");
    }
    return value;
}

scalar readFraction(const dictionary& dict, const word& keyword)
{
    const scalar value = readNumber(dict, keyword, dimless);
    if (value < 0 || value > 1)
    {
        refuse(dict, keyword, "is " + shown(value) + ". Give a fraction in [0, 1].");
    }
    return value;
}

label readCount(const dictionary& dict, const word& keyword, const label fallback)
{
    if (!dict.found(keyword))
    {
        return fallback;
    }
    const scalar value = readNumber(dict, keyword, dimless);
    if (value < 1 || value > labelMax || value != std::floor(value))
    {
        refuse(
            dict, keyword,
            "is " + shown(value) + ". Give a whole number of at least 1.");
    }
    return label(value);
}

fileName readPath(const dictionary& dict, const word& keyword, const fileName& folder)
{
    if (!dict.found(keyword))
    {
        refuse(dict, keyword, "is missing. Write: " + keyword + " \"<path>\";");
    }
    fileName path(dict.get<fileName>(keyword));
    path.expand();
    return path.isAbsolute() ? path : folder / path;
}

word readChoice(
    const dictionary& dict, const word& keyword, const wordList& choices,
    const word& fallback)
{
    if (!dict.found(keyword))
    {
        if (fallback.empty())
        {
            refuse(dict, keyword, "is missing. Give one of: " + listed(choices) + ".");
        }
        return fallback;
    }
    word given = dict.get<word>(keyword);
    if (!choices.found(given))
    {
        refuse(
            dict, keyword,
            "is '" + given + "'. Did you mean '" + nearest(given, choices)
                + "'? The choices are: " + listed(choices) + ".");
    }
    return given;
}

void checkKeywords(const dictionary& dict, const wordList& valid)
{
    for (const word& keyword : dict.toc())
    {
        if (!valid.found(keyword))
        {
            refuse(
                dict, keyword,
                "is not a keyword here. Did you mean '" + nearest(keyword, valid)
                    + "'? The keywords are: " + listed(valid) + ".");
        }
    }
}

void checkSpelling(const dictionary& dict, const wordList& ours)
{
    for (const word& keyword : dict.toc())
    {
        const word meant = nearest(keyword, ours);
        const label allowed = meant.size() > 7 ? 2 : meant.size() > 3 ? 1 : 0;
        if (!dict.found(meant) && editDistance(keyword, meant) <= allowed)
        {
            refuse(
                dict, keyword, "is not a keyword here. Did you mean '" + meant + "'?");
        }
    }
}

} // namespace twoScale
} // namespace Foam
