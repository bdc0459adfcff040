// SPDX-License-Identifier: GPL-3.0-or-later

#include "imageSink.H"
#include "input.H"
#include "lengths.H"
#include "pythonReader.H"

namespace Foam
{
namespace twoScale
{

namespace
{

//- Sides of a voxel that differ by less than this share are taken as equal, so that the
//  rounding in a header does not cause the image to be resampled.
const scalar sideTolerance = 1e-3;

label chosen(
    const imageSink& sink, const label choice, const label count,
    const std::string& what)
{
    if (count > 1 && (choice == 0 || choice > count))
    {
        sink.fail(
            "has " + std::to_string(count) + ' ' + what
            + "s. Choose one, from 1, with -" + what + "; or give '-" + what
            + " all' if they are really its slices.");
    }
    return count <= 1 ? 0 : choice < 0 ? -1 : choice - 1;
}

} // namespace

fileName imageSink::nameOf(const fileName& file) const
{
    if (unpacked_.empty() || file.rfind(unpacked_, 0) != 0)
    {
        return file;
    }
    return {archive_ + file.substr(unpacked_.size()), false};
}

void imageSink::fail(const std::string& message) const
{
    refuse(nameOf(request_.file), message);
}

void imageSink::note(const std::string& message) const
{
    if (noted_.insert(message).second && !request_.quiet)
    {
        warn(nameOf(request_.file) + ' ' + message);
    }
}

void imageSink::finish() const
{
    if (request_.channel != 0 && !usedChannel_)
    {
        note("has no channels, so -channel has no effect.");
    }
    if (request_.frame != 0 && !usedFrame_)
    {
        note("has no frames, so -frame has no effect.");
    }
}

label imageSink::chosenChannel(const label count) const
{
    usedChannel_ = usedChannel_ || count > 1;
    return chosen(*this, request_.channel, count, "channel");
}

label imageSink::chosenFrame(const label count) const
{
    usedFrame_ = usedFrame_ || count > 1;
    return chosen(*this, request_.frame, count, "frame");
}

pythonReader& imageSink::python()
{
    if (!python_)
    {
        python_ = std::make_shared<pythonReader>(*this);
    }
    return *python_;
}

void imageSink::checkSize(const labelVector& dims) const
{
    if (cmptMin(dims) < 1 || cmptMax(dims) > 10000000)
    {
        fail(
            "has the size " + shownDims(dims)
            + ". Each side must be from 1 to 10 million voxels.");
    }
}

void imageSink::check(const labelVector& dims) const
{
    checkSize(dims);
    imageLayout plain(
        request_.cropSize == labelVector(Zero) ? dims : min(dims, request_.cropSize));
    plain.spacing = vector::one;
    checkCapacity(
        nameOf(request_.file), shownDims(plain.size) + " voxels", 0,
        taker_ != nullptr ? taker_->bytesFor(plain) : 2 * voxelCount(plain.size));
}

//- Complete the spacing, and let the user's override it
void imageSink::settleSpacing()
{
    vector& spacing = layout_.spacing;
    layout_.unit = spacing.x() == 0 ? 0 : layout_.unit;
    for (scalar& side : spacing)
    {
        if (!(side >= 0 && side < 1e30))
        {
            fail("gives its voxels the side " + shown(side) + ". Correct its header.");
        }
        side = side == 0 || mag(side - spacing.x()) < sideTolerance * side
            ? (spacing.x() == 0 ? 1 : spacing.x())
            : side;
    }

    const std::vector<scalar>& given = request_.voxelSides;
    const scalar own = spacing.x() * layout_.unit;
    if (given.empty() && own == 0 && request_.needsVoxelSize)
    {
        fail("does not give the size of its voxels with a unit. Add -voxelSize, such "
             "as 5.3um.");
    }

    // A -voxelSize this close to the file's is the same size rounded, and needs no
    // warning.
    const scalar overrideTolerance = 0.01;
    if (!given.empty() && own > 0 && mag(given[0] - own) > overrideTolerance * own)
    {
        note(
            "says that its voxels are " + shownLength(own)
            + " wide. -voxelSize overrides that with " + shownLength(given[0]) + '.');
    }
    for (direction i = 0; given.size() == 3 && i < 3; ++i)
    {
        spacing[layout_.axis[i]] = given[i];
    }
    layout_.unit = given.size() == 1 ? given[0] / spacing.x()
        : given.size() == 3          ? 1
                                     : layout_.unit;

    const vector count = layout_.nCubes(1);
    if (cmptMax(count) > 1e7)
    {
        fail("has voxels so far from cubes that it cannot be resampled. Correct its "
             "header, or give three sides to -voxelSize.");
    }
    if (cmptProduct(count) != voxelCount(layout_.size))
    {
        const vector ratio = layout_.alongImage(spacing) / layout_.shortestSide();
        note(
            "has voxels with sides of " + shown(ratio.x(), 4) + " : "
            + shown(ratio.y(), 4) + " : " + shown(ratio.z(), 4)
            + ", and is resampled to cubes.");
    }
}

// Return the layout of a whole series from that of one of its files, and refuse a file
// that does not fit the others.
imageLayout imageSink::ofSeries(const imageLayout& part)
{
    firstPart_ = begun_ ? firstPart_ : part;
    imageLayout whole(header_ != nullptr ? *header_ : firstPart_);
    if (header_ == nullptr)
    {
        whole.stored.z() = whole.size.z() = nParts_;
        whole.spacing.z() = 0;
        whole.picture = false;
    }
    else if (whole.spacing == vector::zero)
    {
        whole.spacing = part.spacing;
        whole.unit = part.unit;
    }
    const labelVector share(
        whole.stored.x(), whole.stored.y(), whole.stored.z() / nParts_);
    if (part.stored != share)
    {
        fail(
            "has the size " + shownDims(part.stored)
            + ", but as a part of this scan it must have " + shownDims(share)
            + ". Move it away, or name a single file.");
    }
    if (header_ != nullptr ? part.isTurned()
                           : part.axis != whole.axis || part.reversed != whole.reversed)
    {
        fail("has an orientation of its own, unlike the rest of the scan. Save it "
             "without one.");
    }
    return whole;
}

void imageSink::begin(const imageLayout& layout)
{
    checkSize(layout.stored);
    const imageLayout whole(inSeries() ? ofSeries(layout) : layout);
    palette_.clear();
    if (begun_)
    {
        return;
    }
    begun_ = true;
    layout_ = whole;
    if (layout_.picture != request_.flipY)
    {
        layout_.reverse(1);
    }
    if (request_.cropSize != labelVector(Zero)
        && !layout_.crop(request_.cropStart, request_.cropSize))
    {
        fail(
            "has the size " + shownDims(layout_.alongImage(layout_.size))
            + ", and -crop does not lie inside it. Give the first voxel, from 0, and "
              "then the size.");
    }
    settleSpacing();

    // An image that is kept takes two bytes for each voxel's value, and later one for
    // its phase and four for its cell number.
    const double bytesPerVoxel = 7;
    const double count = cmptProduct(layout_.nCubes(1));
    checkCapacity(
        nameOf(request_.file), shownDims(layout_.size) + " voxels",
        taker_ != nullptr ? 0 : count,
        taker_ != nullptr ? taker_->bytesFor(layout_) : bytesPerVoxel * count);
    row_.resize(layout_.size.x());
    if (taker_ != nullptr)
    {
        taker_->begin(layout_);
    }
    else
    {
        image_ = voxelGrid<std::uint16_t>(layout_.size);
    }
}

void imageSink::begin(const labelVector& dims, const bool picture)
{
    imageLayout layout(dims);
    layout.picture = picture;
    begin(layout);
}

std::pair<label, label> imageSink::wantedPages() const
{
    const label count = layout_.stored.z() / max(nParts_, label(1));
    const label first = layout_.start.z() - firstPage_;
    return {
        min(max(first, label(0)), count),
        min(max(first + layout_.size.z(), label(0)), count)};
}

void imageSink::keep(const label y, const label z)
{
    std::uint16_t* target = &image_(labelVector(0, y, z));
    for (const double value : row_)
    {
        if (!(value >= 0 && value < 65536 && value == std::floor(value)))
        {
            fail(
                "holds the value " + shownValue(value)
                + ". Save it as labels or grey values from 0 to 65535.");
        }
        *target++ = std::uint16_t(value);
    }
}

void imageSink::put(
    const label row, const label page, const unsigned char* data,
    const sampleFormat& format)
{
    const label y = row - layout_.start.y();
    const label z = firstPage_ + page - layout_.start.z();
    if (y < 0 || y >= layout_.size.y() || z < 0 || z >= layout_.size.z())
    {
        return;
    }
    firstFormat_ = firstFormat_.bits == 0 ? format : firstFormat_;
    if (max(format.bits, 8) != max(firstFormat_.bits, 8)
        || format.kind != firstFormat_.kind)
    {
        fail("has another type of sample than the slices before it. Save all slices "
             "alike.");
    }
    decode(data, format);
    for (std::size_t x = 0; (slope != 1 || offset != 0) && x < row_.size(); ++x)
    {
        row_[x] = offset + slope * row_[x];
    }
    if (recode)
    {
        std::transform(row_.begin(), row_.end(), row_.begin(), std::ref(recode));
    }
    const label upright = layout_.reversed[1] ? layout_.size.y() - 1 - y : y;
    taker_ != nullptr ? taker_->take(upright, z, row_.data()) : keep(upright, z);
}

void imageSink::put(
    const label row, const label page, const unsigned char* data,
    const rowFormat& format)
{
    sampleFormat same('u', format.bits, format.bigEndian);
    same.samples = format.samples;
    same.colours = format.colours;
    put(row, page, data, same);
}

void imageSink::readInstead(const fileName& file)
{
    // This depth allows for an archive of a folder with a header that lists slices, and
    // stops files that name each other.
    const int maxDepth = 8;
    if (++depth_ > maxDepth)
    {
        fail("leads from file to file without end. Check the name of its data file.");
    }
    const fileName outer(request_.file);
    request_.file.std::string::assign(file);
    request_.moreFiles.clear();
    readAnyFormat(*this);
    request_.file.std::string::assign(outer);
    --depth_;
}

void imageSink::readUnpacked(const fileName& folder)
{
    archive_ = nameOf(request_.file);
    unpacked_ = folder;
    readInstead(folder);
}

void imageSink::readSeries(const fileNameList& files, const imageLayout* header)
{
    if (inSeries())
    {
        fail("names other files, and so cannot be a slice itself. Give it alone.");
    }
    nParts_ = files.size();
    header_ = header;
    forAll(files, i)
    {
        firstPage_ = i * (layout_.stored.z() / nParts_);
        if (!begun_ || wantedPages().first < wantedPages().second)
        {
            readInstead(files[i]);
        }
    }
    header_ = nullptr;
}

} // namespace twoScale
} // namespace Foam
