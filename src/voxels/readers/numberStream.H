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

    //- Whether the file is UTF-16, whose zero byte beside each digit is skipped
    bool isUtf16_ = false;
    bool decimalComma_ = false;

public:
    //- The line of the last number that was read, counted from the offset
    double line = 1;

    numberStream(const imageSink& sink, const fileName& file, std::streamoff offset);

    //- Read the next number. Returns false at the end, and refuses any other text.
    bool next(double& value);

    //- Hand the sink an image of this size
    void readPages(imageSink& sink, const labelVector& dims, int channels = 1);
};

} // namespace twoScale
} // namespace Foam

#endif
