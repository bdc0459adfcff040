// SPDX-License-Identifier: GPL-3.0-or-later

#include "unitTest.H"
#include "input.H"
#include "dimensionSets.H"
#include "StringStream.H"

using namespace Foam;
using namespace Foam::twoScale;

namespace
{

dictionary parsed(const std::string& text)
{
    IStringStream stream(text);
    return dictionary(stream);
}

} // namespace

TEST_CASE("Numbers may carry dimensions, which must be right")
{
    const dictionary dict(
        parsed("a 2; b [0 1 0 0 0] 3; c c [0 1 0 0 0 0 0] 4; d [1 0 0 0 0] 5; e 1 2;"));
    CHECK(readNumber(dict, "a", dimLength) == 2);
    CHECK(readNumber(dict, "b", dimLength) == 3);
    CHECK(readNumber(dict, "c", dimLength) == 4);
    CHECK_THAT(
        refusal([&] { readNumber(dict, "d", dimLength); }),
        ContainsSubstring("dimensions"));
    CHECK_THAT(
        refusal([&] { readNumber(dict, "e", dimLength); }),
        ContainsSubstring("not one number"));
    CHECK_THAT(refusal([&] { readFraction(dict, "a"); }), ContainsSubstring("[0, 1]"));
}

TEST_CASE("A misspelt keyword is answered with the nearest")
{
    CHECK_THAT(
        refusal(
            [] {
                checkKeywords(parsed("raduis 1;"), {"centre", "radius"});
            }),
        ContainsSubstring("Did you mean 'radius'"));
    CHECK_THAT(
        refusal([] { checkSpelling(parsed("Sigma 1;"), {"sigma"}); }),
        ContainsSubstring("Did you mean 'sigma'"));
    CHECK(refusal(
              [] {
                  checkSpelling(parsed("nu 1; transportModel x;"), {"mu", "sigma"});
              })
              .empty());
}
