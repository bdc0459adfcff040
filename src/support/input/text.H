// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_text_H
#define twoScale_text_H

// Strings, and text files in the encodings that users save them in.

#include "fileName.H"
#include "scalar.H"
#include "wordList.H"

#include <string>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- A number as messages show it
std::string asText(scalar value, int digits = 6);

//- The words, separated by commas
std::string listed(const wordList& words);

//- The parts between the separators, empty ones too
std::vector<std::string> split(const std::string& text, char separator);

//- The text without white space at its ends
std::string trimmed(const std::string& text);

std::string lowerCase(std::string text);

//- A text file as UTF-8, without its byte-order mark and with Unix line ends
std::string readText(const fileName& file);

//- Refuse a file for OpenFOAM's own reader if it has a byte-order mark
void checkEncoding(const fileName& file);

} // namespace twoScale
} // namespace Foam

#endif
