// SPDX-License-Identifier: GPL-3.0-or-later

// NRRD, through Teem.

#include "byteStream.H"
#include "lengths.H"
#include "text.H"

#include <teem/nrrd.h>

namespace Foam
{
namespace twoScale
{

namespace
{

class nrrdFile
{
    const imageSink& sink_;

public:
    Nrrd* const array = nrrdNew();
    NrrdIoState* const state = nrrdIoStateNew();

    explicit nrrdFile(const imageSink& sink) : sink_(sink) {}
    nrrdFile(const nrrdFile&) = delete;
    void operator=(const nrrdFile&) = delete;

    ~nrrdFile()
    {
        airFclose(state->dataFile);
        nrrdIoStateNix(state);
        nrrdNuke(array);
    }

    void load(const bool headerOnly) const
    {
        state->skipData = state->keepNrrdDataFileOpen = headerOnly ? 1 : 0;
        nrrdStateVerboseIO = 0;
        if (nrrdLoad(array, sink_.request().file.c_str(), state) != 0)
        {
            // The last of Teem's lines gives the cause.
            state->dataFile = nullptr;
            const std::unique_ptr<char, void (*)(void*)> text(
                biffGetDone(NRRD), std::free);
            std::string cause = split(trimmed(text.get()), '\n').back().substr(0, 300);
            std::replace_if(
                cause.begin(), cause.end(),
                [](const unsigned char c) { return std::isprint(c) == 0; }, '?');
            sink_.fail(
                "is a truncated or damaged NRRD file (" + cause
                + "). Copy or export it again.");
        }
    }

    //- Whether the first axis counts the samples of a voxel
    bool hasChannels() const
    {
        const int kind = array->axis[0].kind;
        return array->dim == 4
            || (array->dim == 3 && kind != nrrdKindUnknown
                && nrrdKindIsDomain(kind) == 0);
    }

    sampleFormat format(const bool bigEndian) const
    {
        const char kind = nrrdTypeIsIntegral[array->type] == 0 ? 'f'
            : nrrdTypeIsUnsigned[array->type] != 0             ? 'u'
                                                               : 'i';
        sampleFormat result(kind, int(8 * nrrdTypeSize[array->type]), bigEndian);
        result.samples =
            hasChannels() ? int(std::min(array->axis[0].size, std::size_t(1000))) : 1;
        result.colours = result.samples == 1 ? 1 : 0;
        const int last = array->axis[array->dim - 1].kind;
        if (!result.isValid() || array->dim < 2 || array->dim > 4 || result.samples > 64
            || (array->dim == 4 && last != nrrdKindUnknown && last != nrrdKindSpace
                && last != nrrdKindDomain))
        {
            sink_.fail("must have a 'type' of number, and a 'dimension' of 2 or 3 "
                       "after any channels. Export a single volume.");
        }
        return result;
    }

    imageLayout layout() const
    {
        imageLayout result(labelVector::one);
        std::array<vector, 3> directions{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        const unsigned first = hasChannels() ? 1 : 0;
        for (direction i = 0; i < 3 && first + i < array->dim; ++i)
        {
            const NrrdAxisInfo& axis = array->axis[first + i];
            result.stored[i] = result.size[i] =
                label(std::min(axis.size, std::size_t(1e9)));
            double side = 0, spaceDirection[NRRD_SPACE_DIM_MAX] = {};
            const int status =
                nrrdSpacingCalculate(array, first + i, &side, spaceDirection);
            if (status == nrrdSpacingStatusNone)
            {
                // The ends are the outer faces of cells, or else the first and last
                // nodes.
                side = (axis.max - axis.min)
                    / double(axis.size - (axis.center == nrrdCenterNode ? 1 : 0));
            }
            const char* unit = status == nrrdSpacingStatusDirection
                ? array->spaceUnits[0]
                : axis.units;
            const scalar metres = unit != nullptr ? metresIn(unit) : 0;
            result.spacing[i] =
                std::isfinite(side) ? mag(side) * (metres > 0 ? metres : 1) : 0;
            result.unit = metres > 0 && (i == 0 || result.unit > 0) ? 1 : 0;
            if (status == nrrdSpacingStatusDirection)
            {
                directions[i] = vector(
                    spaceDirection[0], spaceDirection[1],
                    array->spaceDim > 2 ? spaceDirection[2] : 0);
            }
        }
        if (!result.orient(directions))
        {
            sink_.note("has oblique 'space directions'. The axes are those of the "
                       "stored array.");
        }
        return result;
    }
};

} // namespace

void readNrrd(imageSink& sink)
{
    const nrrdFile header(sink);
    header.load(true);
    const NrrdIoState& state = *header.state;
    const sampleFormat stored(header.format(state.endian == airEndianBig));
    const imageLayout layout(header.layout());
    const labelVector& dims = layout.stored;
    const double bytes = double(stored.bytes(dims.x())) * dims.y() * dims.z();

    // Teem can only load an image whole, so the usual encodings are streamed from where
    // it has found them.
    const bool gzip = state.encoding == nrrdEncodingGzip;
    if (state.dataFile != nullptr && state.dataFNFormat == nullptr
        && (state.encoding == nrrdEncodingRaw || (gzip && state.byteSkip == 0)))
    {
        const fileName data(
            state.dataFNArr->len == 0
                ? sink.request().file
                : besideFile(sink.request().file, state.dataFN[0]));
        const std::streamoff offset = ftello(state.dataFile);
        const double held =
            byteStream(sink, data, offset, byteStream::plain).skip(VGREAT);

        // Two spare bytes allow for a line end after the data.
        if (gzip ? !byteStream::couldHold(data, bytes, true)
                 : held < bytes || held > bytes + 2)
        {
            sink.fail(
                "has " + shown(held, 15)
                + " bytes of data, but its 'sizes' and 'type' need " + shown(bytes, 15)
                + (held < bytes ? "; is it truncated?" : ". Correct them."));
        }
        sink.begin(layout);
        byteStream(sink, data, offset, gzip ? byteStream::deflated : byteStream::plain)
            .readPages(sink, dims, stored);
        return;
    }

    checkCapacity(
        sink.nameOf(sink.request().file), "its encoding, which is read whole,", 0,
        bytes);
    sink.begin(layout);
    const nrrdFile whole(sink);
    whole.load(false);
    const sampleFormat format(whole.format(sampleFormat::hostIsBigEndian()));
    const auto* row = static_cast<const unsigned char*>(whole.array->data);
    forEachVoxel(
        labelVector(1, dims.y(), dims.z()),
        [&](const labelVector& at)
        {
            sink.put(at.y(), at.z(), row, format);
            row += format.bytes(dims.x());
        });
}

} // namespace twoScale
} // namespace Foam
