// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_numberStream_H
#define twoScale_numberStream_H

#include "imageSink.H"

#include <fstream>

namespace Foam
{
namespace twoScale
{

//- The numbers in a text file from some offset. White space, commas and semicolons part
//  them, and a # starts a comment.
class numberStream
{
    const fileName name_;
    std::ifstream stream_;

    //- UTF-16 has a zero byte with each digit
    bool wide_ = false;
    bool decimalComma_ = false;

public:
    //- That of the last number, counted from the offset
    double line = 1;

    numberStream(const imageSink& sink, const fileName& file, std::streamoff offset);

    //- False at the end. Refuses anything but a number.
    bool next(double& value);

    //- Hand the sink an image of this size
    void readPages(imageSink& sink, const labelVector& dims, int channels = 1);
};

} // namespace twoScale
} // namespace Foam

#endif
