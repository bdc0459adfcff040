// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_spelling_H
#define twoScale_spelling_H

// Words that must come from a list. A wrong one is refused, and the message suggests
// the nearest valid one.

#include "dictionary.H"
#include "wordList.H"

namespace Foam
{
namespace twoScale
{

//- Read a word that must be one of the choices. If the keyword is absent, the fallback
//  is returned; without a fallback it is refused.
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
