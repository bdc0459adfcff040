// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_catch_H
#define twoScale_catch_H

// Catch2 is one header up to version 2, and a library from version 3 on.

#ifdef TWOSCALE_CATCH_LIBRARY
#include <catch2/catch_approx.hpp>
#include <catch2/catch_session.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
using Catch::Approx;
using Catch::Matchers::ContainsSubstring;
#else
#include <catch2/catch.hpp>
inline Catch::StdString::ContainsMatcher ContainsSubstring(const std::string& text)
{
    return Catch::Contains(text);
}
#endif

#endif
