// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_input_H
#define twoScale_input_H

// Reading what users write, with errors that name the file and the keyword, and say how
// to put it right.

#include "spelling.H"
#include "text.H"
#include "dictionary.H"
#include "dimensionSet.H"
#include "vector.H"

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

//- Whether this run goes on from what release 7aff8cc or an earlier one has stored. It
//  then keeps the defaults of that time.
bool& keepsEarlierDefaults();

//- Refuse input that leads to a wrong result. A run that an earlier release has begun
//  with it goes on, with a warning.
void refuseIfNew(const fileName& file, const std::string& message);

//- Set an entry. dictionary::set would round it to the writing precision.
void setExactly(dictionary& dict, const word& keyword, scalar value);
void setExactly(dictionary& dict, const word& keyword, const vector& value);

//- The dictionary in a text file. The purpose completes "It must give ...".
dictionary readDictionary(const fileName& file, const std::string& purpose);

// GCC 13 and later take the result for a reference into a temporary keyword or example.
#pragma GCC diagnostic push
#if __GNUC__ >= 13
#pragma GCC diagnostic ignored "-Wdangling-reference"
#endif

//- The sub-dictionary, which must exist
const dictionary&
readBlock(const dictionary& dict, const word& keyword, const std::string& example);

#pragma GCC diagnostic pop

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

} // namespace twoScale
} // namespace Foam

#endif
