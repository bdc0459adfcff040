// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageSink_H
#define twoScale_imageSink_H

#include "image.H"

namespace Foam
{
namespace twoScale
{

//- Takes an image row by row, so that it need never be held whole
class rowTaker
{
public:
    virtual ~rowTaker() = default;

    //- The memory that an image of this size will need
    virtual double bytesFor(const labelVector& dims) const = 0;

    virtual void begin(const labelVector& dims) = 0;

    //- The layers come in their order, and the rows of each in any
    virtual void take(label y, label z, const std::uint16_t* values) = 0;
};

//- Takes a reader's rows, and keeps or hands on those of the cropped part
class imageSink
{
    const imageRequest& request_;
    rowTaker* taker_ = nullptr;
    voxelGrid<std::uint16_t> image_;
    std::vector<std::uint16_t> row_;
    labelVector kept_ = labelVector(Zero);
    labelVector whole_ = labelVector(Zero);
    bool flip_ = false;

public:
    explicit imageSink(const imageRequest& request) : request_(request) {}

    imageSink(const imageRequest& request, rowTaker& taker)
        : request_(request),
          taker_(&taker)
    {
    }

    const imageRequest& request() const { return request_; }

    //- Refuse a size that is absurd, or that cannot be held
    void check(const labelVector& dims) const;

    //- Call before the first row. A picture's rows run from the top.
    void begin(const labelVector& dims, bool picture);

    //- Take one stored row of 1-, 2-, 4-, 8- or 16-bit samples. Of each pixel's
    //  samples the first is taken, and the colours must be equal.
    struct rowFormat
    {
        int bits;
        bool bigEndian;
        int samples;
        int colours;

        std::size_t bytes(const label width) const
        {
            return (std::size_t(width) * samples * bits + 7) / 8;
        }
    };
    void put(label row, label page, const unsigned char* data, const rowFormat& format);

    [[noreturn]] void fail(const std::string& message) const;

    voxelGrid<std::uint16_t> release() { return std::move(image_); }
};

//- Tell the format, and call its reader
void readAnyFormat(imageSink& sink);

void readRaw(imageSink& sink);
void readMetaImage(imageSink& sink);
void readNetpbm(imageSink& sink);
void readPng(imageSink& sink);
void readTiff(imageSink& sink);

} // namespace twoScale
} // namespace Foam

#endif
