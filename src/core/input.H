// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_input_H
#define twoScale_input_H

// Reading what users write, with errors that name the file, the keyword and
// the cure.

#include "dictionary.H"
#include "dimensionSet.H"
#include "vector.H"
#include "wordList.H"

#include <string>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- Stop because of a file as a whole
[[noreturn]] void refuse(const fileName& file, const std::string& message);

//- Stop because of one keyword
[[noreturn]] void
refuse(const dictionary& dict, const word& keyword, const std::string& message);

//- Print a warning, on the master only
void warn(const std::string& message);

//- A number as messages show it
std::string shown(scalar value, int digits = 6);

//- The words, separated by commas
std::string listed(const wordList& words);

//- The parts between the separators, empty ones too
std::vector<std::string> split(const std::string& text, char separator);

//- The text without white space at its ends
std::string trimmed(const std::string& text);

std::string lowerCase(std::string text);

//- Set an entry. dictionary::set would round it to the writing precision.
void setExactly(dictionary& dict, const word& keyword, scalar value);
void setExactly(dictionary& dict, const word& keyword, const vector& value);

//- A text file as UTF-8, without its byte-order mark and with Unix line ends
std::string readText(const fileName& file);

//- The dictionary in a text file. The purpose completes "It must give ...".
dictionary readDictionary(const fileName& file, const std::string& purpose);

//- Refuse a file for OpenFOAM's own reader if it has a byte-order mark
void checkEncoding(const fileName& file);

//- The sub-dictionary, which must exist
const dictionary&
readBlock(const dictionary& dict, const word& keyword, const std::string& example);

//- A finite number, with or without OpenFOAM dimensions
scalar
readNumber(const dictionary& dict, const word& keyword, const dimensionSet& dimensions);

scalar readPositive(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions);
scalar readPositive(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    scalar fallback);
scalar readNonNegative(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions);

//- A vector, with or without OpenFOAM dimensions
vector
readVector(const dictionary& dict, const word& keyword, const dimensionSet& dimensions);
vector readVector(
    const dictionary& dict, const word& keyword, const dimensionSet& dimensions,
    const vector& fallback);

//- A number from 0 to 1
scalar readFraction(const dictionary& dict, const word& keyword);

//- A whole number of at least 1
label readCount(const dictionary& dict, const word& keyword, label fallback);

//- A file's name, with <constant>, $VARIABLE and the like expanded. A relative
//  one starts from the folder.
fileName readPath(const dictionary& dict, const word& keyword, const fileName& folder);

//- One of the choices; the fallback, if there is one, when it is absent
word readChoice(
    const dictionary& dict, const word& keyword, const wordList& choices,
    const word& fallback = word::null);

//- Refuse any keyword that is not listed, naming the nearest one that is
void checkKeywords(const dictionary& dict, const wordList& valid);

//- For dictionaries that also hold others' entries: refuse only keywords
//  that look like a misspelling of an absent one of ours
void checkSpelling(const dictionary& dict, const wordList& ours);

} // namespace twoScale
} // namespace Foam

#endif
