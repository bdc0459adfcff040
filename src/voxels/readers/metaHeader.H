// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_metaHeader_H
#define twoScale_metaHeader_H

#include "imageSink.H"

#include <map>

namespace Foam
{
namespace twoScale
{

//- A MetaImage header, with the commands that poreFoam and pnextract add to it
class metaHeader
{
    const imageSink& sink_;

    //- By their names in lower case
    std::map<std::string, std::string> entries_;

    //- The lines without an equals sign, after 'ElementDataFile'
    std::vector<std::string> otherLines_;

    bool isList() const;
    void readSpacing(imageLayout& layout, std::size_t nSides) const;
    fileNameList numberedFiles(label count) const;

public:
    //- Where LOCAL data begin
    std::streamoff length = 0;

    explicit metaHeader(const imageSink& sink);

    //- These refuse a missing entry, unless there is a fallback
    std::string text(const std::string& name, const std::string& fallback = "") const;
    bool flag(const std::string& name, bool fallback = false) const;
    std::vector<double>
    numbers(const std::string& name, const std::string& fallback = "") const;

    bool isLocal() const;
    imageLayout layout() const;
    sampleFormat format() const;

    //- One for all slices, or one for each
    fileNameList dataFiles(label nSlices) const;

    //- Apply the commands to the layout, and return what turns stored values into those
    //  meant; that may be empty
    std::function<double(double)> runCommands(imageLayout& layout) const;
};

} // namespace twoScale
} // namespace Foam

#endif
