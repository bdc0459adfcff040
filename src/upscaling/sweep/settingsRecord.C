// SPDX-License-Identifier: GPL-3.0-or-later

#include "settingsRecord.H"
#include "diffuseInterface.H"
#include "input.H"
#include "parallel.H"
#include "SHA1.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- An entry as text that depends on neither its layout nor the order of its keywords
std::string flattened(const dictionary& dict, const word& keyword)
{
    std::string text;
    if (dict.isDict(keyword))
    {
        for (const word& inner : dict.subDict(keyword).sortedToc())
        {
            text += inner + '{' + flattened(dict.subDict(keyword), inner) + '}';
        }
        return text;
    }
    for (const token& item : static_cast<const tokenList&>(dict.lookup(keyword)))
    {
        OStringStream written;
        written << item;
        text += (item.isNumber() ? asText(item.number(), 15) : written.str()) + ' ';
    }
    return text;
}

} // namespace

void settingsRecord::add(const std::string& name, const std::string& text)
{
    digests_[name] = SHA1(text).digest().str().substr(0, 8);
}

void settingsRecord::addUnlessOlder(const std::string& name, const std::string& text)
{
    add(name, text);
    newer_.push_back(name);
}

void settingsRecord::add(const std::string& prefix, const dictionary& dict)
{
    for (const word& keyword : dict.toc())
    {
        add(prefix + '/' + keyword, flattened(dict, keyword));
    }
}

void settingsRecord::add(
    const std::string& name, const periodicCell& cell, const scalarField& values)
{
    const vectorField place(
        (cell.mesh().cellCentres() - cell.bounds().min()) / cell.length());

    // A mean with uneven weights changes with almost any change of the field. The wave
    // vector is arbitrary, but stored tables depend on it.
    const scalarField pattern(2 + sin(place & vector(7.1, 4.3, 5.9)));
    add(name,
        asText(poreMean(cell.mesh(), values * pattern), 8) + ' '
            + asText(cell.poreVolume(), 7) + ' ' + asText(cell.porosity(), 7) + ' '
            + std::to_string(sumOverRanks(values.size())));
}

std::string settingsRecord::text() const
{
    std::string text;
    for (const auto& digest : digests_)
    {
        text += ' ' + digest.first + '=' + digest.second;
    }
    return text;
}

wordList settingsRecord::changedFrom(const std::string& other) const
{
    std::map<std::string, std::string> unmatched(digests_);
    for (const std::string& item : split(other, ' '))
    {
        const std::string name = item.substr(0, item.find('='));
        const auto found = unmatched.emplace(name, "").first;
        if (item.empty() || item == name + '=' + found->second)
        {
            unmatched.erase(found);
        }
    }
    for (const std::string& name : newer_)
    {
        if (other.find(' ' + name + '=') == std::string::npos)
        {
            unmatched.erase(name);
            warn(
                "the table is from an earlier release, and does not record " + name
                + ". If that has changed, use -restart.");
        }
    }
    wordList names;
    for (const auto& digest : unmatched)
    {
        names.append(word(digest.first, false));
    }
    return names;
}

} // namespace twoScale
} // namespace Foam
