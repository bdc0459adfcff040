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

    //- The header's entries, by their names in lower case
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

    //- Read an entry. A missing one is refused, unless there is a fallback.
    std::string text(const std::string& name, const std::string& fallback = "") const;
    bool flag(const std::string& name, bool fallback = false) const;
    std::vector<double>
    numbers(const std::string& name, const std::string& fallback = "") const;

    bool isLocal() const;
    imageLayout layout() const;
    sampleFormat format() const;

    //- The data files: either one for all slices, or one for each
    fileNameList dataFiles(label nSlices) const;

    //- Apply the header's commands to the layout. Returns the map from stored values to
    //  those that are meant, which is empty if they are the same.
    std::function<double(double)> runCommands(imageLayout& layout) const;
};

} // namespace twoScale
} // namespace Foam

#endif
