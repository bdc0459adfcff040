// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_pythonReader_H
#define twoScale_pythonReader_H

#include "imageSink.H"

#include <cstdio>
#include <sys/types.h>

namespace Foam
{
namespace twoScale
{

//- A process that reads arrays, pictures and archives with their own Python libraries,
//  and sends them slice by slice. python/twoscale/arrays.py describes what the two say
//  to each other.
class pythonReader
{
    imageSink& sink_;
    pid_t process_ = -1;
    int socket_ = -1;
    FILE* answers_ = nullptr;

    void send(const std::vector<std::string>& fields) const;

    //- The rest of the next line, which must start with a keyword. An error goes to the
    //  sink.
    std::string expect(const std::string& keyword) const;

    void receive(std::vector<unsigned char>& bytes) const;
    [[noreturn]] void failLost() const;

public:
    explicit pythonReader(imageSink& sink);
    pythonReader(const pythonReader&) = delete;
    void operator=(const pythonReader&) = delete;
    ~pythonReader();

    //- Read the sink's file, which has a format of that name in arrays.py
    void read(const std::string& format, const std::string& files = "");

    //- Unpack the sink's file into a temporary folder, which lasts as long as this
    //  object does
    fileName unpack();
};

} // namespace twoScale
} // namespace Foam

#endif
