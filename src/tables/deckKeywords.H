// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_deckKeywords_H
#define twoScale_deckKeywords_H

#include "fileName.H"
#include "scalar.H"

#include <map>
#include <set>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The keywords of a reservoir simulator's input deck, as OPM Flow reads them, up to
//  the sections that follow REGIONS. Only the saturation tables' data are kept.
class deckKeywords
{
public:
    struct item
    {
        //- Not a number if it is left to be interpolated
        scalar value;
        label line;
    };

    //- The tables of one keyword, each as it was written
    struct tables
    {
        fileName file;
        std::vector<std::vector<item>> records;
    };

    std::map<std::string, tables> found;

    //- The names of all keywords
    std::set<std::string> present;

    //- METRIC, FIELD, LAB or PVT-M; empty if the deck names none
    std::string units;

    //- The number of tables that TABDIMS gives each keyword; 0 without it
    label nTables = 0;

    //- The included files that are not there
    std::vector<std::string> missing;

    //- Whether a text is a deck, or a part of one
    static bool isDeck(const std::string& text);

    //- The number of columns in a keyword's tables; 0 if it is none that we read
    static std::size_t widthOf(const std::string& keyword);

    deckKeywords(const fileName& file, const std::string& text);

private:
    class lines;

    const fileName root_;
    std::map<std::string, std::string> aliases_;
    label nIncluded_ = 0;
    bool ended_ = false;

    void read(const fileName& file, const std::string& text, int depth);
    void include(lines& text, int depth);
    void readTables(const std::string& keyword, lines& text);
};

} // namespace twoScale
} // namespace Foam

#endif
