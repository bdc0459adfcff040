// SPDX-License-Identifier: GPL-3.0-or-later

#include "omePixels.H"

#include <expat.h>

namespace Foam
{
namespace twoScale
{

namespace
{

void onElement(void* found, const XML_Char* qualifiedName, const XML_Char** attributes)
{
    const std::string name(qualifiedName);
    if (name.substr(name.find(':') + 1) == "Pixels")
    {
        auto& all = *static_cast<std::vector<xmlAttributes>*>(found);
        all.emplace_back();
        for (; *attributes != nullptr; attributes += 2)
        {
            all.back()[attributes[0]] = attributes[1];
        }
    }
}

} // namespace

std::vector<xmlAttributes> readOmePixels(const std::string& text)
{
    // Some programs declare UTF-8, and then write the micro sign in Latin-1.
    std::vector<xmlAttributes> found;
    for (const char* encoding : {static_cast<const char*>(nullptr), "ISO-8859-1"})
    {
        if (found.empty())
        {
            XML_Parser parser = XML_ParserCreate(encoding);
            XML_SetUserData(parser, &found);
            XML_SetStartElementHandler(parser, onElement);
            XML_Parse(parser, text.data(), int(text.size()), 1);
            XML_ParserFree(parser);
        }
    }
    return found;
}

} // namespace twoScale
} // namespace Foam
