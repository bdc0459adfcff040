// SPDX-License-Identifier: GPL-3.0-or-later

#include "python.H"
#include "input.H"
#include "OSspecific.H"

#include <array>
#include <cstdio>

namespace Foam
{
namespace twoScale
{

std::string
askPython(const std::string& module, const fileName& file, const std::string& words)
{
    // The name is passed as a variable, so that the shell takes no part of it for a
    // command.
    setEnv("TWOSCALE_FILE", file, true);
    FILE* const pipe = popen(
        ("twoScalePython -m twoscale." + module + " \"$TWOSCALE_FILE\" " + words)
            .c_str(),
        "r");
    std::string text;
    std::array<char, 65536> block;
    while (const std::size_t count =
               pipe != nullptr ? std::fread(block.data(), 1, block.size(), pipe) : 0)
    {
        text.append(block.data(), count);
    }
    if (pipe == nullptr || pclose(pipe) != 0)
    {
        refuse(file, "cannot be read. The line above says why.");
    }
    return text;
}

} // namespace twoScale
} // namespace Foam
