// SPDX-License-Identifier: GPL-3.0-or-later

#include "spelling.H"
#include "input.H"

#include <algorithm>

namespace Foam
{
namespace twoScale
{

namespace
{

//- Edits between two words, ignoring case; swapping two letters is one edit
label editDistance(const std::string& a, const std::string& b)
{
    const auto same = [&](const std::size_t i, const std::size_t j)
    {
        return std::tolower(static_cast<unsigned char>(a[i - 1]))
            == std::tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::vector<label>> cost(
        a.size() + 1, std::vector<label>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i)
    {
        for (std::size_t j = 0; j <= b.size(); ++j)
        {
            label& best = cost[i][j];
            if (i == 0 || j == 0)
            {
                best = label(i + j);
                continue;
            }
            best = std::min(
                {cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                 cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
            {
                best = std::min(best, cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

word nearest(const word& given, const wordList& valid)
{
    return *std::min_element(
        valid.begin(), valid.end(),
        [&](const word& a, const word& b)
        { return editDistance(given, a) < editDistance(given, b); });
}

} // namespace

word readChoice(
    const dictionary& dict, const word& keyword, const wordList& choices,
    const word& fallback)
{
    if (!dict.found(keyword))
    {
        if (fallback.empty())
        {
            refuse(dict, keyword, "is missing. Give one of: " + listed(choices) + ".");
        }
        return fallback;
    }
    word given = dict.get<word>(keyword);
    if (!choices.found(given))
    {
        refuse(
            dict, keyword,
            "is '" + given + "'. Did you mean '" + nearest(given, choices)
                + "'? The choices are: " + listed(choices) + ".");
    }
    return given;
}

void checkKeywords(const dictionary& dict, const wordList& valid)
{
    for (const word& keyword : dict.toc())
    {
        if (!valid.found(keyword))
        {
            refuse(
                dict, keyword,
                "is not a keyword here. Did you mean '" + nearest(keyword, valid)
                    + "'? The keywords are: " + listed(valid) + ".");
        }
    }
}

void checkSpelling(const dictionary& dict, const wordList& ours)
{
    for (const word& keyword : dict.toc())
    {
        const word meant = nearest(keyword, ours);

        // A longer keyword may be further off. A short one is easily within an edit or
        // two of another program's valid keyword.
        const label maxEdits = meant.size() > 7 ? 2 : meant.size() > 3 ? 1 : 0;
        if (!dict.found(meant) && editDistance(keyword, meant) <= maxEdits)
        {
            refuse(
                dict, keyword, "is not a keyword here. Did you mean '" + meant + "'?");
        }
    }
}

} // namespace twoScale
} // namespace Foam
