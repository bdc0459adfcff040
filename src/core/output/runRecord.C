// SPDX-License-Identifier: GPL-3.0-or-later

#include "runRecord.H"
#include "atomicFile.H"
#include "OSspecific.H"
#include "../../../etc/resultPlaces.H"
#include <algorithm>
#include <fnmatch.h>
#include <fstream>
#include <glob.h>
#include <set>

namespace Foam
{
namespace twoScale
{

namespace
{

const char* const recordName = ".runRecord";

//- The files that this process has recorded. A table is written again after each state.
std::set<std::string> noted;

bool isResultPlace(const std::string& name)
{
    return std::any_of(
        std::begin(resultPlaces), std::end(resultPlaces),
        [&](const char* place)
        { return fnmatch(place, name.c_str(), FNM_PATHNAME | FNM_PERIOD) == 0; });
}

//- The names in the record of a folder, which ends in a slash. Without a record, those
//  of the files in the places of results.
std::vector<std::string> recorded(const std::string& home)
{
    std::vector<std::string> names;
    std::ifstream record(home + recordName);
    if (record)
    {
        for (std::string line; std::getline(record, line);)
        {
            names.push_back(line);
        }
        return names;
    }
    std::string escaped;
    for (const char letter : home)
    {
        escaped += letter == '/' ? std::string("/") : std::string{'\\', letter};
    }
    for (const char* place : resultPlaces)
    {
        glob_t found{};
        glob((escaped + place).c_str(), 0, nullptr, &found);
        for (std::size_t i = 0; i < found.gl_pathc; ++i)
        {
            names.push_back(std::string(found.gl_pathv[i]).substr(home.size()));
        }
        globfree(&found);
    }
    return names;
}

} // namespace

void noteMade(const fileName& file)
{
    const std::string folder = "/postProcessing/";
    const std::size_t start = file.rfind(folder);
    if (start == std::string::npos || !isResultPlace(file.substr(start + folder.size()))
        || !noted.insert(file).second)
    {
        return;
    }
    const std::string home = file.substr(0, start + folder.size());
    const fileName record(home + recordName, false);
    if (!isFile(record, false))
    {
        std::string earlier;
        for (const std::string& name : recorded(home))
        {
            earlier += name + '\n';
        }
        writeText(record, earlier);
    }
    appendText(record, file.substr(home.size()) + '\n');
}

void forgetRemoved(const fileName& caseFolder)
{
    const std::string home = caseFolder + "/postProcessing/";
    const fileName record(home + recordName, false);
    noted.clear();
    if (!isFile(record, false))
    {
        return;
    }
    std::string left;
    for (const std::string& name : recorded(home))
    {
        left += isFile(fileName(home + name, false), false) ? name + '\n' : "";
    }
    writeText(record, left);
}

fileNameList resultsOf(const fileName& caseFolder, const std::string& part)
{
    const std::string home = caseFolder + "/postProcessing/";
    const std::vector<std::string> names = recorded(home);
    fileNameList files;
    for (const std::string& name : std::set<std::string>(names.begin(), names.end()))
    {
        const fileName file(home + name, false);
        if (name.rfind(part, 0) == 0 && isResultPlace(name) && isFile(file, false)
            && type(file.path(), false) != fileName::LINK)
        {
            files.append(file);
        }
    }
    return files;
}

} // namespace twoScale
} // namespace Foam
