// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_atomicFile_H
#define twoScale_atomicFile_H

// Writing that leaves the old file or the whole new one, whenever the process
// is killed or the disk fills up.

#include "fileName.H"
#include "label.H"

#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace Foam
{
class objectRegistry;
class regIOobject;
class Time;
} // namespace Foam

namespace Foam
{
namespace twoScale
{

//- The file in a time folder which says that its run has had today's defaults
constexpr const char* defaultsMark = "uniform/defaults";

//- Stop before any work is done if results cannot be written to the folder
void checkWritable(const fileName& folder);

//- Create a folder and those above it, or say why that cannot be done
void makeFolder(const fileName& folder);

//- Remove a folder so that no part of it stays behind under its name. For one
//  that may hold users' files too, see ownFiles.H.
void removeFolder(const fileName& folder);

//- Move a finished draft's files into a folder, keeping others that are there
void publishFolder(const fileName& draft, const fileName& folder);

//- Leave the empty file <case>.foam, by which ParaView opens a case, unless it has one
void markForParaView(const fileName& folder);

//- Write a text file, creating its folder
void writeText(const fileName& file, const std::string& text);

//- Write any file; the callback gives its bytes
void writeStream(const fileName& file, const std::function<void(std::ostream&)>& write);

//- Write one file from pieces that lie on all ranks: for each section, every
//  rank's pieces in turn. The master holds no more than one piece of another's.
//  Collective.
void writeInRankOrder(
    const fileName& file, const std::vector<std::vector<std::string>>& sections);

//- Write a binary OpenFOAM file of some class; the callback gives its body
void writeBinary(
    const fileName& file, const std::string& className,
    const std::function<void(Ostream&)>& writeBody);

//- The first line of an OpenFOAM text file
std::string foamHeader(const std::string& className, const std::string& object);

//- Copy a file, or its compressed form, if there is one
void copyIfPresent(const fileName& from, const fileName& to);

//- Add to a text file in one step, or leave it as it was
void appendText(const fileName& file, const std::string& text);

//- Write a field or dictionary to its place in the current time folder
void writeObject(const regIOobject& object);

//- Write a field, list or dictionary to the given file
void writeObject(const regIOobject& object, const fileName& file);

//- Write every AUTO_WRITE object of the mesh and the state of the clock as
//  one time folder, which appears complete or not at all. The callback may
//  add files to the folder that it is given.
void writeTimeFolder(
    const objectRegistry& mesh,
    const std::function<void(const fileName&)>& addFiles = nullptr);

} // namespace twoScale
} // namespace Foam

#endif
