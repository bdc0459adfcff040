// SPDX-License-Identifier: GPL-3.0-or-later

// A repair of OpenFOAM v1912, without which Debian 13's build of it stops at the first
// function object with 'error in IOstream "sha1"'.
//
// OpenFOAM takes a dictionary's digest through a stream buffer that accepts strings but
// no single characters, which newer C++ libraries hand over one by one. The class below
// has that buffer's name and layout, and accepts both. The dynamic linker prefers its
// table of virtual functions wherever this library is loaded before libOpenFOAM: in our
// applications, and in postProcess through etc/debian/postProcess.

#if OPENFOAM == 1912

#include "SHA1.H"

#include <streambuf>

namespace Foam
{

class osha1stream
{
    class sha1buf;
};

class osha1stream::sha1buf : public std::streambuf
{
    SHA1 digest_;

protected:
    int_type overflow(int_type character) override;
    std::streamsize xsputn(const char* text, std::streamsize length) override;
};

std::streambuf::int_type osha1stream::sha1buf::overflow(const int_type character)
{
    if (character != traits_type::eof())
    {
        const char text = traits_type::to_char_type(character);
        xsputn(&text, 1);
    }
    return traits_type::not_eof(character);
}

std::streamsize
osha1stream::sha1buf::xsputn(const char* text, const std::streamsize length)
{
    digest_.append(text, length);
    return length;
}

} // namespace Foam

#endif
