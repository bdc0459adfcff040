// SPDX-License-Identifier: GPL-3.0-or-later

#include "input.H"
#include "OSspecific.H"
#include "primitiveEntry.H"
#include "Pstream.H"
#include "StringStream.H"

#include <cmath>

namespace Foam
{
namespace twoScale
{

namespace
{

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
        // Skip the name in an entry such as: nu nu [0 2 -1 0 0 0 0] 1e-6;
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

bool& keepsEarlierDefaults()
{
    static bool keeps = false;
    return keeps;
}

void refuseIfNew(const fileName& file, const std::string& message)
{
    if (!keepsEarlierDefaults())
    {
        refuse(file, message);
    }
    warn(file + ": " + message);
}

void warn(const std::string& message)
{
    Info << "Warning: " << message.c_str() << endl;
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
        refuse(dict, keyword, "is " + asText(value) + ". Give a positive value.");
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
            "is negative (" + asText(value) + "). Give zero or a positive value.");
    }
    return value;
}

scalar readFraction(const dictionary& dict, const word& keyword)
{
    const scalar value = readNumber(dict, keyword, dimless);
    if (value < 0 || value > 1)
    {
        refuse(dict, keyword, "is " + asText(value) + ". Give a fraction in [0, 1].");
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
            "is " + asText(value) + ". Give a whole number of at least 1.");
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

} // namespace twoScale
} // namespace Foam
