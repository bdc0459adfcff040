// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_imageSink_H
#define twoScale_imageSink_H

#include "image.H"
#include "imageLayout.H"
#include "sampleFormat.H"

#include <functional>
#include <memory>
#include <set>

namespace Foam
{
namespace twoScale
{

class pythonReader;

//- Takes an image row by row, along its stored axes, so that it need never be held
//  whole
class rowTaker
{
public:
    virtual ~rowTaker() = default;

    //- The memory that the image will need
    virtual double bytesFor(const imageLayout& layout) const = 0;

    virtual void begin(const imageLayout& layout) = 0;

    //- The layers come in their order, and the rows of each upwards or downwards
    virtual void take(label y, label z, const double* values) = 0;
};

//- Takes a reader's rows, works out what their samples mean, and keeps or hands on
//  those of the cropped part
class imageSink
{
    //- The request, whose file is changed to whichever one is being read
    imageRequest request_;
    rowTaker* taker_ = nullptr;
    voxelGrid<std::uint16_t> image_;

    imageLayout layout_;
    bool begun_ = false;

    //- For a series of files: their number, the page at which this one starts, and what
    //  a header has said of them all
    label nParts_ = 0, firstPage_ = 0;
    const imageLayout* header_ = nullptr;
    imageLayout firstPart_;
    sampleFormat firstFormat_{'u', 0};

    //- How deeply the current file is nested in headers, lists, folders and archives
    int depth_ = 0;

    //- An archive, and the folder that it has been unpacked into
    std::string archive_, unpacked_;

    std::vector<double> palette_, row_, others_;
    mutable std::set<std::string> noted_;
    mutable bool usedChannel_ = false, usedFrame_ = false;
    std::shared_ptr<pythonReader> python_;

    imageLayout ofSeries(const imageLayout& part);
    void settleSpacing();
    void checkSize(const labelVector& dims) const;
    double colourValue(double red, double green, double blue) const;
    void decode(const unsigned char* data, const sampleFormat& format);
    void keep(label y, label z);

public:
    //- The calibration of the file that is being read: a value is the offset plus the
    //  slope times the stored sample
    double slope = 1, offset = 0;

    //- An optional map that is applied to each value after the calibration
    std::function<double(double)> recode;

    explicit imageSink(const imageRequest& request) : request_(request) {}

    imageSink(const imageRequest& request, rowTaker& taker)
        : request_(request),
          taker_(&taker)
    {
    }

    const imageRequest& request() const { return request_; }

    //- The layout. After begin() it is cropped, and has a spacing along each axis.
    const imageLayout& layout() const { return layout_; }

    //- Refuse a size that is absurd, or that cannot be held
    void check(const labelVector& dims) const;

    //- Call one of these before the first row. A picture's rows run from the top.
    void begin(const imageLayout& layout);
    void begin(const labelVector& dims, bool picture);

    //- The first page of the file that is kept, and the one past the last
    std::pair<label, label> wantedPages() const;

    //- Which of a file's channels or frames the user has chosen, from 0; -1 for all.
    //  Refuses if there are several, and no choice.
    label chosenChannel(label count) const;
    label chosenFrame(label count) const;

    //- Set the palette, as red, green and blue bytes, into which the following rows
    //  hold indices. An empty list means that there is no palette.
    void setPalette(const std::vector<unsigned char>& colours);

    //- Take one stored row
    void
    put(label row, label page, const unsigned char* data, const sampleFormat& format);

    //- A shorter description of a row of unsigned samples, for the second form of put()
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

    //- Read another file, or a folder, in this one's place
    void readInstead(const fileName& file);

    //- Read the folder into which the current file has been unpacked
    void readUnpacked(const fileName& folder);

    //- Read files that each hold a slice, or an equal share of what a header describes
    void readSeries(const fileNameList& files, const imageLayout* header = nullptr);
    bool inSeries() const { return nParts_ > 0; }

    //- The Python process, which is started when it is first needed
    pythonReader& python();

    //- A file's name as the user knows it
    fileName nameOf(const fileName& file) const;

    [[noreturn]] void fail(const std::string& message) const;

    //- Warn of something in the file, once for a whole series
    void note(const std::string& message) const;

    //- Warn if -channel or -frame was given for a file that has none
    void finish() const;

    voxelGrid<std::uint16_t> release() { return layout_.inCubes(std::move(image_), 1); }
};

//- Tell the format by the content, and call its reader
void readAnyFormat(imageSink& sink);

//- Whether a file starts as one of the formats that have a header does
bool hasKnownHeader(const fileName& file);

void readRaw(imageSink& sink);
void readAvizo(imageSink& sink);
void readMetaImage(imageSink& sink);
void readNetpbm(imageSink& sink);
void readNrrd(imageSink& sink);
void readPng(imageSink& sink);
void readTextImage(imageSink& sink);
void readTiff(imageSink& sink);

} // namespace twoScale
} // namespace Foam

#endif
